//! The diagnostic of each kind of error.

use region_infer::RegionError;
use region_ir::{Bound, Element, Region, TypeTestId};

use super::brief;
use super::chains;
use super::loans;
use super::members;
use super::moves;
use super::names;
use crate::diagnostic::{Diagnostic, Level, Remark};
use crate::finding::Finding;
use crate::front_end::{Item, Topic};
use crate::report::Report;
use crate::switches::folded;
use crate::text::wrapped;

/// Later errors of a body get no chain, unless the report is full.
const MOST_EXPLAINED: usize = 50;

pub(crate) fn title(report: &Report<'_>, error: RegionError) -> String {
    match error {
        RegionError::Universal { longer, shorter } => {
            let (longer, shorter) = (names::region(report, longer), names::region(report, shorter));
            format!("lifetime may not live long enough: {longer} must outlive {shorter}")
        }
        RegionError::Placeholder { placeholder, element } => {
            let (placeholder, demand) = (names::region(report, placeholder), names::demand(report, element));
            format!("not general enough: {placeholder} could be any lifetime, but must {demand}")
        }
        RegionError::Member(id) => {
            format!("{} equals none of its choices", names::region(report, report.problem.member(id).region))
        }
        RegionError::TypeTest(id) => {
            let test = report.problem.type_test(id);
            let region = names::region(report, test.region);
            format!("the type `{}` may not live long enough: it must outlive {region}", test.subject)
        }
        RegionError::Loan { loan, point } => loans::loan_title(report, loan, point),
        RegionError::Move { path, point } => moves::move_title(report, path, point),
        _ => "the constraints cannot be satisfied".to_owned(),
    }
}

/// The region that an error is about.
pub(crate) fn subject(report: &Report<'_>, error: RegionError) -> Option<Region> {
    match error {
        RegionError::Universal { longer, .. } => Some(longer),
        RegionError::Placeholder { placeholder, .. } => Some(placeholder),
        RegionError::Member(id) => Some(report.problem.member(id).region),
        RegionError::TypeTest(id) => Some(report.problem.type_test(id).region),
        RegionError::Loan { loan, .. } => Some(loans::loan_facts(report, loan).region),
        _ => None,
    }
}

/// A finding without our reasons: the compiler's diagnostic, or else our title.
pub(crate) fn unexplained(report: &Report<'_>, finding: &Finding) -> Diagnostic {
    match &finding.original {
        Some(original) => original.diagnostic.clone(),
        None => Diagnostic::new(Level::Error, finding.error.map(|error| title(report, error)).unwrap_or_default()),
    }
}

pub(crate) fn diagnostic(report: &Report<'_>, finding: &Finding) -> Diagnostic {
    let mut diagnostic = unexplained(report, finding);
    let brief = finding.explanation.as_ref().filter(|_| !report.is_full || finding.error.is_none());
    match (brief, finding.error) {
        (Some(explanation), _) => brief::add_links(&mut diagnostic, explanation),
        (None, None) => return diagnostic,
        (None, Some(RegionError::Loan { loan, point })) => {
            loans::explain_loan_error(report, &mut diagnostic, finding, loan, point)
        }
        (None, Some(RegionError::Move { path, point })) => {
            moves::explain_move_error(report, &mut diagnostic, path, point)
        }
        (None, Some(RegionError::Member(member))) => members::explain_choices(report, &mut diagnostic, member),
        (None, Some(RegionError::TypeTest(test))) => explain_type_test(report, &mut diagnostic, test),
        (None, Some(error)) => explain_relation(report, &mut diagnostic, finding, error),
    }
    if let Some(RegionError::Loan { loan, point }) = finding.error {
        loans::explain_limit(report, &mut diagnostic, finding, loan, point);
    }
    if brief.is_none() {
        diagnostic.add(Level::Note, format!("in `{}`", names::body_name(report)));
    }
    for help in finding
        .error
        .into_iter()
        .flat_map(|error| advice(report, error).into_iter().chain(search_advice_for(report, error)))
    {
        diagnostic.add(Level::Help, wrapped(&help));
    }
    if let Some(explanation) = &finding.explanation {
        brief::add_notes_and_fixes(&mut diagnostic, explanation);
    }
    diagnostic
}

/// Every error as text, and then every disagreement with the compiler.
pub(crate) fn errors_as_text(report: &Report<'_>, color: bool) -> String {
    let is_brief = report.findings.iter().all(|finding| finding.explanation.is_some());
    let explained =
        if report.is_full || is_brief { report.findings.len() } else { report.findings.len().min(MOST_EXPLAINED) };
    let mut text = String::new();
    for finding in &report.findings[..explained] {
        text += &(report.render(&diagnostic(report, finding), color) + "\n");
    }
    for finding in &report.findings[explained..] {
        text += &report.render(&unexplained(report, finding), color);
    }
    let mut closing = Vec::new();
    if explained < report.findings.len() {
        let fact = format!("the errors of `{}` after the first {explained} have reasons too", names::body_name(report));
        closing.push(Diagnostic::new(Level::Note, folded(&fact, report.switches)));
    }
    closing.extend(disagreements(report));
    text + &report.render_all(&closing, color)
}

pub(crate) fn disagreements(report: &Report<'_>) -> impl ExactSizeIterator<Item = Diagnostic> {
    report.disagreements.iter().map(|&error| {
        let heading = format!("our solver disagrees with the compiler about `{}`", names::body_name(report));
        let mut warning = Diagnostic::new(Level::Warning, heading);
        let place = diagnostic(report, &error.into()).place().cloned().or_else(|| report.front_end.place(Item::Body));
        warning.remarks.extend(place.map(|place| Remark::new("", Some(place)).primary(true)));
        warning
            .with(Level::Note, format!("only the solver finds that {}", title(report, error)))
            .with(Level::Note, "the compiler decides, so this is no mistake of yours")
            .with(Level::Help, report.switches.reporting.unwrap_or("please report it"))
    })
}

/// A universal or placeholder error: the chain from the one region to what it must outlive.
fn explain_relation(report: &Report<'_>, diagnostic: &mut Diagnostic, finding: &Finding, error: RegionError) {
    if let RegionError::Placeholder { placeholder, .. } = error
        && !report.is_program()
        && let Some(place) = report.front_end.place(Item::Region(placeholder))
    {
        diagnostic.remarks.push(Remark::new("the placeholder", Some(place)));
    }
    let is_placeholder = matches!(error, RegionError::Placeholder { .. });
    let ends_at_a_point = matches!(error, RegionError::Placeholder { element: Element::Point(_), .. });
    for chain in report.solution.explain_error(error) {
        let told = if is_placeholder && !report.is_full {
            report.front_end.tell(Topic::NotGeneral(&chains::all_steps(report, &chain)))
        } else {
            None
        };
        let mut links = if let Some(told) = told.filter(|told| !told.is_empty()) {
            told
        } else if ends_at_a_point {
            chains::links_and_ending(report, &chain, "it")
        } else {
            chains::links_between(report, &chain)
        };
        for link in &mut links {
            link.is_primary &= finding.original.is_none();
        }
        diagnostic.add_chain(links);
    }
}

fn explain_type_test(report: &Report<'_>, diagnostic: &mut Diagnostic, id: TypeTestId) {
    let test = report.problem.type_test(id);
    let text = format!("this needs {}", condition(report, &test.bound, &names::region(report, test.region)));
    diagnostic.remarks.push(Remark::new(text, names::place_of_constraint(report, Item::TypeTest(id))).primary(true));
    for chain in report.solution.explain_error(RegionError::TypeTest(id)) {
        diagnostic
            .add_chain(chains::links_and_ending(report, &chain, "it").into_iter().map(|link| link.primary(false)));
    }
}

/// A type test's bound in words. The builder limits the depth of this recursion.
fn condition(report: &Report<'_>, bound: &Bound, region: &str) -> String {
    let (parts, conjunction) = match bound {
        Bound::Region(longer) => return format!("{} to outlive {region}", names::region(report, *longer)),
        Bound::Empty => return format!("{region} to be empty"),
        Bound::Any(parts) if !parts.is_empty() => (parts, " or "),
        Bound::All(parts) if !parts.is_empty() => (parts, " and "),
        Bound::All(_) => return "nothing".to_owned(),
        _ => return "a bound, and has none".to_owned(),
    };
    let words = parts.iter().map(|part| match part {
        Bound::Any(_) | Bound::All(_) => format!("({})", condition(report, part, region)),
        _ => condition(report, part, region),
    });
    words.collect::<Vec<_>>().join(conjunction)
}

/// How to mend an error. Only the front end can know that of a program.
fn advice(report: &Report<'_>, error: RegionError) -> Vec<String> {
    if let Some(told) = report.front_end.tell(Topic::Advice(error)) {
        return told.into_iter().map(|remark| remark.text).collect();
    }
    match error {
        _ if report.is_program() => Vec::new(),
        RegionError::Universal { longer, shorter } => {
            let bound = format!("{}: {}", names::written_name(report, longer), names::written_name(report, shorter));
            let relation = format!("{}: {}", names::region_name(report, longer), names::region_name(report, shorter));
            vec![format!("the bound `where {bound}` would repair it: add `known {relation}`")]
        }
        RegionError::TypeTest(id) => {
            let test = report.problem.type_test(id);
            let value = report.solution.value(test.region);
            let holds_placeholder = value.placeholders().next().is_some();
            let needed: Vec<Region> = if holds_placeholder { vec![Region::STATIC] } else { value.ends().collect() };
            let [only] = needed[..] else { return Vec::new() };
            vec![format!("the bound `where {}: {}` would repair it", test.subject, names::written_name(report, only))]
        }
        _ => Vec::new(),
    }
}

/// Only these two kinds of error can be mended by other member choices.
pub(crate) fn search_advice_for(report: &Report<'_>, error: RegionError) -> Option<String> {
    if matches!(error, RegionError::Member(_) | RegionError::TypeTest(_)) {
        members::search_advice(report)
    } else {
        None
    }
}
