//! The HTML report. All that comes from the input travels as JSON, and the script shows it as text.
//! Each body has its own block of JSON, which is parsed only when the body is opened.

mod data;
mod reasons;

use std::sync::Arc;

use askama::Template;
use serde::Serialize;

use crate::failure::{Failure, Outcome};
use crate::output::{clean, json_line};
use crate::source::SourceFile;
use crate::words::Scene;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    title: &'a str,
    style: &'static str,
    script: &'static str,
    index: String,
    bodies: Vec<String>,
    files: Vec<String>,
}

/// One body, ready to be put on the page.
pub struct Body {
    entry: Entry,
    file: Option<Arc<SourceFile>>,
    json: String,
}

#[derive(Serialize)]
struct Entry {
    name: String,
    source: String,
    errors: usize,
    /// An index into the page's files.
    file: Option<usize>,
}

impl Body {
    pub fn new(scene: &Scene<'_>) -> Self {
        let (name, errors) = (scene.problem.name().to_owned(), scene.solved.findings.len());
        Body {
            entry: Entry { name, source: scene.body.source(), errors, file: None },
            file: scene.home().and_then(|it| scene.body.source_file(&it)),
            json: inert(&data::BodyData::new(scene)),
        }
    }
}

/// JSON without a `<`, so that it cannot end its element or open a comment.
fn inert(value: &impl Serialize) -> String {
    json_line(value).replace('<', "\\u003c")
}

pub fn page(title: &str, mut bodies: Vec<Body>) -> Outcome<String> {
    bodies.sort_by_key(|it| it.entry.errors == 0);
    let mut files: Vec<Arc<SourceFile>> = Vec::new();
    for body in &mut bodies {
        body.entry.file = body.file.take().map(|file| {
            files.iter().rposition(|it| Arc::ptr_eq(it, &file)).unwrap_or_else(|| {
                files.push(file);
                files.len() - 1
            })
        });
    }
    let (entries, bodies): (Vec<_>, Vec<_>) = bodies.into_iter().map(|it| (it.entry, it.json)).unzip();
    let page = Page {
        title: &clean(title),
        style: include_str!("../../templates/report.css"),
        script: include_str!("../../templates/report.js"),
        index: inert(&entries),
        bodies,
        files: files.iter().map(|it| inert(&it.text)).collect(),
    };
    page.render().map_err(Failure::new)
}
