//! Liveness and rule 9, point by point.

use region_ir::{Point, PointSet, Problem};
use rustc_hash::FxHashSet;

use super::ClaimedValue;
use crate::RegionError;

struct Edges(Vec<Vec<Point>>);

impl Edges {
    fn new(problem: &Problem, edges: impl Iterator<Item = (Point, Point)>) -> Self {
        let mut lists = vec![Vec::new(); problem.points().count()];
        edges.for_each(|(from, to)| lists[from.index()].push(to));
        Edges(lists)
    }

    /// The `seeds`, and what they lead to by the edges that `passes` accepts.
    fn closure(&self, seeds: impl Iterator<Item = Point>, passes: impl Fn(Point, Point) -> bool) -> PointSet {
        let mut stack = Vec::from_iter(seeds);
        let mut seen = FxHashSet::from_iter(stack.iter().copied());
        while let Some(from) = stack.pop() {
            stack.extend(self.0[from.index()].iter().filter(|&&to| passes(from, to) && seen.insert(to)));
        }
        seen.into_iter().collect()
    }
}

pub(super) fn add_liveness(problem: &Problem, starts: &mut [ClaimedValue]) {
    let Some(flow) = problem.flow() else { return };
    let forward = Edges::new(problem, flow.edges());
    let backward = Edges::new(problem, flow.edges().map(|(from, to)| (to, from)));
    for (_, it) in flow.variables() {
        let parts =
            it.parts.iter().map(|part| forward.closure(part.assigned.points(), |_, to| !part.moved.contains(to)));
        let parts: Vec<PointSet> = parts.collect();
        let initialised = |point| parts.is_empty() || parts.iter().any(|part| part.contains(point));
        let counts =
            |point: &Point| parts.is_empty() || backward.0[point.index()].iter().any(|&before| initialised(before));
        let by_use = backward.closure(it.used.points(), |_, to| !it.defined.contains(to));
        let by_drop =
            backward.closure(it.dropped.points().filter(counts), |_, to| !it.defined.contains(to) && initialised(to));
        for (regions, live) in [(&it.use_regions, by_use), (&it.drop_regions, by_drop)] {
            regions.iter().for_each(|region| starts[region.index()].points.extend(live.runs()));
        }
    }
}

pub(super) fn loan_errors(problem: &Problem, values: &[ClaimedValue]) -> Vec<RegionError> {
    let Some(flow) = problem.flow() else { return Vec::new() };
    let (forward, mut errors) = (Edges::new(problem, flow.edges()), Vec::new());
    for (loan, it) in flow.loans() {
        let passes = |from, to| !it.killed.contains(from) && values[it.region.index()].points.contains(to);
        let first = forward.0[it.issued.index()].iter().copied().filter(|&to| passes(it.issued, to));
        let scope = forward.closure(first, passes);
        errors.extend(
            scope.points().filter(|&at| it.invalidated.contains(at)).map(|point| RegionError::Loan { loan, point }),
        );
    }
    errors
}
