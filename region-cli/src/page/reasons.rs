//! The reasons of a body's subjects. Their chains overlap, so each link and each file name is stored once.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::Serialize;

use crate::words::{Diagnostic, Remark};

/// Its text, and its place as a file's index, line, column, last line and last column.
type Link = (String, Option<(usize, u32, u32, u32, u32)>);
/// Its title, each link's index and number, and its closing lines.
type Reason = (String, Vec<(usize, Option<usize>)>, Vec<String>);

#[derive(Default, Serialize)]
pub struct Reasons {
    files: IndexSet<String, FxBuildHasher>,
    links: IndexSet<Link, FxBuildHasher>,
    of_subject: Vec<Vec<Reason>>,
}

impl Reasons {
    /// Adds those of the next subject.
    pub fn push(&mut self, diagnostics: Vec<Diagnostic>) {
        let reasons = diagnostics.into_iter().map(|it| {
            let notes = it.notes.iter().map(|it| format!("Note: {it}"));
            let closing = notes.chain(it.helps.iter().map(|it| format!("Help: {it}"))).collect();
            (it.title, it.remarks.into_iter().map(|it| self.link(it)).collect(), closing)
        });
        let reasons = reasons.collect();
        self.of_subject.push(reasons);
    }

    fn link(&mut self, remark: Remark) -> (usize, Option<usize>) {
        let place =
            remark.place.map(|it| (self.files.insert_full(it.file).0, it.line, it.column, it.end_line, it.end_column));
        (self.links.insert_full((remark.text, place)).0, remark.number)
    }
}
