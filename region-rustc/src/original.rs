//! rustc's diagnostic in our own form, so that a chain can be merged into it and nothing is lost.

use cargo_metadata::diagnostic::{self as rustc, DiagnosticLevel, DiagnosticSpan};
use region_report::{Diagnostic, Level, Original, Patch, Remark, Role};

use crate::toolchain::messages::{place, with_macro_calls};
use crate::toolchain::{RustcError, Sources};

/// The errors whose primary span is the conflict with a borrow, and not the borrow itself.
const CONFLICTS: [u32; 9] = [499, 500, 501, 502, 503, 505, 506, 510, 524];

pub(crate) fn original(error: &RustcError, sources: &Sources) -> Original {
    let rendered = error.rendered();
    let mut diagnostic = Diagnostic::new(Level::Error, &error.diagnostic.message);
    diagnostic.code = error.code().filter(|_| error.number().is_some()).map(str::to_owned);
    for span in &error.diagnostic.spans {
        let role = role_of_label(span, error.number().is_some_and(|number| CONFLICTS.contains(&number)));
        add_span(&mut diagnostic, span, role, sources);
    }
    for child in &error.diagnostic.children {
        // Some suggestions are for tools alone, and rustc does not print them.
        if rendered.contains(child.message.lines().next().unwrap_or_default()) {
            diagnostic.children.push(convert_child(child, sources));
        }
    }
    // rustc makes this note while it prints, so it is in no child.
    if let Some(note) =
        rendered.lines().find_map(|line| line.trim_start().strip_prefix("= note: this error originates in "))
    {
        diagnostic = diagnostic.with(Level::Note, format!("this error originates in {note}"));
    }
    for help in &error.closing_helps {
        diagnostic = diagnostic.with(Level::Help, help);
    }
    Original { diagnostic, rendered }
}

fn convert_child(child: &rustc::Diagnostic, sources: &Sources) -> Diagnostic {
    let level = match child.level {
        DiagnosticLevel::Help => Level::Help,
        DiagnosticLevel::Warning => Level::Warning,
        _ => Level::Note,
    };
    let mut diagnostic = Diagnostic::new(level, &child.message);
    let is_about_a_bound = ["requirement", "required by", "bound"].iter().any(|word| child.message.contains(word));
    for span in &child.spans {
        match &span.suggested_replacement {
            Some(replacement) => {
                diagnostic.patches.push(Patch { place: place(span), replacement: replacement.clone() })
            }
            None => add_span(&mut diagnostic, span, if is_about_a_bound { Role::Bound } else { Role::Other }, sources),
        }
    }
    diagnostic
}

/// As rustc does, this shows a span within another crate's macro at the call, and one within the crate's
/// own macro where it is, with a mark on the call.
fn add_span(diagnostic: &mut Diagnostic, span: &DiagnosticSpan, role: Role, sources: &Sources) {
    let shown = with_macro_calls(span).find(|outer| sources.is_own(&outer.file_name)).unwrap_or(span);
    let label = span.label.clone().unwrap_or_default();
    diagnostic.remarks.push(Remark::new(label, Some(place(shown))).role(role).primary(span.is_primary));

    let expansions = with_macro_calls(shown).filter_map(|inner| inner.expansion.as_ref());
    let Some(outermost) = expansions.filter(|expansion| expansion.macro_decl_name.ends_with('!')).last() else {
        return;
    };
    let call = Remark::new("in this macro invocation", Some(place(&outermost.span)));
    if span.is_primary && !place(&outermost.span).contains(&place(shown)) && !diagnostic.remarks.contains(&call) {
        diagnostic.remarks.push(call);
    }
}

/// What one of rustc's labels is about. Only its words tell.
fn role_of_label(span: &DiagnosticSpan, is_conflict_error: bool) -> Role {
    let label = span.label.as_deref().unwrap_or_default();
    let has = |phrases: &[&str]| phrases.iter().any(|phrase| label.contains(phrase));
    if has(&["later ", "might be used here", "used here, in", "needs to be held", "needs to be valid"]) {
        Role::Use
    } else if has(&[
        "requires that",
        "returns a value referencing",
        "returning this value",
        "escapes the",
        "was supposed to return",
        "` required",
    ]) {
        Role::Step
    } else if has(&[
        "let's call the lifetime",
        "` defined here",
        "has type `",
        "only valid in the",
        "declared here, outside",
        "captures the",
    ]) {
        Role::Lifetime
    } else if has(&["dropped here", "is freed at", "binding `"])
        || (span.is_primary && is_conflict_error && !has(&["previous iteration"]))
    {
        Role::Other
    } else if has(&["borrow", "creates a temporary", "temporary value created", "returns a reference to data"]) {
        Role::Borrow
    } else {
        Role::Other
    }
}
