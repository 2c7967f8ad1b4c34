//! The reasons of a body's subjects. Their chains overlap, so each link and each file name is stored once.
//! They are tuples, since a large crate has millions of them.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::Serialize;

use crate::diagnostic::{Diagnostic, Level, Remark};
use crate::source::Place;

/// A file's index, line, column, last line and last column.
pub(super) type PackedPlace = (usize, u32, u32, u32, u32);
/// Its text and its place.
type Link = (String, Option<PackedPlace>);
/// A link's index, its number in the chain, and whether the diagnostic points at it.
type Citation = (usize, Option<usize>, bool);
/// Its title, its links, and its closing lines.
type Reason = (String, Vec<Citation>, Vec<String>);

#[derive(Default, Serialize)]
pub(super) struct Reasons {
    pub(super) files: IndexSet<String, FxBuildHasher>,
    links: IndexSet<Link, FxBuildHasher>,
    of_subject: Vec<Vec<Reason>>,
}

impl Reasons {
    /// Adds those of the next subject.
    pub(super) fn push(&mut self, diagnostics: Vec<Diagnostic>) {
        let reasons = diagnostics.into_iter().map(|diagnostic| self.reason(diagnostic)).collect();
        self.of_subject.push(reasons);
    }

    fn reason(&mut self, diagnostic: Diagnostic) -> Reason {
        let mut remarks = diagnostic.remarks;
        let mut closing = Vec::new();
        for child in diagnostic.children {
            let mut line = format!("{}: {}", if child.level == Level::Help { "Help" } else { "Note" }, child.title);
            for patch in child.patches.iter().filter(|patch| !patch.replacement.trim().is_empty()) {
                line += &format!("; write `{}` on line {}", patch.replacement.trim(), patch.place.line);
            }
            if let Some(patch) = child.patches.first().filter(|_| line.ends_with(&child.title)) {
                line += &format!(", on line {}", patch.place.line);
            }
            if child.remarks.is_empty() {
                closing.push(line);
                continue;
            }
            for mut remark in child.remarks {
                if remark.text.is_empty() {
                    remark.text = line.clone();
                }
                remarks.push(remark.primary(false));
            }
        }
        remarks.sort_by_key(|remark| remark.number.unwrap_or(usize::MAX));
        let title = match diagnostic.code {
            Some(code) => format!("{code}: {}", diagnostic.title),
            None => diagnostic.title,
        };
        (title, remarks.into_iter().map(|remark| self.cite(remark)).collect(), closing)
    }

    pub(super) fn pack(&mut self, place: Place) -> PackedPlace {
        let (file, _) = self.files.insert_full(place.file);
        (file, place.line, place.column, place.end_line, place.end_column)
    }

    fn cite(&mut self, remark: Remark) -> Citation {
        let text = match remark.footnote {
            Some(footnote) => format!("{}; {footnote}", remark.text),
            None => remark.text,
        };
        let place = remark.place.map(|place| self.pack(place));
        let (link, _) = self.links.insert_full((text, place));
        (link, remark.number, remark.is_primary)
    }
}
