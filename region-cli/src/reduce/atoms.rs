//! A problem as its smallest statements.

use region_infer::RegionError;
use region_ir::{
    Element, Loan, MemberId, Outlives, OutlivesId, Point, PointRun, PointSet, Problem, Region, TypeTestId, Variable,
};
use rustc_hash::FxHashMap;

use super::Goal;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Atom {
    Known(Outlives),
    Live(Region, PointRun),
    Outlives(OutlivesId),
    Member(MemberId),
    TypeTest(TypeTestId),
    Edge(Point, Point),
    Uses(Variable, Region),
    Drops(Variable, Region),
    Event(Variable, Event, PointRun),
    Loan(Loan),
    Killed(Loan, PointRun),
    Invalidated(Loan, PointRun),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Event {
    Defined,
    Used,
    Dropped,
    /// Of the part with this index.
    Assigned(usize),
    Moved(usize),
}

/// What a statement is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    Region(Region),
    Points(PointRun),
}

pub fn all(problem: &Problem) -> Vec<Atom> {
    // One run for each name in the notation.
    let split = |run: PointRun| {
        let mut start = run.indices().start;
        problem.points().spell(run).map(move |name| {
            let length =
                if let region_ir::PointName::Statements { first, last, .. } = name { last - first + 1 } else { 1 };
            start += length;
            PointRun::from_indices(start - length..start)
        })
    };
    let runs = |set: &PointSet| set.runs().flat_map(split).collect::<Vec<_>>().into_iter();
    let mut seen = rustc_hash::FxHashSet::default();
    let mut atoms: Vec<Atom> = problem.known().filter(|&it| seen.insert(it)).map(Atom::Known).collect();
    atoms.extend(
        problem.regions().flat_map(|region| problem.live(region).flat_map(split).map(move |it| Atom::Live(region, it))),
    );
    atoms.extend((0..problem.outlives().len()).map(|it| Atom::Outlives(OutlivesId::new(it))));
    atoms.extend(problem.members().map(|it| Atom::Member(it.0)));
    atoms.extend(problem.type_tests().map(|it| Atom::TypeTest(it.0)));
    let Some(flow) = problem.flow() else { return atoms };
    atoms.extend(flow.edges().map(|(from, to)| Atom::Edge(from, to)));
    for (id, it) in flow.variables() {
        atoms.extend(it.use_regions.iter().map(|&region| Atom::Uses(id, region)));
        atoms.extend(it.drop_regions.iter().map(|&region| Atom::Drops(id, region)));
        let parts = it
            .parts
            .iter()
            .enumerate()
            .flat_map(|(index, it)| [(Event::Assigned(index), &it.assigned), (Event::Moved(index), &it.moved)]);
        for (event, set) in [(Event::Defined, &it.defined), (Event::Used, &it.used), (Event::Dropped, &it.dropped)]
            .into_iter()
            .chain(parts)
        {
            atoms.extend(runs(set).map(|run| Atom::Event(id, event, run)));
        }
    }
    for (id, it) in flow.loans() {
        atoms.push(Atom::Loan(id));
        atoms.extend(runs(&it.killed).map(|run| Atom::Killed(id, run)));
        atoms.extend(runs(&it.invalidated).map(|run| Atom::Invalidated(id, run)));
    }
    atoms
}

impl Atom {
    pub fn is_link(self) -> bool {
        matches!(self, Atom::Outlives(_) | Atom::Edge(..))
    }

    /// For a link, its tail and then its head.
    pub fn nodes(self, problem: &Problem) -> Vec<Node> {
        let point = |it: Point| Node::Points(it.into());
        let pair = |it: Outlives| vec![Node::Region(it.longer), Node::Region(it.shorter)];
        match self {
            Atom::Known(it) => pair(it),
            Atom::Outlives(id) => pair(problem.constraint(id)),
            Atom::Edge(from, to) => vec![point(from), point(to)],
            Atom::Live(region, run) => vec![Node::Region(region), Node::Points(run)],
            Atom::Member(id) => problem
                .member(id)
                .choices
                .iter()
                .chain([&problem.member(id).region])
                .map(|&it| Node::Region(it))
                .collect(),
            Atom::TypeTest(id) => {
                problem.type_test(id).bound.regions().chain([problem.type_test(id).region]).map(Node::Region).collect()
            }
            Atom::Uses(_, region) | Atom::Drops(_, region) => vec![Node::Region(region)],
            Atom::Event(.., run) | Atom::Killed(_, run) | Atom::Invalidated(_, run) => vec![Node::Points(run)],
            Atom::Loan(id) => problem
                .flow()
                .map(|it| it.loan(id))
                .map_or(Vec::new(), |it| vec![Node::Region(it.region), point(it.issued)]),
        }
    }
}

impl Goal {
    /// The regions and points that must stay declared.
    pub fn nodes(self) -> Vec<Node> {
        let node = |element| match element {
            Element::Point(point) => Node::Points(point.into()),
            Element::End(region) | Element::Placeholder(region) => Node::Region(region),
        };
        match self {
            Goal::Holds(region, element) => vec![Node::Region(region), node(element)],
            Goal::Fails(RegionError::Universal { longer, shorter }) => {
                vec![Node::Region(longer), Node::Region(shorter)]
            }
            Goal::Fails(RegionError::Placeholder { placeholder, .. }) => vec![Node::Region(placeholder)],
            Goal::Fails(RegionError::Loan { point, .. }) => vec![node(Element::Point(point))],
            Goal::Fails(_) => Vec::new(),
        }
    }
}

/// The atoms in groups that stand or fall together. Two links do if one leads into and the other
/// out of something that nothing else is about: without either, the other leads nowhere.
pub fn pieces(problem: &Problem, atoms: &[Atom], goal: Goal) -> Vec<Vec<Atom>> {
    let mut ends = FxHashMap::<Node, [Vec<usize>; 2]>::default();
    let (mut busy_regions, mut busy_points) = (vec![false; problem.region_count()], Vec::new());
    for (index, atom) in atoms.iter().enumerate().filter(|it| it.1.is_link()) {
        atom.nodes(problem)
            .into_iter()
            .enumerate()
            .for_each(|(side, node)| ends.entry(node).or_default()[side].push(index));
    }
    for node in atoms.iter().filter(|it| !it.is_link()).flat_map(|it| it.nodes(problem)).chain(goal.nodes()) {
        match node {
            Node::Region(region) => busy_regions[region.index()] = true,
            Node::Points(run) => busy_points.push(run),
        }
    }
    let busy_points = PointSet::from_iter(busy_points);
    let is_plain = |node, incoming: Atom| match (node, incoming) {
        // A dead end in another universe still counts for the rule of universes.
        (Node::Region(it), Atom::Outlives(id)) => {
            let is_level = problem.universe(it) == problem.universe(problem.constraint(id).longer);
            !busy_regions[it.index()] && problem.kind(it) == region_ir::RegionKind::Variable && is_level
        }
        (Node::Points(run), _) => !busy_points.contains(run.first()),
        _ => false,
    };
    let (mut next, mut is_follower) = (vec![None; atoms.len()], vec![false; atoms.len()]);
    for (&node, [outgoing, incoming]) in &ends {
        if let ([out], [into]) = (&outgoing[..], &incoming[..])
            && is_plain(node, atoms[*into])
        {
            (next[*into], is_follower[*out]) = (Some(*out), true);
        }
    }
    // Paths first; what is left of the followers then lies on closed rings.
    let (mut pieces, mut is_taken) = (Vec::new(), vec![false; atoms.len()]);
    for first in (0..atoms.len()).filter(|&it| !is_follower[it]).chain(0..atoms.len()) {
        let path = std::iter::successors(Some(first), |&it| next[it]);
        let piece: Vec<Atom> =
            path.take_while(|&it| !std::mem::replace(&mut is_taken[it], true)).map(|it| atoms[it]).collect();
        pieces.extend(Some(piece).filter(|it| !it.is_empty()));
    }
    pieces
}
