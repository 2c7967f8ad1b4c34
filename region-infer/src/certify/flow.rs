//! Liveness, loans and moves, point by point and node by node.

use region_ir::{Flow, LoanFacts, MovePathFacts, Outlives, Point, PointSet, Problem, Region, Variance};
use rustc_hash::FxHashSet;

use super::claim::{Claim, ClaimedValue};
use crate::findings::outcome::{LoanRule, RegionError};

/// For each point, its neighbours in one direction.
struct Neighbours(Vec<Vec<Point>>);

impl Neighbours {
    fn forward_and_backward(problem: &Problem, flow: &Flow) -> (Self, Self) {
        let mut successors = vec![Vec::new(); problem.points().count()];
        let mut predecessors = successors.clone();
        for (from, to) in flow.edges() {
            successors[from.index()].push(to);
            predecessors[to.index()].push(from);
        }
        (Neighbours(successors), Neighbours(predecessors))
    }

    fn of(&self, point: Point) -> impl Iterator<Item = Point> {
        self.0[point.index()].iter().copied()
    }

    /// The `seeds`, and what they lead to by the edges that `passes` accepts.
    fn closure(&self, seeds: impl Iterator<Item = Point>, passes: impl Fn(Point, Point) -> bool) -> PointSet {
        let mut stack = Vec::from_iter(seeds);
        let mut seen = FxHashSet::from_iter(stack.iter().copied());
        while let Some(from) = stack.pop() {
            for to in self.of(from) {
                if passes(from, to) && seen.insert(to) {
                    stack.push(to);
                }
            }
        }
        seen.into_iter().collect()
    }
}

pub(super) fn add_liveness(problem: &Problem, starts: &mut [ClaimedValue]) {
    let Some(flow) = problem.flow() else { return };
    let (forward, backward) = Neighbours::forward_and_backward(problem, flow);
    for (_, variable) in flow.variables() {
        let parts =
            variable.parts.iter().map(|part| forward.closure(part.assigned.points(), |_, to| !part.moved.contains(to)));
        let parts: Vec<PointSet> = parts.collect();
        let is_initialised = |point| parts.is_empty() || parts.iter().any(|part| part.contains(point));
        let drops =
            variable.dropped.points().filter(|&point| parts.is_empty() || backward.of(point).any(is_initialised));
        let by_use = backward.closure(variable.used.points(), |_, to| !variable.defined.contains(to));
        let by_drop = backward.closure(drops, |_, to| !variable.defined.contains(to) && is_initialised(to));
        for (regions, live) in [(&variable.use_regions, by_use), (&variable.drop_regions, by_drop)] {
            for region in regions {
                starts[region.index()].points.extend(live.runs());
            }
        }
    }
}

/// What the loans and moves are judged by.
pub(super) struct FlowCheck<'a> {
    problem: &'a Problem,
    flow: &'a Flow,
    forward: Neighbours,
    backward: Neighbours,
}

impl<'a> FlowCheck<'a> {
    pub(super) fn new(problem: &'a Problem) -> Option<Self> {
        let flow = problem.flow()?;
        let (forward, backward) = Neighbours::forward_and_backward(problem, flow);
        Some(FlowCheck { problem, flow, forward, backward })
    }

    /// `starts` are where each region is live, and `derived` the edges that the rules add to the problem's own.
    pub(super) fn loan_errors(&self, claim: &Claim, starts: &[ClaimedValue], derived: &[Outlives]) -> Vec<RegionError> {
        let mut constraints = vec![Vec::new(); self.problem.region_count()];
        if claim.loan_rule == LoanRule::Alpha {
            let stated = self
                .problem
                .outlives()
                .enumerate()
                .map(|(index, outlives)| (outlives, self.problem.origin(index.into()).point));
            for (outlives, point) in stated.chain(derived.iter().map(|&outlives| (outlives, None))) {
                constraints[outlives.longer.index()].push((outlives.shorter, point));
            }
        }
        let mut errors = Vec::new();
        for (loan, facts) in self.flow.loans().filter(|(_, facts)| !facts.invalidated.is_empty()) {
            let live = match claim.loan_rule {
                LoanRule::Nll => &claim.values[facts.region.index()].points,
                LoanRule::Alpha => &self.live_by_alpha(facts, starts, &constraints),
            };
            let passes = |from, to| !facts.killed.contains(from) && live.contains(to);
            let scope =
                self.forward.closure(self.forward.of(facts.issued).filter(|&to| passes(facts.issued, to)), passes);
            errors.extend(
                scope
                    .points()
                    .filter(|&point| facts.invalidated.contains(point))
                    .map(|point| RegionError::Loan { loan, point }),
            );
        }
        errors
    }

    fn live_by_alpha(
        &self,
        loan: &LoanFacts,
        starts: &[ClaimedValue],
        constraints: &[Vec<(Region, Option<Point>)>],
    ) -> PointSet {
        let is_live = |region: Region, point| starts[region.index()].points.contains(point);
        let mut stack = vec![(loan.region, loan.issued)];
        let mut seen = FxHashSet::default();
        while let Some((region, point)) = stack.pop() {
            if !seen.insert((region, point)) {
                continue;
            }
            for &(shorter, holds_at) in &constraints[region.index()] {
                if holds_at.is_none_or(|holds_at| holds_at == point) {
                    stack.push((shorter, point));
                }
            }
            let is_universal = self.problem.kind(region).is_universal();
            if is_universal || self.problem.variance(region) != Variance::Contravariant {
                stack.extend(self.forward.of(point).filter(|&next| is_live(region, next)).map(|next| (region, next)));
            }
            if !is_universal && self.problem.variance(region) != Variance::Covariant && is_live(region, point) {
                stack.extend(self.backward.of(point).map(|previous| (region, previous)));
            }
        }
        seen.into_iter().filter(|&(region, point)| is_live(region, point)).map(|(_, point)| point).collect()
    }

    pub(super) fn move_errors(&self) -> Vec<RegionError> {
        let mut errors = Vec::new();
        for (path, facts) in self.flow.move_paths() {
            let lineage: Vec<&MovePathFacts> =
                std::iter::successors(Some(facts), |facts| Some(self.flow.move_path(facts.parent?))).collect();
            let moves = lineage.iter().flat_map(|facts| facts.moved.points());
            let uninitialised =
                self.forward.closure(moves, |_, to| !lineage.iter().any(|facts| facts.assigned.contains(to)));
            for point in lineage.iter().flat_map(|facts| facts.accessed.points()) {
                if self.backward.of(point).any(|before| uninitialised.contains(before)) {
                    errors.push(RegionError::Move { path, point });
                }
            }
        }
        errors
    }
}
