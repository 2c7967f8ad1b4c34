//! Which nodes and edges a graph has. The implied edges of `'static` are left out, except on a failing path.
//!
//! While a graph is drawn, a node is known by its first region.

use std::collections::{BTreeMap, BTreeSet};

use region_infer::{Cause, Step};
use region_ir::{Category, Origin, Region, RegionKind, Universe};
use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{Edge, EdgeKind, Graph, GraphKind, MOST_LISTED, Node, NodeKind};
use super::upper_bounds::{self, FirstBounds};
use crate::front_end::Item;
use crate::report::Report;
use crate::text::abridged;
use crate::wording::errors;
use crate::wording::names;

/// The paths of this many errors are marked.
const MOST_PATHS: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrow {
    longer: Region,
    shorter: Region,
    kind: EdgeKind,
}

/// What the constraints that are drawn as one arrow have to say.
#[derive(Default)]
struct ArrowStyle {
    labels: BTreeSet<String>,
    is_failing: bool,
}

struct Drawing<'a> {
    report: &'a Report<'a>,
    kind: GraphKind,
    arrows: BTreeMap<Arrow, ArrowStyle>,
    failing_nodes: FxHashSet<Region>,
}

pub(crate) fn graph(report: &Report<'_>, kind: GraphKind) -> Graph {
    let drawing = Drawing::new(report, kind);
    let mut shown: BTreeSet<Region> = report.problem.regions().map(|region| drawing.node_of(region)).collect();
    let is_static_used = drawing.failing_nodes.contains(&Region::STATIC)
        || drawing.arrows.keys().any(|arrow| arrow.longer == Region::STATIC || arrow.shorter == Region::STATIC);
    if kind == GraphKind::Constraints && shown.len() > 1 && !is_static_used {
        shown.remove(&Region::STATIC);
    }
    drawing.finish(&shown)
}

pub(crate) fn graph_around(report: &Report<'_>, kind: GraphKind, centres: &[Region], depth: usize) -> Graph {
    let drawing = Drawing::new(report, kind);
    let mut neighbours = FxHashMap::<Region, Vec<Region>>::default();
    for arrow in drawing.arrows.keys() {
        neighbours.entry(arrow.longer).or_default().push(arrow.shorter);
        neighbours.entry(arrow.shorter).or_default().push(arrow.longer);
    }
    let mut shown: BTreeSet<Region> = centres.iter().map(|&centre| drawing.node_of(centre)).collect();
    let mut frontier = Vec::from_iter(shown.iter().copied());
    for _ in 0..depth.min(neighbours.len()) {
        let reached = frontier.iter().filter_map(|node| neighbours.get(node)).flatten().copied();
        frontier = reached.filter(|&node| shown.insert(node)).collect();
    }
    drawing.finish(&shown)
}

impl<'a> Drawing<'a> {
    fn new(report: &'a Report<'a>, kind: GraphKind) -> Self {
        let (problem, solution) = (report.problem, report.solution);
        let mut drawing = Drawing { report, kind, arrows: BTreeMap::new(), failing_nodes: FxHashSet::default() };
        for step in problem.regions().flat_map(|region| solution.steps(region)) {
            drawing.add_step(step, false);
        }
        for error in solution.errors().take(MOST_PATHS) {
            drawing.failing_nodes.extend(errors::subject(report, error).map(|region| drawing.node_of(region)));
            for step in solution.explain_error(error).into_iter().flat_map(|chain| chain.steps) {
                drawing.failing_nodes.extend([drawing.node_of(step.longer), drawing.node_of(step.shorter)]);
                drawing.add_step(step, true);
            }
        }
        if kind == GraphKind::Constraints {
            drawing.add_rejected_choices();
        }
        drawing
    }

    fn regions_of(&self, node: Region) -> Vec<Region> {
        let solution = self.report.solution;
        if self.kind == GraphKind::Constraints {
            vec![node]
        } else {
            solution.sccs().regions(solution.scc(node)).collect()
        }
    }

    fn node_of(&self, region: Region) -> Region {
        if self.kind == GraphKind::Constraints {
            return region;
        }
        let sccs = self.report.solution.sccs();
        sccs.regions(sccs.scc(region)).next().unwrap_or(region)
    }

    fn add_step(&mut self, step: Step, is_failing: bool) {
        let (longer, shorter) = (self.node_of(step.longer), self.node_of(step.shorter));
        let (kind, label) = match step.cause {
            _ if self.kind != GraphKind::Constraints && longer == shorter => return,
            _ if self.kind != GraphKind::Constraints => (EdgeKind::Stated, None),
            Cause::Outlives(id) => (EdgeKind::Stated, origin_label(self.report.problem.origin(id))),
            Cause::Member(_) => (EdgeKind::Choice, Some("choice".to_owned())),
            Cause::Universe => (EdgeKind::Derived, Some("universe".to_owned())),
            _ => (EdgeKind::Derived, None),
        };
        let style = self.arrows.entry(Arrow { longer, shorter, kind }).or_default();
        style.labels.extend(label);
        style.is_failing |= is_failing;
    }

    fn add_rejected_choices(&mut self) {
        for (id, member) in self.report.problem.members() {
            for &choice in &member.choices {
                if Some(choice) != self.report.solution.decision(id).choice() {
                    let arrow = Arrow { longer: member.region, shorter: choice, kind: EdgeKind::Rejected };
                    self.arrows.entry(arrow).or_default().labels.insert("not taken".to_owned());
                }
            }
        }
    }

    fn finish(self, shown: &BTreeSet<Region>) -> Graph {
        let (problem, is_reverse) = (self.report.problem, self.kind == GraphKind::Reverse);
        let upper_bounds = if is_reverse { upper_bounds::of_each_region(self.report.solution) } else { Vec::new() };
        let members: FxHashSet<Region> = problem.members().map(|(_, member)| member.region).collect();
        let kind_of = |region: &Region| match problem.kind(*region) {
            kind if kind.is_universal() => NodeKind::Universal,
            RegionKind::Placeholder => NodeKind::Placeholder,
            _ if members.contains(region) => NodeKind::Member,
            _ => NodeKind::Variable,
        };
        let mut graph = Graph { title: names::body_name(self.report), nodes: Vec::new(), edges: Vec::new() };
        let mut index_of = FxHashMap::default();
        for &node in shown {
            let regions = self.regions_of(node);
            let mut lines = vec![abridged(regions.iter().map(|&region| problem.labelled_name(region)), MOST_LISTED)];
            lines.extend(self.detail(node, &upper_bounds));
            let kind = regions.iter().map(kind_of).max().unwrap_or(NodeKind::Variable);
            index_of.insert(node, graph.nodes.len());
            graph.nodes.push(Node { lines, kind, is_failing: self.failing_nodes.contains(&node) });
        }
        for (arrow, style) in self.arrows {
            if let (Some(&longer), Some(&shorter)) = (index_of.get(&arrow.longer), index_of.get(&arrow.shorter)) {
                let (from, to) = if is_reverse { (shorter, longer) } else { (longer, shorter) };
                let label = abridged(style.labels, 2);
                graph.edges.push(Edge { from, to, label, kind: arrow.kind, is_failing: style.is_failing });
            }
        }
        graph
    }

    /// The second line of a node.
    fn detail(&self, node: Region, upper_bounds: &[FirstBounds]) -> Option<String> {
        let problem = self.report.problem;
        match self.kind {
            GraphKind::Constraints if problem.universe(node) != Universe::ROOT => {
                Some(format!("in {}", problem.universe(node)))
            }
            GraphKind::Constraints if problem.label(node).is_some() => None,
            GraphKind::Constraints => {
                // A region that is declared nowhere has only a vague description.
                self.report.front_end.place(Item::Region(node))?;
                Some(self.report.front_end.name(Item::Region(node))?.replace('`', ""))
            }
            GraphKind::Sccs => Some(format!("{{{}}}", abridged(self.report.solution.value(node).spell(), MOST_LISTED))),
            GraphKind::Reverse => {
                let mut bounds =
                    upper_bounds[node.index()].into_iter().flatten().map(|bound| problem.region_name(bound));
                let listed = bounds.by_ref().take(MOST_LISTED).collect::<Vec<_>>().join(", ");
                Some(format!("outlived by {listed}{}", if bounds.next().is_some() { ", …" } else { "" }))
            }
        }
    }
}

fn origin_label(origin: Origin<'_>) -> Option<String> {
    let category = origin.category.filter(|category| !matches!(category, Category::Boring | Category::Signature));
    let label = category.map(Category::name).into_iter().chain(origin.reason).collect::<Vec<_>>().join(": ");
    if label.is_empty() { None } else { Some(label) }
}
