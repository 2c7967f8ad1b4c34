//! rustc's JSON messages for a crate that fails under cargo, with our chains added.

use std::path::Path;
use std::sync::Arc;

use region_infer::Solver;
use region_report::{Diagnostic, FrontEnd, Level, Remark, SourceFile};
use serde_json::{Value, json};

use crate::cargo::{Unit, shown};
use crate::error::Error;
use crate::grouping::Grouping;
use crate::options::Loans;
use crate::run::{Class, Request, RustcError};

/// What we add to one of rustc's errors.
struct Explanation {
    /// rustc's text for the error, by which it is found again.
    original: String,
    rendered: String,
    /// The numbered links, as spans of rustc's JSON.
    spans: Vec<Value>,
}

/// The messages of a crate that has failed under [`cargo_check`](crate::cargo_check), which passes `unit`.
///
/// They are rustc's, line by line. A borrow or lifetime error has our chain in `rendered` and as further spans.
/// Only the bodies that fail are dumped, and nothing is if no error is of that kind.
///
/// # Errors
/// If rustc cannot be run again, or what it writes cannot be read.
pub fn explain_failure(unit: &Path) -> Result<String, Error> {
    let unit = Unit::read(unit)?;
    let messages = String::from_utf8_lossy(unit.failure.as_deref().unwrap_or_default()).into_owned();
    let (explanations, warnings) = explanations(&unit)?;
    let json_options = unit.invocation.value_of("--json").unwrap_or_default();
    let mut result: String = warnings.iter().map(|warning| format!("{warning}\n")).collect();
    for line in messages.lines() {
        let rendered = RustcError::parse(line).map(|error| error.rendered());
        let explanation = explanations.iter().find(|explanation| Some(&explanation.original) == rendered.as_ref());
        match explanation.zip(serde_json::from_str::<Value>(line).ok()) {
            Some((explanation, mut message)) => {
                if !json_options.contains("diagnostic-short") {
                    message["rendered"] = explanation.rendered.clone().into();
                }
                if let Some(spans) = message["spans"].as_array_mut() {
                    spans.extend(explanation.spans.iter().cloned());
                }
                result += &message.to_string();
            }
            None => result += line,
        }
        result.push('\n');
    }
    Ok(result)
}

/// With them comes a message for each error that only the solver finds.
fn explanations(unit: &Unit) -> Result<(Vec<Explanation>, Vec<Value>), Error> {
    let verdict = unit.verdict();
    let is_explainable = |error: &&RustcError| {
        !matches!(error.class(), Class::Other | Class::TypeTest)
            && (error.number() != Some(308)
                || error.rendered().contains("lifetime")
                || error.rendered().contains("more general"))
    };
    let errors: Vec<&RustcError> = verdict.errors.iter().filter(is_explainable).collect();
    if errors.is_empty() {
        return Ok(Default::default());
    }
    // The cache keeps rustc from checking what has not changed. Without it, names keep it from dumping all.
    let sources =
        crate::source::Sources::new(vec![unit.invocation.directory.clone()], unit.invocation.remappings(), &[]);
    let function_of = |error: &&RustcError| Some(sources.function_around(error.primary().last()?)?.name);
    let functions: Vec<String> = errors.iter().map(function_of).collect::<Option<_>>().unwrap_or_default();

    let (invocation, name) = (&unit.invocation, shown(&unit.invocation.root_path()));
    let request = Request {
        invocation,
        name,
        verdict: Some(verdict.clone()),
        functions: &functions,
        loans: Loans::WhereRejected,
        uses_cache: unit.is_warm,
    };
    let groups = Grouping::default().add(Arc::new(request.compile()?))?.groups;
    let is_colored = invocation.value_of("--json").is_some_and(|options| options.contains("diagnostic-rendered-ansi"));
    let (mut explanations, mut warnings) = (Vec::new(), Vec::new());
    for group in groups.iter().filter(|group| group.entries.iter().any(|entry| !entry.errors.is_empty())) {
        group.solve(&mut Solver::new(), |body, report| {
            for warning in report.disagreements() {
                let mut message = message(&warning, body);
                message["$message_type"] = "diagnostic".into();
                message["rendered"] = (report.render(&warning, is_colored) + "\n").into();
                warnings.push(message);
            }
            for finding in report.findings().filter(|finding| finding.error.is_some()) {
                let diagnostic = report.diagnostic(finding);
                explanations.push(Explanation {
                    original: finding.original.as_ref().map(|original| original.rendered.clone()).unwrap_or_default(),
                    rendered: report.render(&diagnostic, is_colored) + "\n",
                    spans: links(&diagnostic)
                        .filter_map(|link| span(link, &*body.file(&link.place.as_ref()?.file)?))
                        .collect(),
                });
            }
        })?;
    }
    Ok((explanations, warnings))
}

/// A diagnostic of ours in the form of rustc's JSON.
fn message(diagnostic: &Diagnostic, front_end: &dyn FrontEnd) -> Value {
    let level = match diagnostic.level {
        Level::Error => "error",
        Level::Warning => "warning",
        Level::Help => "help",
        _ => "note",
    };
    let mut spans = Vec::new();
    for remark in &diagnostic.remarks {
        let file = remark.place.as_ref().and_then(|place| front_end.file(&place.file));
        if let Some(mut span) = file.and_then(|file| span(remark, &file)) {
            span["is_primary"] = remark.is_primary.into();
            spans.push(span);
        }
    }
    let children: Vec<Value> = diagnostic.children.iter().map(|child| message(child, front_end)).collect();
    json!({
        "message": diagnostic.title,
        "code": null,
        "level": level,
        "spans": spans,
        "children": children,
        "rendered": null,
    })
}

fn links(diagnostic: &Diagnostic) -> impl Iterator<Item = &Remark> {
    let mut links: Vec<&Remark> =
        diagnostic.remarks.iter().chain(diagnostic.children.iter().flat_map(|child| &child.remarks)).collect();
    links.retain(|link| link.number.is_some());
    links.sort_by_key(|link| link.number);
    links.into_iter()
}

fn span(link: &Remark, file: &SourceFile) -> Option<Value> {
    let place = link.place.as_ref()?;
    let mut lines = Vec::new();
    for number in place.line..=place.end_line {
        let text = file.line(number)?;
        let start = if number == place.line { place.column } else { 1 };
        let end = if number == place.end_line { place.end_column } else { text.chars().count() as u32 + 1 };
        lines.push(json!({ "text": text, "highlight_start": start, "highlight_end": end }));
    }
    Some(json!({
        "file_name": place.file,
        "byte_start": file.offset(place.start())?,
        "byte_end": file.offset(place.end())?,
        "line_start": place.line,
        "line_end": place.end_line,
        "column_start": place.column,
        "column_end": place.end_column,
        "is_primary": false,
        "text": lines,
        "label": link.numbered_text(),
        "suggested_replacement": null,
        "suggestion_applicability": null,
        "expansion": null,
    }))
}
