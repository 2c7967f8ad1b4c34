//! rustc's errors, from its JSON.

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};
use serde::{Deserialize, Serialize};

use crate::source::Place;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RustcError {
    pub code: Option<String>,
    pub message: String,
    pub rendered: String,
    /// Where it points, and then the macro calls that this lies within.
    pub primary: Vec<Place>,
    /// Every place that it marks.
    pub places: Vec<Place>,
}

/// What an error is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// Two regions that are not related as needed.
    Regions,
    Loan,
    /// E0521, which rustc gives for both of those.
    Escape,
    /// Anything else that only the borrow checker reports.
    Borrowck,
    /// A lint that is denied.
    Lint,
    /// A name that is not resolved. rustc may go on and dump the body, with made-up regions.
    Name,
    Other,
}

impl RustcError {
    /// The errors in rustc's stderr, and its lines that are no JSON.
    pub fn read_all(stderr: &str) -> (Vec<RustcError>, String) {
        let (json, other): (Vec<_>, Vec<_>) = stderr.lines().partition(|it| it.starts_with('{'));
        let errors = json.into_iter().filter_map(|line| RustcError::new(serde_json::from_str(line).ok()?));
        (errors.collect(), other.join("\n"))
    }

    pub fn new(diagnostic: Diagnostic) -> Option<Self> {
        let is_error = matches!(diagnostic.level, DiagnosticLevel::Error | DiagnosticLevel::Ice);
        // These only sum up other errors.
        let summaries = ["aborting due to", "one or more lifetime errors were found"];
        if !is_error || summaries.iter().any(|it| diagnostic.message.starts_with(it)) {
            return None;
        }
        let spans = &diagnostic.spans;
        let rendered = diagnostic.rendered.unwrap_or_else(|| format!("error: {}\n", diagnostic.message));
        Some(RustcError {
            primary: spans.iter().filter(|it| it.is_primary).flat_map(with_call_sites).collect(),
            places: spans.iter().flat_map(with_call_sites).collect(),
            code: diagnostic.code.map(|it| it.code),
            // Cargo asks rustc for colours.
            rendered: anstream::adapter::strip_str(&rendered).to_string(),
            message: diagnostic.message,
        })
    }

    pub fn class(&self) -> Class {
        let Some(code) = &self.code else {
            let phrases = ["lifetime may not live", "cannot escape", "not general enough", "higher-ranked"];
            return if phrases.iter().any(|it| self.message.contains(it)) { Class::Regions } else { Class::Other };
        };
        match code.strip_prefix('E').and_then(|it| it.parse::<u32>().ok()) {
            None => Class::Lint,
            Some(308 | 477 | 478 | 621 | 803) => Class::Regions,
            Some(373 | 499..=503 | 505 | 506 | 510 | 515 | 524 | 597 | 626 | 712 | 713 | 716) => Class::Loan,
            Some(521) => Class::Escape,
            Some(381..=384 | 507..=509 | 594 | 596 | 700) => Class::Borrowck,
            Some(106 | 107 | 261 | 262 | 403 | 405 | 412 | 425 | 432 | 433 | 637 | 726) => Class::Name,
            Some(_) => Class::Other,
        }
    }
}

fn with_call_sites(span: &DiagnosticSpan) -> impl Iterator<Item = Place> {
    std::iter::successors(Some(span), |it| Some(&it.expansion.as_ref()?.span)).map(|it| Place {
        file: it.file_name.clone(),
        line: it.line_start as u32,
        column: it.column_start as u32,
        end_line: it.line_end as u32,
        end_column: it.column_end as u32,
    })
}
