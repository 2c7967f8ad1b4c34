//! Diagnostics as a terminal shows them.

use std::sync::Arc;

use annotate_snippets::{self as snippets, AnnotationKind, Group, Origin, Renderer, Snippet};
use region_ir::{Position, is_unprintable, printable};

use crate::diagnostic::{Diagnostic, Level, Patch, Remark};
use crate::source::{Place, SourceFile};
use crate::text::{printable_lines, wrapped};

/// Remarks that are more lines apart get a snippet each, so that the text between is never copied.
const LONGEST_GAP: u32 = 200;

type FindFile<'a> = &'a dyn Fn(&str) -> Option<Arc<SourceFile>>;

impl Diagnostic {
    /// Its text, in the layout of rustc's messages. `find_file` gives the file that a place names.
    pub fn render(&self, find_file: impl Fn(&str) -> Option<Arc<SourceFile>>, color: bool) -> String {
        let mut title = severity(self.level).primary_title(printable(&self.title));
        if let Some(code) = &self.code {
            title = title.id(printable(code));
        }
        let mut groups = Vec::new();
        let mut group = with_source(Group::with_title(title), self, &find_file);
        for child in &self.children {
            let text = printable_lines(child.title.lines()).trim_end().to_owned();
            if child.has_snippet() {
                groups.push(group);
                group = with_source(Group::with_title(severity(child.level).secondary_title(text)), child, &find_file);
            } else {
                group = group.element(severity(child.level).message(text));
            }
        }
        groups.push(group);
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&groups) + "\n"
    }
}

fn severity(level: Level) -> snippets::Level<'static> {
    match level {
        Level::Error => snippets::Level::ERROR,
        Level::Warning => snippets::Level::WARNING,
        Level::Note => snippets::Level::NOTE,
        Level::Help => snippets::Level::HELP,
    }
}

/// A remark whose source is at hand.
struct Shown<'a> {
    remark: &'a Remark,
    place: &'a Place,
    file: Arc<SourceFile>,
}

/// Adds the snippets of a diagnostic's remarks and patches, and below them what has no room there.
fn with_source<'a>(mut group: Group<'a>, diagnostic: &'a Diagnostic, find_file: FindFile<'_>) -> Group<'a> {
    let mut shown = Vec::new();
    let mut notes = Vec::new();
    for remark in &diagnostic.remarks {
        match remark.place.as_ref().and_then(|place| Some((place, file_with(place, find_file)?))) {
            Some((place, file)) => shown.push(Shown { remark, place, file }),
            None if remark.text.is_empty() => {}
            None => notes.push((remark.number, without_source(remark))),
        }
        if let Some(footnote) = &remark.footnote {
            let cited = remark.number.map_or(String::new(), |number| format!("at ({number}), "));
            notes.push((remark.number, cited + footnote));
        }
    }

    let main = diagnostic.place();
    if let Some(place) = main.filter(|_| shown.is_empty()) {
        let origin = Origin::path(printable(&place.file)).line(place.line as usize).char_column(place.column as usize);
        group = group.element(origin);
    }
    shown
        .sort_by_key(|shown| (&shown.place.file, shown.place.line, shown.remark.number.is_none(), shown.remark.number));
    let is_near = |above: &Shown<'_>, below: &Shown<'_>| {
        above.place.file == below.place.file && below.place.line - above.place.line < LONGEST_GAP
    };
    let mut clusters: Vec<&[Shown<'_>]> = shown.chunk_by(is_near).collect();
    clusters.sort_by_key(|cluster| !cluster.iter().any(|shown| Some(shown.place) == main));
    for cluster in clusters {
        group = group.element(annotated(cluster, main));
    }
    for patches in alternatives(&diagnostic.patches) {
        match patched(&patches, find_file) {
            Some(snippet) => group = group.element(snippet),
            None => notes.extend(patches.iter().map(|patch| (None, patch_without_source(patch)))),
        }
    }
    notes.sort_by_key(|&(number, _)| number.unwrap_or(usize::MAX));
    group.elements(notes.iter().map(|(_, note)| snippets::Level::NOTE.message(wrapped(&printable(note)))))
}

fn file_with(place: &Place, find_file: FindFile<'_>) -> Option<Arc<SourceFile>> {
    find_file(&place.file).filter(|file| file.text_at(place).is_some())
}

fn without_source(remark: &Remark) -> String {
    let mut text = remark.numbered_text();
    if let Some(place) = &remark.place {
        text += &format!(" ({}:{}:{})", place.file, place.line, place.column);
    }
    if let Some(code) = &remark.code {
        text += &format!(": `{code}`");
    }
    text
}

fn patch_without_source(Patch { place, replacement }: &Patch) -> String {
    format!("write `{replacement}` at {}:{}:{}", place.file, place.line, place.column)
}

/// Some whole lines of a file, with each unprintable character replaced by a harmless one.
struct Excerpt {
    first_line: u32,
    lines: SourceFile,
}

impl Excerpt {
    fn around<'a>(file: &SourceFile, places: impl Iterator<Item = &'a Place> + Clone) -> Self {
        let first_line = places.clone().map(|place| place.line).min().unwrap_or(1);
        let last_line = places.map(|place| place.end_line).max().unwrap_or(first_line);
        let mut text = String::new();
        for line in (first_line..=last_line).filter_map(|number| file.line(number)) {
            text += &line.replace(is_unprintable, "\u{fffd}");
            text.push('\n');
        }
        Excerpt { first_line, lines: SourceFile::new(printable(file.name()), text) }
    }

    fn bytes(&self, place: &Place) -> std::ops::Range<usize> {
        let offset = |position: Position| {
            self.lines.offset(Position { line: position.line - self.first_line + 1, ..position }).unwrap_or(0)
        };
        offset(place.start())..offset(place.end())
    }

    fn snippet<T: Clone>(&self) -> Snippet<'static, T> {
        let snippet = Snippet::source(self.lines.text().to_owned()).path(self.lines.name().to_owned());
        snippet.line_start(self.first_line as usize).fold(true)
    }
}

fn annotated(cluster: &[Shown<'_>], main: Option<&Place>) -> Snippet<'static, snippets::Annotation<'static>> {
    let excerpt = Excerpt::around(&cluster[0].file, cluster.iter().map(|shown| shown.place));
    let mut snippet = excerpt.snippet();
    for Shown { remark, place, .. } in cluster {
        let is_primary = remark.is_primary || Some(*place) == main;
        let kind = if is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
        let label = printable(remark.numbered_text().trim_end()).into_owned();
        snippet =
            snippet.annotation(kind.span(excerpt.bytes(place)).label(Some(label).filter(|label| !label.is_empty())));
    }
    snippet
}

/// Splits the patches into groups that can be applied together. A suggestion can offer several
/// ways to change one place, and those come one after another.
fn alternatives(patches: &[Patch]) -> Vec<Vec<&Patch>> {
    let mut groups: Vec<Vec<&Patch>> = Vec::new();
    for patch in patches {
        let clashes = |other: &&Patch| {
            let overlaps = other.place.start() < patch.place.end() && patch.place.start() < other.place.end();
            overlaps || other.place.file != patch.place.file || other.place == patch.place
        };
        match groups.last_mut() {
            Some(group) if !group.iter().any(clashes) => group.push(patch),
            _ => groups.push(vec![patch]),
        }
    }
    groups
}

fn patched(patches: &[&Patch], find_file: FindFile<'_>) -> Option<Snippet<'static, snippets::Patch<'static>>> {
    let files: Vec<_> = patches.iter().map(|patch| file_with(&patch.place, find_file)).collect::<Option<_>>()?;
    let excerpt = Excerpt::around(files.first()?, patches.iter().map(|patch| &patch.place));
    let mut snippet = excerpt.snippet();
    for patch in patches {
        let replacement =
            patch.replacement.replace(|character| character != '\n' && is_unprintable(character), "\u{fffd}");
        snippet = snippet.patch(snippets::Patch::new(excerpt.bytes(&patch.place), replacement));
    }
    Some(snippet)
}
