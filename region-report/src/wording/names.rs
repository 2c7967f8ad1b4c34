//! What things are called and where they stand, by the front end or else by the problem.

use std::collections::BTreeSet;

use region_ir::{Element, Origin, Point, PointRun, Region, Variable};

use crate::diagnostic::Remark;
use crate::front_end::Item;
use crate::report::Report;
use crate::source::Place;
use crate::text::abridged;

pub(crate) fn body_name(report: &Report<'_>) -> String {
    report.front_end.name(Item::Body).unwrap_or_else(|| report.problem.name().to_owned())
}

/// The problem's own name for a region, as JSON has it.
pub(crate) fn region_name(report: &Report<'_>, region: Region) -> String {
    report.problem.region_name(region).into_owned()
}

/// The name that stands for `region` in the input.
pub(crate) fn written_name(report: &Report<'_>, region: Region) -> String {
    report.problem.label(region).map_or_else(|| region_name(report, region), str::to_owned)
}

/// The best words for a region, as a noun phrase.
pub(crate) fn region(report: &Report<'_>, region: Region) -> String {
    report.front_end.name(Item::Region(region)).unwrap_or_else(|| format!("`{}`", written_name(report, region)))
}

pub(crate) fn variable(report: &Report<'_>, variable: Variable) -> String {
    let facts = report.problem.flow().map(|flow| flow.variable(variable));
    let own_name = || facts.map(|facts| format!("`{}`", facts.label.as_ref().unwrap_or(&facts.name)));
    report.front_end.name(Item::Variable(variable)).or_else(own_name).unwrap_or_default()
}

pub(crate) fn point_name(report: &Report<'_>, point: Point) -> String {
    report.problem.points().name(point).to_string()
}

pub(crate) fn run_names(report: &Report<'_>, runs: impl IntoIterator<Item = PointRun>) -> Vec<String> {
    runs.into_iter().flat_map(|run| report.problem.points().spell(run)).map(|name| name.to_string()).collect()
}

pub(crate) fn place_of(report: &Report<'_>, point: Point) -> Option<Place> {
    report.front_end.place(Item::Point(point))
}

/// The place of an outlives constraint, a member constraint or a type test.
pub(crate) fn place_of_constraint(report: &Report<'_>, constraint: Item) -> Option<Place> {
    let origin = match constraint {
        Item::Outlives(id) => report.problem.origin(id),
        Item::Member(id) => report.problem.member_origin(id),
        Item::TypeTest(id) => report.problem.type_test_origin(id),
        _ => Origin::default(),
    };
    let stated = report.front_end.place(constraint);
    stated.or_else(|| origin.span.map(Place::from)).or_else(|| place_of(report, origin.point?))
}

/// `at P`, by the point's label if it has one.
pub(crate) fn at(report: &Report<'_>, point: Point) -> String {
    match report.problem.point_label(point) {
        Some(label) => format!("at {label}"),
        None => format!("at {}", point_name(report, point)),
    }
}

/// `here` where a remark on `point` will stand at its source, and else `at P`.
pub(crate) fn here(report: &Report<'_>, point: Point) -> String {
    if place_of(report, point).is_some() { "here".to_owned() } else { at(report, point) }
}

/// `on line 3`, or else `at P`.
pub(crate) fn whereabouts(report: &Report<'_>, point: Point) -> String {
    match place_of(report, point) {
        Some(place) => format!("on line {}", place.line),
        None => at(report, point),
    }
}

/// A remark on a point: on its source, or else where `item` is stated.
pub(crate) fn remark_at(report: &Report<'_>, point: Point, item: Item, text: String) -> Remark {
    Remark::new(text, place_of(report, point).or_else(|| report.front_end.place(item)))
}

/// What holding `element` asks of a region, as a verb phrase.
pub(crate) fn demand(report: &Report<'_>, element: Element) -> String {
    match element {
        Element::End(shorter) | Element::Placeholder(shorter) => format!("outlive {}", region(report, shorter)),
        Element::Point(point) => format!("be alive {}", whereabouts(report, point)),
    }
}

/// The line of the body's own file that `point` counts for.
pub(crate) fn line_of(report: &Report<'_>, point: Point) -> Option<u32> {
    let place = report.front_end.line(point)?;
    let is_at_home = report.front_end.place(Item::Body).is_none_or(|body| body.file == place.file);
    is_at_home.then_some(place.line)
}

/// The lines that some of the points count for, in words: `lines 3 to 5, 8`.
pub(crate) fn lines(report: &Report<'_>, runs: impl IntoIterator<Item = PointRun>) -> Option<String> {
    if !report.is_program() {
        return None;
    }
    let points = runs.into_iter().flat_map(PointRun::points);
    let lines: BTreeSet<u32> = points.filter_map(|point| line_of(report, point)).collect();
    let lines = Vec::from_iter(lines);
    let stretches = lines.chunk_by(|line, next| line + 1 == *next).map(|stretch| match stretch {
        [first, .., last] => format!("{first} to {last}"),
        _ => stretch[0].to_string(),
    });
    match lines.len() {
        0 => None,
        1 => Some(format!("line {}", lines[0])),
        _ => Some(format!("lines {}", abridged(stretches, 8))),
    }
}
