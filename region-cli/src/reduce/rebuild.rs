//! Some statements of a problem as a problem of their own, with only the regions and points that they mention.

use std::collections::BTreeMap;

use region_infer::{RegionError, Solver};
use region_ir::{
    BuildError, Element, LoanFacts, Point, PointName, PointRun, PointSet, Problem, ProblemBuilder, Region, RegionKind,
    VariableFacts,
};
use rustc_hash::FxHashMap;

use super::Goal;
use super::atoms::{Atom, Event, Node};

pub struct Part {
    pub problem: Problem,
    /// The goal in the part's own indices; `None` if what it is about is gone.
    goal: Option<Goal>,
}

/// From the indices of the whole to those of the part.
struct Mapping {
    regions: FxHashMap<Region, Region>,
    /// The first point of each kept run, and what it becomes.
    starts: Vec<(Point, Point)>,
}

impl Mapping {
    fn declare(whole: &Problem, nodes: impl Iterator<Item = Node>, part: &mut ProblemBuilder) -> Self {
        let (mut regions, mut runs) = (vec![Region::STATIC], Vec::new());
        for node in nodes {
            match node {
                Node::Region(region) => regions.push(region),
                Node::Points(run) => runs.push(run),
            }
        }
        regions.sort_unstable();
        regions.dedup();
        let mut mapping = Mapping { regions: FxHashMap::default(), starts: Vec::new() };
        for old in regions {
            let new = match whole.kind(old) {
                RegionKind::Static => Region::STATIC,
                RegionKind::External => part.external(""),
                RegionKind::Local => part.universal(""),
                RegionKind::Placeholder => part.placeholder(whole.universe(old)),
                _ => part.variable_in(whole.universe(old)),
            };
            part.name(new, &whole.region_name(old));
            whole.label(old).into_iter().for_each(|label| part.label(new, label));
            mapping.regions.insert(old, new);
        }
        for run in PointSet::from_iter(runs).runs() {
            mapping.starts.push((run.first(), Point::new(part.points().count())));
            for name in whole.points().spell(run) {
                match name {
                    PointName::Named(name) => _ = part.point(name),
                    PointName::Statements { block, first, last } => _ = part.statements(block, first..=last),
                }
            }
        }
        mapping
    }

    fn region(&self, region: Region) -> Region {
        self.regions[&region]
    }

    fn point(&self, point: Point) -> Point {
        let (old, new) = self.starts[self.starts.partition_point(|it| it.0 <= point) - 1];
        new + (point.index() - old.index())
    }

    fn run(&self, run: PointRun) -> PointRun {
        let first = self.point(run.first());
        PointRun::new(first, first + (run.indices().len() - 1))
    }

    fn element(&self, element: Element) -> Element {
        match element {
            Element::Point(point) => Element::Point(self.point(point)),
            Element::End(region) => Element::End(self.region(region)),
            Element::Placeholder(region) => Element::Placeholder(self.region(region)),
        }
    }
}

impl Part {
    /// Of a constraint's origin, the point is dropped: it would keep a point declared that nothing needs.
    pub fn new(whole: &Problem, atoms: &[Atom], goal: Goal) -> Result<Self, BuildError> {
        let mut part = ProblemBuilder::new(whole.name(), whole.body_kind());
        let map = Mapping::declare(whole, atoms.iter().flat_map(|it| it.nodes(whole)).chain(goal.nodes()), &mut part);
        let (mut variables, mut loans) = (BTreeMap::new(), BTreeMap::new());
        let mut mapped = match goal {
            Goal::Holds(region, element) => Some(Goal::Holds(map.region(region), map.element(element))),
            Goal::Fails(RegionError::Universal { longer, shorter }) => {
                Some(Goal::Fails(RegionError::Universal { longer: map.region(longer), shorter: map.region(shorter) }))
            }
            Goal::Fails(RegionError::Placeholder { placeholder, element }) => {
                Some(Goal::Fails(RegionError::Placeholder { placeholder: map.region(placeholder), element }))
            }
            Goal::Fails(_) => None,
        };
        let mut translate = |old: RegionError, new: RegionError| {
            if matches!(goal, Goal::Fails(error) if error == old) {
                mapped = Some(Goal::Fails(new));
            }
        };
        for &atom in atoms {
            match (atom, whole.flow()) {
                (Atom::Known(it), _) => part.known(map.region(it.longer), map.region(it.shorter)),
                (Atom::Live(region, run), _) => part.live(map.region(region), map.run(run)),
                (Atom::Outlives(id), _) => {
                    let (it, mut origin) = (whole.constraint(id), whole.origin(id));
                    origin.point = None;
                    part.outlives_from(map.region(it.longer), map.region(it.shorter), origin);
                }
                (Atom::Member(id), _) => {
                    let it = whole.member(id);
                    let new = part.member(map.region(it.region), it.choices.iter().map(|&it| map.region(it)));
                    translate(RegionError::Member(id), RegionError::Member(new));
                }
                (Atom::TypeTest(id), _) => {
                    let it = whole.type_test(id);
                    let new =
                        part.type_test(&it.subject, map.region(it.region), it.bound.map_regions(&|it| map.region(it)));
                    translate(RegionError::TypeTest(id), RegionError::TypeTest(new));
                }
                (Atom::Edge(from, to), _) => part.edge(map.point(from), map.point(to)),
                (Atom::Uses(id, _) | Atom::Drops(id, _) | Atom::Event(id, ..), Some(flow)) => {
                    add_to_variable(
                        variables.entry(id).or_insert_with(|| VariableFacts::new(&flow.variable(id).name)),
                        atom,
                        &map,
                    );
                }
                (Atom::Loan(id), Some(flow)) => {
                    let it = flow.loan(id);
                    loans.insert(id, LoanFacts::new(&it.name, map.region(it.region), map.point(it.issued)));
                }
                (Atom::Killed(id, run), _) => {
                    loans.get_mut(&id).into_iter().for_each(|it| it.killed.extend([map.run(run)]))
                }
                (Atom::Invalidated(id, run), _) => {
                    loans.get_mut(&id).into_iter().for_each(|it| it.invalidated.extend([map.run(run)]))
                }
                (_, None) => {}
            }
        }
        for mut variable in variables.into_values() {
            variable.parts.retain(|it| !it.assigned.is_empty() || !it.moved.is_empty());
            part.program_variable(variable);
        }
        for (old, facts) in loans {
            let new = part.loan(facts);
            if let Goal::Fails(RegionError::Loan { point, .. }) = goal {
                translate(
                    RegionError::Loan { loan: old, point },
                    RegionError::Loan { loan: new, point: map.point(point) },
                );
            }
        }
        Ok(Part { problem: part.build()?, goal: mapped })
    }

    pub fn meets_goal(&self, solver: &mut Solver) -> bool {
        let (Some(goal), Ok(solution)) = (self.goal, solver.solve(&self.problem)) else { return false };
        match goal {
            Goal::Holds(region, element) => solution.contains(region, element),
            // Which element a placeholder error names is a matter of order.
            Goal::Fails(RegionError::Placeholder { placeholder: wanted, .. }) => solution
                .errors()
                .any(|it| matches!(it, RegionError::Placeholder { placeholder, .. } if placeholder == wanted)),
            Goal::Fails(error) => solution.errors().any(|it| it == error),
        }
    }
}

fn add_to_variable(variable: &mut VariableFacts, atom: Atom, map: &Mapping) {
    match atom {
        Atom::Uses(_, region) => variable.use_regions.push(map.region(region)),
        Atom::Drops(_, region) => variable.drop_regions.push(map.region(region)),
        Atom::Event(_, event, run) => {
            if let Event::Assigned(index) | Event::Moved(index) = event {
                variable.parts.resize(variable.parts.len().max(index + 1), Default::default());
            }
            let set = match event {
                Event::Defined => &mut variable.defined,
                Event::Used => &mut variable.used,
                Event::Dropped => &mut variable.dropped,
                Event::Assigned(index) => &mut variable.parts[index].assigned,
                Event::Moved(index) => &mut variable.parts[index].moved,
            };
            set.extend([map.run(run)]);
        }
        _ => {}
    }
}
