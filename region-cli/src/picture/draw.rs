//! Which nodes and edges a picture has. The implied edges of `'static` are left out, except on a failing path.

use std::collections::{BTreeMap, BTreeSet};

use region_infer::{Cause, Step};
use region_ir::{Region, RegionKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::bounds::{self, Bounds};
use super::{Edge, EdgeKind, MOST_LISTED, Node, Picture, Role};
use crate::args::GraphKind;
use crate::words::{Scene, values};

/// The paths of this many errors are marked.
const MOST_PATHS: usize = 20;

/// Edges between nodes, each of which is named by its first region.
type Edges = BTreeMap<(Region, Region, EdgeKind), (BTreeSet<String>, bool)>;

pub fn draw(scene: &Scene<'_>, kind: GraphKind, around: Option<(&[Region], usize)>) -> Picture {
    let (problem, solution) = (scene.problem, scene.solution);
    let node_of = |region| match kind {
        GraphKind::Constraints => region,
        _ => solution.sccs().regions(solution.scc(region)).next().unwrap_or(region),
    };
    let errors = || solution.errors().take(MOST_PATHS);
    let failing: Vec<Step> = errors().flat_map(|it| solution.explain_error(it)).flat_map(|it| it.steps).collect();
    let mut blamed: FxHashSet<Region> = failing.iter().flat_map(|it| [it.longer, it.shorter]).map(node_of).collect();
    blamed.extend(errors().filter_map(|it| scene.subject(it)).map(node_of));
    let edges = edges(scene, kind, &failing, node_of);

    let mut shown: BTreeSet<Region> = match around {
        Some((centres, depth)) => surroundings(&edges, centres.iter().copied().map(node_of), depth),
        None => problem.regions().map(node_of).collect(),
    };
    let is_used = |node| edges.keys().any(|it| it.0 == node || it.1 == node);
    if around.is_none()
        && shown.len() > 1
        && !is_used(Region::STATIC)
        && !blamed.contains(&Region::STATIC)
        && kind == GraphKind::Constraints
    {
        shown.remove(&Region::STATIC);
    }
    let bounds = if kind == GraphKind::Reverse { bounds::of_each(solution) } else { Vec::new() };
    let members: FxHashSet<Region> = problem.members().map(|it| it.1.region).collect();
    let nodes = shown.iter().map(|&first| {
        let regions: Vec<Region> = if kind == GraphKind::Constraints {
            vec![first]
        } else {
            solution.sccs().regions(solution.scc(first)).collect()
        };
        let role =
            regions.iter().map(|it| role(problem.kind(*it), members.contains(it))).max().unwrap_or(Role::Variable);
        Node { lines: lines(scene, kind, &regions, &bounds), role, is_failing: blamed.contains(&first) }
    });
    let indices: FxHashMap<Region, usize> = shown.iter().copied().zip(0..).collect();
    let edges = edges.into_iter().filter_map(|((from, to, edge_kind), (labels, is_failing))| {
        let (from, to) = if kind == GraphKind::Reverse { (to, from) } else { (from, to) };
        let label = values::abridged(labels.into_iter(), 2);
        Some(Edge { from: *indices.get(&from)?, to: *indices.get(&to)?, label, kind: edge_kind, is_failing })
    });
    Picture { title: problem.name().to_owned(), nodes: nodes.collect(), edges: edges.collect() }
}

fn role(kind: RegionKind, is_member: bool) -> Role {
    match kind {
        _ if kind.is_universal() => Role::Universal,
        RegionKind::Placeholder => Role::Placeholder,
        _ if is_member => Role::Member,
        _ => Role::Variable,
    }
}

fn edges(scene: &Scene<'_>, kind: GraphKind, failing: &[Step], node_of: impl Fn(Region) -> Region) -> Edges {
    let (problem, mut edges) = (scene.problem, Edges::new());
    let steps = problem.regions().flat_map(|it| scene.solution.steps(it)).map(|it| (it, false));
    for (step, is_failing) in steps.chain(failing.iter().map(|&it| (it, true))) {
        let (edge_kind, label) = match step.cause {
            Cause::Outlives(id) => (EdgeKind::Stated, label(problem.origin(id))),
            Cause::Member(_) => (EdgeKind::Choice, Some("choice".to_owned())),
            Cause::Universe => (EdgeKind::Derived, Some("universe".to_owned())),
            _ => (EdgeKind::Derived, None),
        };
        let (from, to) = (node_of(step.longer), node_of(step.shorter));
        if kind == GraphKind::Constraints {
            let edge = edges.entry((from, to, edge_kind)).or_default();
            edge.0.extend(label);
            edge.1 |= is_failing;
        } else if from != to {
            edges.entry((from, to, EdgeKind::Stated)).or_default().1 |= is_failing;
        }
    }
    for (id, member) in problem.members().filter(|_| kind == GraphKind::Constraints) {
        for &choice in member.choices.iter().filter(|&&it| Some(it) != scene.solution.decision(id).choice()) {
            edges.entry((member.region, choice, EdgeKind::Rejected)).or_default().0.insert("not taken".to_owned());
        }
    }
    edges
}

fn label(origin: region_ir::Origin<'_>) -> Option<String> {
    use region_ir::Category::{Boring, Signature};
    let category = origin.category.filter(|it| !matches!(it, Boring | Signature)).map(|it| it.name());
    Some(category.into_iter().chain(origin.reason).collect::<Vec<_>>().join(": ")).filter(|it| !it.is_empty())
}

/// The nodes within `depth` edges of the centres, in either direction.
fn surroundings(edges: &Edges, centres: impl Iterator<Item = Region>, depth: usize) -> BTreeSet<Region> {
    let mut neighbours = FxHashMap::<Region, Vec<Region>>::default();
    for (a, b) in edges.keys().flat_map(|it| [(it.0, it.1), (it.1, it.0)]) {
        neighbours.entry(a).or_default().push(b);
    }
    let mut shown: BTreeSet<Region> = centres.collect();
    let mut rim = Vec::from_iter(shown.iter().copied());
    for _ in 0..depth.min(neighbours.len()) {
        rim =
            rim.iter().filter_map(|it| neighbours.get(it)).flatten().copied().filter(|&it| shown.insert(it)).collect();
    }
    shown
}

fn lines(scene: &Scene<'_>, kind: GraphKind, regions: &[Region], bounds: &[Bounds]) -> Vec<String> {
    let (problem, solution, first) = (scene.problem, scene.solution, regions[0]);
    let names = values::abridged(regions.iter().map(|&it| values::labelled(problem, it)), MOST_LISTED);
    let detail = match kind {
        GraphKind::Constraints if problem.universe(first) != Default::default() => {
            Some(format!("in {}", problem.universe(first)))
        }
        GraphKind::Constraints => scene
            .home_of(first)
            .filter(|_| problem.label(first).is_none())
            .map(|_| scene.region(first).replace('`', "")),
        GraphKind::Sccs => Some(format!("{{{}}}", values::abridged(values::parts(solution, first), MOST_LISTED))),
        GraphKind::Reverse => {
            let mut bounds = bounds[first.index()].into_iter().flatten().map(|it| problem.region_name(it));
            let listed = bounds.by_ref().take(MOST_LISTED).collect::<Vec<_>>().join(", ");
            Some(format!("outlived by {listed}{}", if bounds.next().is_some() { ", …" } else { "" }))
        }
    };
    [names].into_iter().chain(detail).collect()
}
