//! Which regions and elements people mean by a name.

use region_ir::{Element, PointName, Region, RegionKind};

use crate::front_end::{Item, SourceVariable};
use crate::report::Report;
use crate::wording::names;

/// The most points that are offered as names.
const MOST_OFFERED_POINTS: usize = 10_000;

/// Why a body has no answer to a question.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unanswered {
    /// It has no region or variable of that name, but these.
    #[error("the body has no such region or variable")]
    Region(Vec<String>),
    /// It has no element of that name, but these.
    #[error("the body has no such element")]
    Element(Vec<String>),
    /// The line is not in it.
    #[error("the body has no code there")]
    Elsewhere,
    /// Its problem has no control flow, and so no loans.
    #[error("the body has no loans to ask about")]
    NoLoans,
}

/// A name without the spaces and curly apostrophes that it may have been pasted with.
fn tidied(name: &str) -> String {
    name.trim().replace(['‘', '’'], "'")
}

/// The front end's variables, or else the problem's.
pub(crate) fn variables(report: &Report<'_>) -> Vec<SourceVariable> {
    if let Some(variables) = report.front_end.variables() {
        return variables;
    }
    let mut variables = Vec::new();
    for (variable, facts) in report.problem.flow().into_iter().flat_map(|flow| flow.variables()) {
        let mut regions = [&facts.use_regions[..], &facts.drop_regions].concat();
        regions.sort_unstable();
        regions.dedup();
        let place = report.front_end.place(Item::Variable(variable));
        variables.push(SourceVariable { name: facts.name.clone(), place, regions, ..SourceVariable::default() });
    }
    variables
}

pub(super) fn variables_called(report: &Report<'_>, name: &str) -> Vec<SourceVariable> {
    let mut variables = variables(report);
    variables.retain(|variable| variable.name == name.trim());
    variables
}

fn regions_called(report: &Report<'_>, name: &str) -> Vec<Region> {
    match report.problem.find_region(name) {
        Some(region) => vec![region],
        None => report.problem.regions().filter(|&region| report.problem.label(region) == Some(name)).collect(),
    }
}

pub(crate) fn find_regions(report: &Report<'_>, name: &str) -> Result<Vec<Region>, Unanswered> {
    let name = tidied(name);
    let mut regions = regions_called(report, &name);
    if regions.is_empty() {
        regions = variables_called(report, &name).into_iter().flat_map(|variable| variable.regions).collect();
    }
    if regions.is_empty() {
        // A shell eats an apostrophe easily, so `a` can mean `'a`.
        regions = regions_called(report, &format!("'{name}"));
    }
    if !regions.is_empty() {
        return Ok(regions);
    }
    let mut known: Vec<String> = variables(report).into_iter().map(|variable| variable.name).collect();
    for region in report.problem.regions() {
        known.extend(report.problem.label(region).map(str::to_owned));
        if !report.is_program() || name.starts_with("'?") {
            known.push(names::region_name(report, region));
        }
    }
    Err(Unanswered::Region(known))
}

pub(crate) fn find_element(report: &Report<'_>, name: &str) -> Result<Element, Unanswered> {
    let (problem, name) = (report.problem, name.trim());
    if let Some(run) = problem.points().find(PointName::parse(name))
        && run.indices().len() == 1
    {
        return Ok(Element::Point(run.first()));
    }
    let region_name = name.strip_prefix("end(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(name);
    for region in find_regions(report, region_name).unwrap_or_default() {
        if problem.kind(region).is_universal() {
            return Ok(Element::End(region));
        } else if problem.kind(region) == RegionKind::Placeholder {
            return Ok(Element::Placeholder(region));
        }
    }
    let ends = problem.universals().map(Element::End);
    let points = problem.points().all().points().take(MOST_OFFERED_POINTS).map(Element::Point);
    let elements = ends.chain(problem.placeholders().map(Element::Placeholder)).chain(points);
    let mut known: Vec<String> = elements.map(|element| problem.element_name(element)).collect();
    known.extend(problem.universals().filter_map(|region| problem.label(region)).map(|label| format!("end({label})")));
    Err(Unanswered::Element(known))
}
