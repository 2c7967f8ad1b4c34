//! rustc's errors, from its JSON: what each is about, and which phase of the compiler found it.

use cargo_metadata::diagnostic::{Applicability, Diagnostic, DiagnosticLevel, DiagnosticSpan};
use region_report::{Patch, Place};

#[derive(Clone, Debug)]
pub(crate) struct RustcError {
    /// Its position among the errors of its run.
    pub(crate) index: usize,
    pub(crate) diagnostic: Diagnostic,
    pub(crate) phase: Phase,
    /// What rustc advises in a message of its own, after the last error of a function.
    pub(crate) closing_helps: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    /// Parsing, name resolution or type checking. The code that it is about is never borrow-checked.
    Early,
    /// The borrow checker, or a lint that is denied.
    Late,
    /// A part of rustc that several phases use, such as the wording of trait errors.
    Unknown,
}

/// Which of the solver's errors can be the same as one of rustc's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// Two regions are not related as needed.
    Regions,
    Loan,
    /// E0521, which rustc gives for both of those.
    Escape,
    /// E0700.
    Member,
    /// E0309, E0310 and E0311. No dump lists the tests behind them.
    TypeTest,
    /// None: a move, a lint, or no error of the borrow checker at all.
    Other,
}

/// The crates of rustc that report only before the borrow checker runs.
const EARLY_CRATES: [&str; 10] = [
    "rustc_parse",
    "rustc_expand",
    "rustc_builtin_macros",
    "rustc_resolve",
    "rustc_metadata",
    "rustc_ast_",
    "rustc_attr",
    "rustc_hir_analysis",
    "rustc_hir_typeck",
    "rustc_interface",
];

const SUMMARY: &str = "one or more lifetime errors were found";

/// What one run of rustc printed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Messages {
    pub(crate) errors: Vec<RustcError>,
    /// The lines that are not JSON.
    pub(crate) other: String,
}

impl Messages {
    pub(crate) fn read(stderr: &[u8]) -> Self {
        let mut messages = Messages::default();
        for line in String::from_utf8_lossy(stderr).lines() {
            if line.starts_with('{') {
                if let Some(last) = messages.errors.last_mut() {
                    last.closing_helps.extend(closing_helps(line));
                }
                let index = messages.errors.len();
                messages.errors.extend(RustcError::parse(line).map(|error| RustcError { index, ..error }));
            } else {
                messages.other += &format!("{line}\n");
            }
        }
        messages
    }

    /// Gives each error the phase of its twin in a run with `-Ztrack-diagnostics`.
    pub(crate) fn take_phases(&mut self, tracked: &Messages) {
        for error in &mut self.errors {
            let is_twin = |twin: &&RustcError| twin.code() == error.code() && twin.primary() == error.primary();
            if let Some(twin) = tracked.errors.iter().find(is_twin) {
                error.phase = twin.phase;
            }
        }
    }
}

/// The advice in a message that sums up the lifetime errors of a function.
fn closing_helps(json: &str) -> Vec<String> {
    let summary = serde_json::from_str::<Diagnostic>(json).ok().filter(|it| it.spans.is_empty());
    match summary {
        Some(it) if it.level == DiagnosticLevel::Help && it.children.is_empty() => vec![it.message],
        Some(it) if it.level == DiagnosticLevel::Help || it.message.starts_with(SUMMARY) => {
            it.children.into_iter().map(|child| child.message).collect()
        }
        _ => Vec::new(),
    }
}

impl RustcError {
    pub(crate) fn parse(json: &str) -> Option<Self> {
        RustcError::new(serde_json::from_str(json).ok()?)
    }

    /// `None` for a warning, or a line that only sums up other errors.
    pub(crate) fn new(diagnostic: Diagnostic) -> Option<Self> {
        let is_error = matches!(diagnostic.level, DiagnosticLevel::Error | DiagnosticLevel::Ice);
        let summaries = ["aborting due to", SUMMARY];
        if !is_error || summaries.iter().any(|summary| diagnostic.message.starts_with(summary)) {
            return None;
        }
        let mut error = RustcError { index: 0, diagnostic, phase: Phase::Unknown, closing_helps: Vec::new() };
        error.phase = error.find_phase();
        Some(error)
    }

    /// `-Ztrack-diagnostics` names the file of rustc that made the error.
    fn find_phase(&self) -> Phase {
        let rendered = self.rendered();
        let tracking = rendered.lines().find_map(|line| line.split_once("-Ztrack-diagnostics: created at "));
        let creator = tracking.map_or("", |(_, file)| file);
        let is_lint = self.code().is_some() && self.number().is_none();
        if creator.contains("rustc_borrowck") || is_lint {
            Phase::Late
        } else if EARLY_CRATES.iter().any(|name| creator.contains(name)) {
            Phase::Early
        } else if matches!(self.class(), Class::Loan | Class::Escape) {
            Phase::Late
        } else {
            Phase::Unknown
        }
    }

    pub(crate) fn code(&self) -> Option<&str> {
        self.diagnostic.code.as_ref().map(|code| code.code.as_str())
    }

    /// The 502 of `E0502`. A lint has none.
    pub(crate) fn number(&self) -> Option<u32> {
        self.code()?.strip_prefix('E')?.parse().ok()
    }

    /// Its text, without the colours that cargo asks rustc for.
    pub(crate) fn rendered(&self) -> String {
        match &self.diagnostic.rendered {
            Some(rendered) => anstream::adapter::strip_str(rendered).to_string(),
            None => format!("error: {}\n", self.diagnostic.message),
        }
    }

    pub(crate) fn class(&self) -> Class {
        let phrases =
            ["lifetime may not live", "cannot escape", "not general enough", "higher-ranked", "lifetime bound"];
        match self.number() {
            Some(308 | 477 | 478 | 621 | 803) => Class::Regions,
            Some(373 | 499..=503 | 505 | 506 | 510 | 515 | 524 | 597 | 626 | 712 | 713 | 716) => Class::Loan,
            Some(521) => Class::Escape,
            Some(700) => Class::Member,
            Some(309..=311) => Class::TypeTest,
            None if phrases.iter().any(|phrase| self.diagnostic.message.contains(phrase)) => Class::Regions,
            _ => Class::Other,
        }
    }

    /// Whether it can be about lifetimes at all. E0308 is also any other mismatch of types.
    pub(crate) fn is_about_lifetimes(&self) -> bool {
        let mentions_them = || ["lifetime", "more general"].iter().any(|words| self.rendered().contains(words));
        self.class() != Class::Other && (self.number() != Some(308) || mentions_them())
    }

    /// Where it points, and then the macro calls that this lies within.
    pub(crate) fn primary(&self) -> Vec<Place> {
        self.diagnostic.spans.iter().filter(|span| span.is_primary).flat_map(with_macro_calls).map(place).collect()
    }

    /// The title and the edit of each of its suggestions that is whole, and is one edit rather than a choice of several.
    pub(crate) fn suggestions(&self) -> Vec<(String, Vec<Patch>)> {
        let mut suggestions = Vec::new();
        for child in &self.diagnostic.children {
            let is_whole =
                |span: &DiagnosticSpan| span.suggestion_applicability != Some(Applicability::HasPlaceholders);
            let patch = |span: &DiagnosticSpan| {
                Some(Patch { place: place(span), replacement: span.suggested_replacement.clone()? })
            };
            let patches: Vec<Patch> = child.spans.iter().filter_map(patch).collect();
            let is_repeated = |patch: &Patch| patches.iter().filter(|other| other.place == patch.place).count() > 1;
            if !patches.is_empty() && child.spans.iter().all(is_whole) && !patches.iter().any(is_repeated) {
                suggestions.push((child.message.clone(), patches));
            }
        }
        suggestions
    }

    pub(crate) fn marks_the_line_of(&self, place: &Place) -> bool {
        self.places().iter().any(|own| own.file == place.file && own.line == place.line)
    }

    /// Every place that it marks.
    pub(crate) fn places(&self) -> Vec<Place> {
        self.diagnostic.spans.iter().flat_map(with_macro_calls).map(place).collect()
    }
}

/// A span, and then the macro calls that it comes from, from the innermost outwards.
pub(crate) fn with_macro_calls(span: &DiagnosticSpan) -> impl Iterator<Item = &DiagnosticSpan> {
    std::iter::successors(Some(span), |span| Some(&span.expansion.as_ref()?.span))
}

pub(crate) fn place(span: &DiagnosticSpan) -> Place {
    Place {
        file: span.file_name.clone(),
        line: span.line_start as u32,
        column: span.column_start as u32,
        end_line: span.line_end as u32,
        end_column: span.column_end as u32,
    }
}
