//! The HTML page. All that comes from the input travels as JSON, and the script shows it as text.
//! Each body has its own block of JSON, which is parsed only when the body is opened.

mod data;
mod reasons;

use std::sync::Arc;

use askama::Template;
use indexmap::IndexMap;
use region_ir::printable;
use serde::Serialize;

use crate::report::Report;
use crate::source::SourceFile;
use crate::text::json_line;
use crate::wording::names;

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

/// One body, ready to be put on the [`page`].
#[derive(Debug)]
pub struct PageSection {
    entry: Entry,
    /// The files that its places number, where they are at hand.
    files: Vec<Option<Arc<SourceFile>>>,
    json: String,
}

/// A body in the page's list.
#[derive(Debug, Serialize)]
struct Entry {
    name: String,
    source: String,
    errors: usize,
    disagreements: usize,
    generated: bool,
    /// For each of the body's files, its index among those of the page.
    files: Vec<Option<usize>>,
}

pub(crate) fn page_section(report: &Report<'_>) -> PageSection {
    let data = data::page_data(report);
    let entry = Entry {
        name: names::body_name(report),
        source: report.front_end.source(),
        errors: report.findings.len(),
        disagreements: report.disagreements.len(),
        generated: report.front_end.is_generated(),
        files: Vec::new(),
    };
    let files = data.reasons.files.iter().map(|name| report.front_end.file(name)).collect();
    PageSection { entry, files, json: inert(&data) }
}

/// JSON without a `<`, so that it cannot end its element or open a comment.
fn inert(value: &impl Serialize) -> String {
    json_line(value).replace('<', "\\u003c")
}

/// One self-contained HTML page. Bodies with errors come first, and generated ones last.
pub fn page(title: &str, mut sections: Vec<PageSection>) -> String {
    sections.sort_by_key(|section| (section.entry.errors + section.entry.disagreements == 0, section.entry.generated));
    // By address: two crates can each have a file of the same name.
    let mut files: IndexMap<*const SourceFile, Arc<SourceFile>> = IndexMap::new();
    let (mut entries, mut bodies) = (Vec::new(), Vec::new());
    for PageSection { mut entry, files: its_files, json } in sections {
        for file in its_files {
            entry.files.push(file.map(|file| files.insert_full(Arc::as_ptr(&file), file).0));
        }
        entries.push(entry);
        bodies.push(json);
    }
    let page = Page {
        title: &printable(title),
        style: include_str!("../../templates/report.css"),
        script: include_str!("../../templates/report.js"),
        index: inert(&entries),
        bodies,
        files: files.values().map(|file| inert(&file.text())).collect(),
    };
    page.to_string()
}
