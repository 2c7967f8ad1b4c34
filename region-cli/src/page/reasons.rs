//! The reasons of a body's subjects. Their chains overlap, so each link and each file name is stored once.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::words::{Diagnostic, Remark};

/// Its text, and its place as a file's index, line, column, last line and last column.
type Link = (String, Option<(usize, u32, u32, u32, u32)>);
/// Its title, each link's index and number, and its closing lines.
type Reason = (String, Vec<(usize, Option<usize>)>, Vec<String>);

#[derive(Default, Serialize)]
pub struct Reasons {
    files: Pool<String>,
    links: Pool<Link>,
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
        let place = remark.place.map(|it| (self.files.index(it.file), it.line, it.column, it.end_line, it.end_column));
        (self.links.index((remark.text, place)), remark.number)
    }
}

#[derive(Default, Serialize)]
#[serde(transparent)]
struct Pool<T> {
    items: Vec<T>,
    #[serde(skip)]
    indices: FxHashMap<T, usize>,
}

impl<T: Clone + Eq + Hash> Pool<T> {
    fn index(&mut self, item: T) -> usize {
        *self.indices.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}
