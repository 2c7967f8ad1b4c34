//! The errors in cargo's JSON, and applying their suggestions with none of the product's code.

use std::path::Path;

use cargo_metadata::Message;
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};

/// The errors that point somewhere, in the output of `--message-format=json`.
pub fn errors(stdout: &str) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for message in Message::parse_stream(stdout.as_bytes()) {
        if let Ok(Message::CompilerMessage(message)) = message {
            errors.push(message.message);
        }
    }
    errors.retain(|error| error.level == DiagnosticLevel::Error && !error.spans.is_empty());
    errors
}

/// The children of `error` that suggest an edit.
pub fn of(error: &Diagnostic) -> impl Iterator<Item = &Diagnostic> {
    error.children.iter().filter(|child| child.spans.iter().any(|span| span.suggested_replacement.is_some()))
}

/// Edits the files under `root` by their byte offsets, as an editor does. Of spans that overlap, the first counts.
pub fn apply(root: &Path, suggestion: &Diagnostic) {
    let mut spans: Vec<&DiagnosticSpan> = suggestion.spans.iter().collect();
    spans.retain(|span| span.suggested_replacement.is_some() && Path::new(&span.file_name).is_relative());
    spans.sort_by_key(|span| (&span.file_name, span.byte_start, span.byte_end));
    spans.dedup_by(|next, kept| next.file_name == kept.file_name && next.byte_start < kept.byte_end);
    for span in spans.into_iter().rev() {
        let path = root.join(&span.file_name);
        let mut text = crate::read(&path);
        let bytes = span.byte_start as usize..span.byte_end as usize;
        text.replace_range(bytes, span.suggested_replacement.as_ref().unwrap());
        std::fs::write(path, text).unwrap();
    }
}
