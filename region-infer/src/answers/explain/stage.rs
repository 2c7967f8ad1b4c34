//! The constraint graph at one stage of solving, and the search for a chain in it.
//!
//! Solving adds edges: first for universes, then for member choices. An explanation may use only those that
//! were there when the thing that it explains was decided.

use region_graph::{ConstraintGraph, Edge};
use region_ir::{MemberId, OutlivesId, Problem, Region, RegionKind, Universe};

use super::chain::{Chain, Reason};
use super::rank::interest;
use crate::findings::step::{Cause, Step};
use crate::solution::Solution;

#[derive(Clone, Copy)]
pub(super) struct Stage<'s> {
    problem: &'s Problem,
    graph: &'s ConstraintGraph,
    /// The edges after the problem's own. Any later ones in the graph are not to be used.
    added: &'s [Step],
}

impl Solution<'_> {
    pub(super) fn final_stage(&self) -> Stage<'_> {
        Stage { problem: self.problem, graph: self.sccs().graph(), added: &self.tables.values.added }
    }

    /// The graph as it was when `member` was applied, or after all were.
    pub(super) fn member_stage(&self, member: Option<MemberId>) -> Stage<'_> {
        let Some(history) = &self.tables.pick_history else { return self.final_stage() };
        let graph = history.graph.get_or_init(|| {
            let mut graph = ConstraintGraph::new(self.problem);
            for step in &history.added {
                graph.add(step.longer, step.shorter);
            }
            graph
        });
        let added_count = match member {
            Some(member) => history.added_before[member],
            None => history.added.len(),
        };
        Stage { problem: self.problem, graph, added: &history.added[..added_count] }
    }
}

impl Stage<'_> {
    /// Without the edges from members to their picks.
    pub(super) fn before_picks(self) -> Self {
        let universe_edge_count = self.added.partition_point(|step| step.cause == Cause::Universe);
        Stage { added: &self.added[..universe_edge_count], ..self }
    }

    /// What `edge` stands for, or `None` if it belongs to a later stage.
    pub(super) fn cause(self, edge: Edge) -> Option<Cause> {
        let stated_count = self.problem.outlives().len();
        if edge.index() < stated_count {
            return Some(Cause::Outlives(OutlivesId::new(edge.index())));
        }
        Some(self.added.get(edge.index() - stated_count)?.cause)
    }

    /// A shortest chain to a region for which there is a `reason`.
    pub(super) fn chain(self, from: Region, reason: impl Fn(Region) -> Option<Reason>) -> Option<Chain> {
        self.chain_over(from, |_| true, reason)
    }

    pub(super) fn between(self, from: Region, to: Region, reason: Reason) -> Option<Chain> {
        self.chain(from, |region| (region == to).then_some(reason))
    }

    /// Like [`Self::chain`], but only over the edges whose cause `is_usable`.
    fn chain_over(
        self,
        from: Region,
        is_usable: impl Fn(Cause) -> bool,
        reason: impl Fn(Region) -> Option<Reason>,
    ) -> Option<Chain> {
        let usable_cause = |edge| self.cause(edge).filter(|&cause| is_usable(cause));
        let hops =
            self.graph.shortest_path(from, |region| reason(region).is_some(), |edge| usable_cause(edge).is_some())?;
        let mut steps = Vec::with_capacity(hops.len());
        for hop in &hops {
            // Of parallel edges, take the one that tells most. On a tie the last wins, which is the oldest.
            let parallel = self.graph.successors(hop.longer).filter(|&(_, shorter)| shorter == hop.shorter);
            let causes = parallel.filter_map(|(edge, _)| usable_cause(edge));
            let cause = causes.max_by_key(|&cause| interest(self.problem, cause)).unwrap_or(Cause::Static);
            steps.push(Step { longer: hop.longer, shorter: hop.shorter, cause });
        }
        let to = hops.last().map_or(from, |hop| hop.shorter);
        Some(Chain { from, steps, to, reason: reason(to)? })
    }

    /// The chains from `region` to a placeholder, and to a region that cannot name it. They use no edge that the
    /// rule of universes has added, since that rule looks at the graph without them.
    pub(super) fn universe(self, region: Region) -> Option<[Chain; 2]> {
        let problem = self.problem;
        let is_usable = |cause| cause != Cause::Universe;
        let is_placeholder = |region| problem.kind(region) == RegionKind::Placeholder;

        // A search without a goal visits all that the region reaches.
        let mut highest = Universe::ROOT;
        let visit = |reached| {
            if is_placeholder(reached) {
                highest = highest.max(problem.universe(reached));
            }
            false
        };
        self.graph.shortest_path(region, visit, |edge| self.cause(edge).is_some_and(is_usable));

        let is_too_low = |reached| problem.universe(reached) < highest;
        let to_low =
            self.chain_over(region, is_usable, |reached| is_too_low(reached).then_some(Reason::LowUniverse))?;
        let is_too_high = |reached| is_placeholder(reached) && problem.universe(reached) > problem.universe(to_low.to);
        let to_placeholder =
            self.chain_over(region, is_usable, |reached| is_too_high(reached).then_some(Reason::Placeholder))?;
        Some([to_placeholder, to_low])
    }
}
