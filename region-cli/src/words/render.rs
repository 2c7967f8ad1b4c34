//! Diagnostics as a terminal shows them.

use std::sync::Arc;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level as Severity, Origin, Renderer, Snippet};
use region_ir::Position;

use super::{Diagnostic, Level, Remark};
use crate::compile::RustcError;
use crate::failure::Failure;
use crate::output::{clean, clean_lines, is_hazard};
use crate::source::{Place, SourceFile};

/// Remarks that are further apart get a snippet each, so that the text between is never copied.
const LONGEST_GAP: u32 = 200;

pub fn diagnostic(diagnostic: &Diagnostic, find: impl Fn(&str) -> Option<Arc<SourceFile>>, color: bool) -> String {
    let severity = if diagnostic.level == Level::Error { Severity::ERROR } else { Severity::NOTE };
    let mut title = severity.primary_title(clean(&diagnostic.title));
    if let Some(code) = &diagnostic.code {
        title = title.id(clean(code));
    }
    let (mut shown, mut unseen) = (Vec::new(), Vec::new());
    for remark in &diagnostic.remarks {
        let source = remark.place.as_ref().and_then(|place| Some((place, find(&place.file)?)));
        match source.filter(|(place, file)| file.text_at(place).is_some()) {
            Some((place, file)) => shown.push(Shown { remark, place, file }),
            None => unseen.push(without_source(remark)),
        }
    }
    let main = diagnostic.place();
    shown.sort_by_key(|it| (Some(&it.place.file) != main.map(|it| &it.file), &it.place.file, it.place.line));
    let is_near =
        |a: &Shown<'_>, b: &Shown<'_>| a.place.file == b.place.file && b.place.line - a.place.line < LONGEST_GAP;
    let mut clusters: Vec<_> = shown.chunk_by(is_near).collect();
    clusters.sort_by_key(|cluster| !cluster.iter().any(|it| Some(it.place) == main));

    let mut group = Group::with_title(title);
    if let Some(place) = main.filter(|_| shown.is_empty()) {
        group = group
            .element(Origin::path(clean(&place.file)).line(place.line as usize).char_column(place.column as usize));
    }
    let notes = unseen.iter().chain(&diagnostic.notes).map(|it| Severity::NOTE.message(clean(it)));
    let helps = diagnostic.helps.iter().map(|it| Severity::HELP.message(clean(it)));
    let group = group.elements(clusters.into_iter().map(|it| snippet(it, main))).elements(notes.chain(helps));
    let renderer = if color { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n"
}

struct Shown<'a> {
    remark: &'a Remark,
    place: &'a Place,
    file: Arc<SourceFile>,
}

fn numbered(remark: &Remark) -> String {
    remark.number.map_or_else(|| remark.text.clone(), |number| format!("({number}) {}", remark.text))
}

fn without_source(remark: &Remark) -> String {
    let place = remark.place.iter().map(|it| format!(", at {}:{}:{}", it.file, it.line, it.column));
    let code = remark.code.iter().map(|it| format!(": `{it}`"));
    numbered(remark).replacen(" here", "", 1) + &place.chain(code).collect::<String>()
}

/// The lines that the remarks span, with each dangerous character replaced by a harmless one.
fn snippet<'a>(cluster: &[Shown<'a>], main: Option<&Place>) -> Snippet<'a, Annotation<'a>> {
    let (file, first) = (&cluster[0].file, cluster[0].place.line);
    let last = cluster.iter().map(|it| it.place.end_line).max().unwrap_or(first);
    let harmless = |line: &str| line.replace(is_hazard, "\u{fffd}") + "\n";
    let excerpt = SourceFile::new(String::new(), (first..=last).filter_map(|it| file.line(it)).map(harmless).collect());
    let offset = |at: Position| excerpt.offset(Position { line: at.line - first + 1, ..at }).unwrap_or(0);
    let annotations: Vec<_> = (cluster.iter())
        .map(|Shown { remark, place, .. }| {
            let kind = if Some(*place) == main { AnnotationKind::Primary } else { AnnotationKind::Context };
            let label = Some(clean(&numbered(remark)).into_owned()).filter(|it| !it.is_empty());
            kind.span(offset(place.start())..offset(place.end())).label(label)
        })
        .collect();
    let path = clean(&cluster[0].place.file).into_owned();
    Snippet::source(excerpt.text).line_start(first as usize).path(path).fold(true).annotations(annotations)
}

/// rustc's own text, under a title in our colours.
pub fn rustc_error(error: &RustcError, color: bool) -> String {
    let title = Diagnostic {
        code: error.code.clone().filter(|it| it.starts_with('E')),
        ..Diagnostic::new(Level::Error, &error.message)
    };
    diagnostic(&title, |_| None, color) + &clean_lines(error.rendered.trim_end().lines().skip(1))
}

pub fn failure(failure: &Failure, color: bool) -> String {
    let plain =
        |cause: &str, helps| diagnostic(&Diagnostic { helps, ..Diagnostic::new(Level::Error, cause) }, |_| None, color);
    match failure {
        Failure::Message { cause, help } => plain(cause, Vec::from_iter(help.clone())),
        Failure::Tool { said, cause } => clean_lines(said.trim().lines()) + "\n" + &plain(cause, Vec::new()),
        Failure::Uncertified(flaw) => plain(&format!("the checker refuses the solution of {flaw}"), Vec::new()),
        Failure::Syntax { file, errors } => {
            let rendered = errors.iter().map(|error| {
                let mut it = Diagnostic::new(Level::Error, error.to_string());
                it.remarks.push(Remark::new("", Some(file.place(error.place()))));
                it.helps.extend(error.help());
                diagnostic(&it, |_| Some(file.clone()), color) + "\n"
            });
            rendered.collect()
        }
        Failure::ClosedPipe => String::new(),
    }
}
