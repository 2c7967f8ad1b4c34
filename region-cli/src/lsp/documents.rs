//! The text of the files as the editor has them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::Uri;

use super::positions::{path_of, uri_of};

#[derive(Clone)]
pub struct Document {
    pub uri: Uri,
    pub text: Arc<str>,
    /// A file that is not open has none.
    pub version: Option<i32>,
}

/// A clone is a snapshot.
#[derive(Clone, Default)]
pub struct Documents {
    open: BTreeMap<PathBuf, Document>,
    /// It grows with every change that can outdate an answer.
    pub generation: u64,
}

impl Documents {
    pub fn set(&mut self, uri: Uri, text: &str, version: i32) {
        self.open.insert(path_of(&uri), Document { uri, text: text.into(), version: Some(version) });
    }

    pub fn close(&mut self, uri: &Uri) {
        self.open.remove(&path_of(uri));
    }

    pub fn open(&self) -> impl Iterator<Item = (&PathBuf, &Document)> {
        self.open.iter()
    }

    /// The buffer for `path`, under whichever name the editor knows it, or else the file.
    pub fn get(&self, path: &Path) -> Option<Document> {
        let is_it = |(other, _): &(&PathBuf, &Document)| same_file::is_same_file(other, path).unwrap_or(false);
        let open = self.open.get(path).or_else(|| Some(self.open.iter().find(is_it)?.1));
        let saved =
            || Some(Document { uri: uri_of(path)?, text: std::fs::read_to_string(path).ok()?.into(), version: None });
        open.cloned().or_else(saved)
    }
}
