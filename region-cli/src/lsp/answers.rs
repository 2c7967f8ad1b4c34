//! What the libraries have found, in the forms of the protocol.

use std::collections::HashMap;

use lsp_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Hover, HoverContents,
    Location, MarkupContent, MarkupKind, NumberOrString, Range, TextEdit, WorkspaceEdit,
};
use region_report::{Fix, Place, Sight};

use super::analysis::Explained;
use super::documents::{Document, Documents};
use super::positions::Encoding;

const SOURCE: &str = "regions";

/// How the client wants its answers.
#[derive(Clone, Copy, Default)]
pub struct Style {
    pub encoding: Encoding,
    pub reads_markdown: bool,
}

impl Style {
    pub fn hover(self, sentences: &[String], range: Option<Range>) -> Hover {
        let (kind, value) = if self.reads_markdown {
            let mut lines = sentences.iter().map(|sentence| escaped(sentence));
            let heading = lines.next().unwrap_or_default();
            (MarkupKind::Markdown, lines.fold(heading + "\n", |text, line| format!("{text}\n- {line}")))
        } else {
            (MarkupKind::PlainText, sentences.join("\n"))
        };
        Hover { contents: HoverContents::Markup(MarkupContent { kind, value }), range }
    }

    /// The stretches in the sight's own file.
    pub fn stretches(self, text: &str, sight: &Sight) -> Vec<Range> {
        let own = sight.stretches.iter().filter(|place| place.file == sight.place.file);
        own.map(|place| self.encoding.range(text, place)).collect()
    }

    pub fn drawing(self, text: &str, sight: &Sight) -> Vec<Diagnostic> {
        let hint = |range: Range, message: String| Diagnostic {
            severity: Some(DiagnosticSeverity::HINT),
            source: Some(SOURCE.to_owned()),
            ..Diagnostic::new_simple(range, message)
        };
        let alive =
            self.stretches(text, sight).into_iter().map(|it| hint(it, format!("alive here: {}", sight.subject)));
        let reasons = sight.reasons.iter().filter_map(|reason| {
            let place = reason.place.as_ref().filter(|place| place.file == sight.place.file)?;
            Some(hint(self.encoding.range(text, place), reason.text.clone()))
        });
        alive.chain(reasons).collect()
    }

    fn locate(self, documents: &Documents, error: &Explained, place: &Place) -> Option<(Document, Range)> {
        let document = documents.get(error.paths.get(&place.file)?)?;
        let range = self.encoding.range(&document.text, place);
        Some((document, range))
    }

    pub fn error(self, documents: &Documents, error: &Explained) -> Option<Diagnostic> {
        let ours = &error.diagnostic;
        let primary = ours.remarks.iter().find(|remark| remark.is_primary)?.place.as_ref()?;
        let mut remarks: Vec<_> = ours.remarks.iter().chain(ours.children.iter().flat_map(|it| &it.remarks)).collect();
        remarks.sort_by_key(|remark| remark.number.unwrap_or(usize::MAX));
        let related = remarks.into_iter().filter(|remark| !remark.text.is_empty()).filter_map(|remark| {
            let (document, range) = self.locate(documents, error, remark.place.as_ref()?)?;
            Some(DiagnosticRelatedInformation {
                location: Location::new(document.uri, range),
                message: remark.numbered_text(),
            })
        });
        let notes = ours.children.iter().filter(|child| child.patches.is_empty() && child.remarks.is_empty());
        let message = notes.fold(ours.title.clone(), |message, note| format!("{message}\n{}", note.title));
        Some(Diagnostic {
            severity: Some(DiagnosticSeverity::ERROR),
            code: ours.code.clone().map(NumberOrString::String),
            source: Some(SOURCE.to_owned()),
            related_information: Some(related.collect()),
            ..Diagnostic::new_simple(self.locate(documents, error, primary)?.1, message)
        })
    }

    #[allow(clippy::mutable_key_type, reason = "the protocol's types have URIs for keys")]
    pub fn quick_fix(self, documents: &Documents, error: &Explained, fix: &Fix, is_best: bool) -> Option<CodeAction> {
        let mut changes: HashMap<_, Vec<TextEdit>> = HashMap::new();
        for patch in &fix.patches {
            let (document, range) = self.locate(documents, error, &patch.place)?;
            let line_end = if document.text.contains("\r\n") { "\r\n" } else { "\n" };
            changes
                .entry(document.uri)
                .or_default()
                .push(TextEdit::new(range, patch.replacement.replace('\n', line_end)));
        }
        Some(CodeAction {
            title: fix.message(),
            kind: Some(CodeActionKind::QUICKFIX),
            edit: Some(WorkspaceEdit::new(changes)),
            is_preferred: Some(is_best && fix.keeps_behaviour),
            ..CodeAction::default()
        })
    }
}

/// Outside backticks, nothing of a sentence is to be taken for Markdown.
fn escaped(sentence: &str) -> String {
    let (mut text, mut is_code) = (String::new(), false);
    let has_pairs = sentence.matches('`').count().is_multiple_of(2);
    for character in sentence.chars() {
        is_code ^= character == '`' && has_pairs;
        if !is_code && ("\\*_[]<>&!#|~".contains(character) || (character == '`' && !has_pairs)) {
            text.push('\\');
        }
        text.push(character);
    }
    text
}
