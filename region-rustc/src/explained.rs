//! rustc's JSON messages for a crate that fails under cargo, with our causes and fixes added.

use std::path::Path;

use region_infer::Solver;
use region_report::{Diagnostic, Explanation, Finding, Fix, Level, Place, Remark, Report, Switches};
use serde_json::{Value, json};

use crate::compile::compile;
use crate::error::Error;
use crate::grouping::Grouping;
use crate::options::{Focus, Options};
use crate::program::Program;
use crate::toolchain::cargo::{Unit, on_the_terminal, shown};
use crate::toolchain::{RustcError, Sources};
use crate::verify::HOW_TO_REPORT;

/// What we add to one of rustc's errors.
struct Addition {
    /// rustc's text for the error, by which it is found again.
    original: String,
    rendered: String,
    /// The numbered links, as spans of rustc's JSON.
    spans: Vec<Value>,
    /// The notes and the fixes, as children.
    children: Vec<Value>,
    /// Whether rustc has the best fix, and so its children come first.
    comes_last: bool,
}

/// The messages of a crate that has failed under [`cargo_check`](crate::cargo_check), which passes `unit`.
///
/// They are rustc's, line by line. A borrow or lifetime error has its cause in `rendered` and as further spans.
/// Only the bodies that fail are dumped, and nothing is if no error is of that kind.
///
/// # Errors
/// If `unit` cannot be read. Where rustc's dumps cannot, the messages are rustc's own, and a warning says why.
pub fn explain_failure(unit: &Path) -> Result<String, Error> {
    explain_failure_with(unit, &Options::default())
}

/// The same, with the fixes if `options` ask for [those](Options::fixes). Each is a `help` child in rustc's format.
///
/// # Errors
/// If `unit` cannot be read.
pub fn explain_failure_with(unit: &Path, options: &Options) -> Result<String, Error> {
    let unit = Unit::read(unit)?;
    let messages = String::from_utf8_lossy(unit.failure.as_deref().unwrap_or_default()).into_owned();
    let options =
        Options { focus: Focus::Errors, fixes: options.fixes, control: on_the_terminal(), ..Options::default() };
    let (additions, warnings) = additions(&unit, &options).unwrap_or_else(|error| {
        let cause = error.to_string().lines().next().unwrap_or_default().to_owned();
        let warning = Diagnostic::new(Level::Warning, format!("nothing was added to rustc's errors: {cause}"));
        (Vec::new(), vec![whole_message(&warning, &Sources::default(), warning.render(|_| None, false))])
    });
    let is_short = unit.invocation.value_of("--json").is_some_and(|options| options.contains("diagnostic-short"));
    let mut result: String = warnings.iter().map(|warning| format!("{warning}\n")).collect();
    for line in messages.lines() {
        let rendered = RustcError::parse(line).map(|error| error.rendered());
        let addition = additions.iter().find(|addition| Some(&addition.original) == rendered.as_ref());
        match addition.zip(serde_json::from_str::<Value>(line).ok()) {
            Some((addition, mut message)) => {
                if !is_short {
                    message["rendered"] = addition.rendered.clone().into();
                }
                merge(&mut message, addition);
                result += &message.to_string();
            }
            None => result += line,
        }
        result.push('\n');
    }
    Ok(result)
}

/// A step that rustc has labelled stays as rustc's span.
fn merge(message: &mut Value, addition: &Addition) {
    let children = message["children"].as_array().cloned().unwrap_or_default();
    let labelled: Vec<Value> =
        [&*message].into_iter().chain(&children).filter_map(|it| it["spans"].as_array()).flatten().cloned().collect();
    let is_labelled = |span: &&Value| {
        let label = span["label"].as_str().and_then(|label| label.split_once(") ")).map(|(_, label)| label);
        labelled.iter().any(|other| other["label"].as_str() == label && other["line_start"] == span["line_start"])
    };
    if let Some(spans) = message["spans"].as_array_mut() {
        spans.extend(addition.spans.iter().filter(|span| !is_labelled(span)).cloned());
    }
    let (ours, theirs) = (&addition.children[..], &children[..]);
    message["children"] = if addition.comes_last { [theirs, ours] } else { [ours, theirs] }.concat().into();
}

/// With them comes a message for each error that only the solver finds.
fn additions(unit: &Unit, options: &Options) -> Result<(Vec<Addition>, Vec<Value>), Error> {
    let (mut verdict, overlay) = (unit.verdict(), unit.overlay(&options.control));
    // cargo prints those by itself.
    verdict.errors.iter_mut().for_each(|error| error.closing_helps.clear());
    // If a file was saved meanwhile, the text that rustc judged is gone, and its own messages quote it.
    if !verdict.errors.iter().any(RustcError::is_about_lifetimes) || overlay.has_changed_since(unit.judged_at) {
        return Ok(Default::default());
    }
    let mut program = Program::default();
    let compiled = compile(&overlay, shown(&unit.invocation.root_path()), Some(verdict), options, true)?;
    program.add(&mut Grouping::default(), compiled, options, None)?;
    let is_colored =
        unit.invocation.value_of("--json").is_some_and(|options| options.contains("diagnostic-rendered-ansi"));
    let (mut additions, mut warnings) = (Vec::new(), Vec::new());
    for group in program.groups.iter().filter(|group| group.has_errors()) {
        group.solve(&mut Solver::new(), |body, report| {
            let (sources, mut switches) = (body.lowered.sources(), Switches::default());
            switches.reporting = Some(HOW_TO_REPORT);
            let report = report.advising(switches);
            for warning in report.disagreements() {
                warnings.push(whole_message(&warning, sources, report.render(&warning, is_colored)));
            }
            additions.extend(report.findings().filter_map(|finding| addition(&report, finding, sources, is_colored)));
        })?;
    }
    Ok((additions, warnings))
}

/// `None` if we have nothing to add.
fn addition(report: &Report<'_>, finding: &Finding, sources: &Sources, is_colored: bool) -> Option<Addition> {
    let (original, diagnostic) = (finding.original.as_ref()?, report.diagnostic(finding));
    let mut links: Vec<&Remark> =
        diagnostic.remarks.iter().chain(diagnostic.children.iter().flat_map(|child| &child.remarks)).collect();
    links.retain(|link| link.number.is_some());
    links.sort_by_key(|link| link.number);

    let fixes =
        finding.explanation.iter().flat_map(|explanation| &explanation.fixes).filter(|fix| !fix.is_the_compilers);
    let is_a_new_note = |child: &&Diagnostic| {
        child.patches.is_empty() && !original.diagnostic.children.iter().any(|it| it.title == child.title)
    };
    let notes = diagnostic.children.iter().filter(is_a_new_note).map(|note| message(note, sources));
    (diagnostic != original.diagnostic).then(|| Addition {
        original: original.rendered.clone(),
        comes_last: finding.explanation.as_ref().is_some_and(Explanation::follows_the_compiler),
        rendered: report.render(&diagnostic, is_colored) + "\n",
        spans: links
            .into_iter()
            .filter_map(|link| span(link.place.as_ref()?, Some(link.numbered_text()), sources))
            .collect(),
        children: notes.chain(fixes.filter_map(|fix| suggestion(fix, sources))).collect(),
    })
}

fn suggestion(fix: &Fix, sources: &Sources) -> Option<Value> {
    let mut spans = Vec::new();
    for patch in &fix.patches {
        let mut span = span(&patch.place, None, sources)?;
        span["is_primary"] = true.into();
        span["suggested_replacement"] = sources.get(&patch.place.file)?.with_line_ends(&patch.replacement).into();
        span["suggestion_applicability"] =
            if fix.keeps_behaviour { "MachineApplicable" } else { "MaybeIncorrect" }.into();
        spans.push(span);
    }
    let mut child = message(&Diagnostic::new(Level::Help, fix.message()), sources);
    child["spans"] = spans.into();
    Some(child)
}

fn whole_message(diagnostic: &Diagnostic, sources: &Sources, rendered: String) -> Value {
    let mut message = message(diagnostic, sources);
    message["$message_type"] = "diagnostic".into();
    message["rendered"] = (rendered + "\n").into();
    message
}

/// A diagnostic of ours in the form of rustc's JSON.
fn message(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let level = match diagnostic.level {
        Level::Error => "error",
        Level::Warning => "warning",
        Level::Help => "help",
        _ => "note",
    };
    let mut spans = Vec::new();
    for remark in &diagnostic.remarks {
        if let Some(mut span) =
            remark.place.as_ref().and_then(|place| span(place, Some(remark.numbered_text()), sources))
        {
            span["is_primary"] = remark.is_primary.into();
            spans.push(span);
        }
    }
    let children: Vec<Value> = diagnostic.children.iter().map(|child| message(child, sources)).collect();
    json!({ "message": diagnostic.title, "code": null, "level": level, "spans": spans, "children": children, "rendered": null })
}

fn span(place: &Place, label: Option<String>, sources: &Sources) -> Option<Value> {
    let source = sources.get(&place.file)?;
    let mut lines = Vec::new();
    for number in place.line..=place.end_line {
        let text = source.file.line(number)?;
        let start = if number == place.line { place.column } else { 1 };
        let end = if number == place.end_line { place.end_column } else { text.chars().count() as u32 + 1 };
        lines.push(json!({ "text": text, "highlight_start": start, "highlight_end": end }));
    }
    Some(json!({
        "file_name": place.file,
        "byte_start": source.saved_offset(place.start())?,
        "byte_end": source.saved_offset(place.end())?,
        "line_start": place.line,
        "line_end": place.end_line,
        "column_start": place.column,
        "column_end": place.end_column,
        "is_primary": false,
        "text": lines,
        "label": label,
        "suggested_replacement": null,
        "suggestion_applicability": null,
        "expansion": null,
    }))
}
