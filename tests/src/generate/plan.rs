//! A problem as plain lists, which proptest can shrink and a test can rearrange.

use std::fmt;
use std::ops::Range;

use proptest::collection::vec;
use proptest::prelude::*;
use region_ir::formats::notation;
use region_ir::{
    BodyKind, Bound, LoanFacts, Part, Point, PointRun, PointSet, Problem, ProblemBuilder, Region, Universe,
    VariableFacts,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Static,
    Local,
    /// Local, unless the body is a closure.
    External,
    Placeholder(u32),
    Variable(u32),
}

impl Role {
    pub fn is_universal(self) -> bool {
        matches!(self, Role::Static | Role::Local | Role::External)
    }
}

/// Its regions are indices into `roles`. Region `n` is called `'n`, wherever it is declared.
#[derive(Clone)]
pub struct Plan {
    pub kind: BodyKind,
    pub roles: Vec<Role>,
    /// The order in which the regions after `'static` are declared.
    pub order: Vec<usize>,
    /// Unused regions before each one, which push the indices past what fits in a word.
    pub padding: usize,
    pub points: u32,
    pub live: Vec<(Region, PointSet)>,
    pub known: Vec<(Region, Region)>,
    pub outlives: Vec<(Region, Region)>,
    pub members: Vec<(Region, Vec<Region>)>,
    pub type_tests: Vec<(Region, Bound)>,
    pub edges: Vec<(Point, Point)>,
    pub variables: Vec<VariableFacts>,
    pub loans: Vec<LoanFacts>,
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{}", notation::write(&self.build()))
    }
}

impl Plan {
    pub fn build(&self) -> Problem {
        self.build_as("generated")
    }

    pub fn build_as(&self, name: &str) -> Problem {
        let mut body = ProblemBuilder::new(name, self.kind);
        let mut regions = vec![Region::STATIC; self.roles.len()];
        for &index in &self.order {
            (0..self.padding).for_each(|_| _ = body.variable());
            regions[index] = match self.roles[index] {
                Role::Placeholder(universe) => body.placeholder(Universe::new(universe)),
                Role::Variable(universe) => body.variable_in(Universe::new(universe)),
                Role::External if self.kind == BodyKind::Closure => body.external(""),
                _ => body.universal(""),
            };
            body.name(regions[index], &format!("'{index}"));
        }
        let region = |it: &Region| regions[it.index()];
        let all = |list: &[Region]| list.iter().map(region).collect::<Vec<_>>();
        body.statements(0, 0..=self.points - 1);
        self.live.iter().for_each(|(it, points)| points.runs().for_each(|run| body.live(region(it), run)));
        self.known.iter().for_each(|(a, b)| body.known(region(a), region(b)));
        self.outlives.iter().for_each(|(a, b)| _ = body.outlives(region(a), region(b)));
        self.members.iter().for_each(|(it, choices)| _ = body.member(region(it), all(choices)));
        for (index, (it, bound)) in self.type_tests.iter().enumerate() {
            body.type_test(format!("T{}", index % 2), region(it), bound.map_regions(&|it| region(&it)));
        }
        self.edges.iter().for_each(|&(from, to)| body.edge(from, to));
        for (index, mut it) in self.variables.iter().cloned().enumerate() {
            (it.name, it.use_regions, it.drop_regions) =
                (format!("x{index}"), all(&it.use_regions), all(&it.drop_regions));
            body.program_variable(it);
        }
        for (index, mut it) in self.loans.iter().cloned().enumerate() {
            (it.name, it.region) = (format!("L{index}"), region(&it.region));
            body.loan(it);
        }
        body.build().unwrap()
    }
}

fn region(indices: Range<usize>) -> impl Strategy<Value = Region> + Clone {
    indices.prop_map(Region::new)
}

fn point(count: u32) -> impl Strategy<Value = Point> + Clone {
    (0..count).prop_map(Point::from_raw)
}

fn few_points(count: u32) -> impl Strategy<Value = PointSet> + Clone {
    vec(point(count), 0..3).prop_map(PointSet::from_iter)
}

/// A stretch, or every second or third point of one.
fn stretch(count: u32) -> impl Strategy<Value = PointSet> {
    (0..count, 0..count, 1..4usize)
        .prop_map(|(a, b, step)| PointRun::from_indices(a.min(b)..a.max(b) + 1).points().step_by(step).collect())
}

fn bound(regions: usize) -> impl Strategy<Value = Bound> {
    let leaf = prop_oneof![5 => region(0..regions).prop_map(Bound::Region), 1 => Just(Bound::Empty)];
    leaf.prop_recursive(2, 6, 3, |part| {
        prop_oneof![vec(part.clone(), 0..3).prop_map(Bound::Any), vec(part, 0..3).prop_map(Bound::All)]
    })
}

fn variable(regions: Range<usize>, points: u32) -> impl Strategy<Value = VariableFacts> {
    let (list, set) = (vec(region(regions), 0..3), few_points(points));
    let parts = vec((set.clone(), set.clone()).prop_map(|it| Part::new(it.0, it.1)), 0..3);
    (list.clone(), list, set.clone(), set.clone(), set, parts).prop_map(|facts| {
        let mut it = VariableFacts::new("");
        (it.use_regions, it.drop_regions, it.defined, it.used, it.dropped, it.parts) = facts;
        it
    })
}

fn loan(regions: Range<usize>, points: u32) -> impl Strategy<Value = LoanFacts> {
    (region(regions), point(points), few_points(points), few_points(points)).prop_map(
        |(region, at, killed, invalidated)| {
            let mut it = LoanFacts::new("", region, at);
            (it.killed, it.invalidated) = (killed, invalidated);
            it
        },
    )
}

/// `universals` counts `'static` too. Most constraints are between the other regions.
fn plan(universals: usize, others: Vec<Role>, points: u32, members: Range<usize>) -> impl Strategy<Value = Plan> {
    let count = universals + others.len();
    let (universal, other) = (region(0..universals), region(universals..count));
    let end = prop_oneof![4 => other.clone(), 1 => universal.clone()];
    let choice = prop_oneof![12 => universal.clone(), 1 => other.clone()];
    let constraints = (
        vec((other, stretch(points)), 0..count / 2 + 1),
        vec((region(1..universals), universal), 0..universals + 1),
        vec((end.clone(), end.clone()), 0..count + others.len() / 2),
        vec((end.clone(), vec(choice, 1..5)), members),
        prop_oneof![2 => Just(Vec::new()), 1 => vec((end, bound(count)), 0..3)],
    );
    let kind = prop_oneof![3 => Just(BodyKind::Function), 1 => Just(BodyKind::Closure)];
    let roles = vec(prop_oneof![Just(Role::Local), Just(Role::External)], universals - 1);
    let padding = prop_oneof![4 => Just(0), 1 => Just(20)];
    (kind, roles, padding, constraints).prop_map(move |(kind, roles, padding, constraints)| {
        let (live, known, outlives, members, type_tests) = constraints;
        let roles = [&[Role::Static], &roles[..], &others].concat();
        let (order, edges, variables, loans) = ((1..count).collect(), Vec::new(), Vec::new(), Vec::new());
        Plan {
            kind,
            roles,
            order,
            padding,
            points,
            live,
            known,
            outlives,
            members,
            type_tests,
            edges,
            variables,
            loans,
        }
    })
}

/// A straight line of points with a few gaps and jumps, and variables and loans on it.
fn with_flow(plan: Plan) -> impl Strategy<Value = Plan> {
    let (regions, points) = (1..plan.roles.len(), plan.points);
    let jumps = vec((point(points), point(points)), 0..4);
    let facts = (vec(variable(regions.clone(), points), 0..4), vec(loan(regions, points), 0..4));
    (few_points(points), jumps, facts).prop_map(move |(gaps, jumps, (variables, loans))| {
        let line = (1..points).map(Point::from_raw).filter(|&it| !gaps.contains(it)).map(|it| (it - 1, it));
        Plan { edges: line.chain(jumps).collect(), variables, loans, ..plan.clone() }
    })
}

/// A problem with any of the features.
pub fn anything() -> impl Strategy<Value = Plan> {
    let higher = prop_oneof![3 => (0..3u32).prop_map(Role::Variable), 1 => (1..3u32).prop_map(Role::Placeholder)];
    let others = prop_oneof![vec(Just(Role::Variable(0)), 1..12), vec(higher, 1..12)];
    let points = prop_oneof![3 => 1..16u32, 1 => 60..70u32, 1 => 200..700u32];
    let plain = (2..6usize, others, points, 1..5usize).prop_flat_map(|it| plan(it.0, it.1, it.2, 0..it.3));
    plain.prop_flat_map(|it| prop_oneof![2 => Just(it.clone()), 1 => with_flow(it)])
}

/// A small problem in which member constraints decide the outcome.
pub fn with_members() -> impl Strategy<Value = Plan> {
    let role =
        prop_oneof![12 => Just(Role::Variable(0)), 2 => Just(Role::Variable(1)), 1 => Just(Role::Placeholder(1))];
    (3..6usize, vec(role, 1..6)).prop_flat_map(|(universals, others)| plan(universals, others, 2, 1..5))
}
