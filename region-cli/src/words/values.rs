//! Values and elements, spelled as in the notation.

use std::collections::BTreeSet;

use region_infer::{Requirement, Solution};
use region_ir::{Element, PointName, PointRun, Problem, Region};

use super::Scene;

pub fn points(problem: &Problem, runs: impl IntoIterator<Item = PointRun>) -> impl Iterator<Item = String> {
    runs.into_iter().flat_map(|run| problem.points().spell(run)).map(|it| it.to_string())
}

pub fn element(problem: &Problem, element: Element) -> String {
    match element {
        Element::Point(point) => problem.points().name(point).to_string(),
        Element::End(region) => format!("end({})", problem.region_name(region)),
        Element::Placeholder(region) => problem.region_name(region).into_owned(),
    }
}

/// The runs of points, the ends and the placeholders of a region's value.
pub fn parts<'s>(solution: &'s Solution<'_>, region: Region) -> impl Iterator<Item = String> + 's {
    let (problem, value) = (solution.problem(), solution.value(region));
    let marks = value.ends().map(Element::End).chain(value.placeholders().map(Element::Placeholder));
    points(problem, value.points()).chain(marks.map(|it| element(problem, it)))
}

/// A list, of which only the first few are spelled out.
pub fn abridged(mut items: impl Iterator<Item = String>, most: usize) -> String {
    let mut shown: Vec<String> = items.by_ref().take(most).collect();
    shown.extend(Some(items.count()).filter(|&rest| rest > 0).map(|rest| format!("… {rest} more")));
    shown.join(", ")
}

/// A region's name, with its label if it has one: `'?1 ('a)`.
pub fn labelled(problem: &Problem, region: Region) -> String {
    let name = problem.region_name(region);
    problem.label(region).map_or_else(|| name.to_string(), |label| format!("{name} ({label})"))
}

/// The longer side and the shorter.
pub fn requirement(problem: &Problem, requirement: Requirement) -> Option<(String, String)> {
    let name = |region| problem.region_name(region).into_owned();
    match requirement {
        Requirement::Region(it) => Some((name(it.longer), name(it.shorter))),
        Requirement::Type { test, shorter } => Some((problem.type_test(test).subject.clone(), name(shorter))),
        _ => None,
    }
}

impl Scene<'_> {
    /// The lines of the body's own file that some of the points count for, in order.
    pub fn line_numbers(&self, runs: impl IntoIterator<Item = PointRun>) -> Vec<u32> {
        let (Some(home), true) = (self.home(), self.is_rust()) else { return Vec::new() };
        let points = runs.into_iter().flat_map(PointRun::points);
        let lines: BTreeSet<u32> =
            points.filter_map(|it| self.line_of(it)).filter(|it| it.0 == home).map(|it| it.1).collect();
        lines.into_iter().collect()
    }

    /// The same as words: `lines 3 to 5, 8`.
    pub fn lines(&self, runs: impl IntoIterator<Item = PointRun>) -> Option<String> {
        let lines = self.line_numbers(runs);
        let stretches = lines.chunk_by(|a, b| a + 1 == *b).map(|stretch| match stretch {
            [first, .., last] => format!("{first} to {last}"),
            _ => stretch[0].to_string(),
        });
        (!lines.is_empty())
            .then(|| format!("{} {}", if lines.len() == 1 { "line" } else { "lines" }, abridged(stretches, 8)))
    }

    /// The element that the user means: a point, `end('a)`, or a universal region or placeholder by itself.
    pub fn resolve_element(&self, text: &str) -> Option<Element> {
        let (problem, text) = (self.problem, text.trim());
        let point = problem.points().find(PointName::parse(text)).filter(|it| it.indices().len() == 1);
        let of_region = |region: Region| match problem.kind(region) {
            kind if kind.is_universal() => Some(Element::End(region)),
            region_ir::RegionKind::Placeholder => Some(Element::Placeholder(region)),
            _ => None,
        };
        let name = text.strip_prefix("end(").and_then(|it| it.strip_suffix(')')).unwrap_or(text);
        point.map(|it| Element::Point(it.first())).or_else(|| self.resolve(name).into_iter().find_map(of_region))
    }

    /// Some of what `resolve_element` knows: every end and placeholder, and the first points.
    pub fn known_elements(&self) -> Vec<String> {
        let problem = self.problem;
        let marks = problem.universals().map(Element::End).chain(problem.placeholders().map(Element::Placeholder));
        let points = problem.points().all().points().take(10_000).map(Element::Point);
        let labels = problem.universals().filter_map(|it| Some(format!("end({})", problem.label(it)?)));
        marks.chain(points).map(|it| element(problem, it)).chain(labels).collect()
    }
}
