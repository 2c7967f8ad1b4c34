//! Rule 1, the `known` relation: what may be assumed of universal regions.
//!
//! It is closed reflexively and transitively, and `'static` is known to outlive all. That is
//! reachability in a graph where `'static` has an edge to everything, so the SCC walk computes it.

use region_graph::{Fold, Folded, Sccs};
use region_ir::{Problem, Region};

use crate::sets::{Set, Sets, View};

#[derive(Clone, Debug, Default)]
pub(crate) struct Known {
    sccs: Sccs,
    outlived: Folded<Set>,
    pub(crate) sets: Sets,
}

impl Known {
    pub(crate) fn close(&mut self, problem: &Problem, budget: usize) {
        self.sets.reset(budget);
        let count = problem.universals().next_back().map_or(1, |last| last.index() + 1);
        let mut fold = Universals { problem, sets: &mut self.sets, of_static: Set::of(0..count as u32) };
        self.sccs.rebuild(|graph| graph.reset(count, problem.known()), &mut fold, &mut self.outlived);
    }

    /// The universal regions that the universal region `longer` is known to outlive.
    /// For one that outlives `'static`, it may hold other regions too.
    #[inline]
    pub(crate) fn outlived_by(&self, longer: Region) -> View<'_> {
        self.sets.view(self.outlived[self.sccs.scc(longer)])
    }

    pub(crate) fn outlives(&self, longer: Region, shorter: Region) -> bool {
        self.outlived_by(longer).contains(shorter.raw())
    }

    /// Whether each of the `shorter` ends is known to be outlived by one of the `longer`.
    pub(crate) fn ends_outlive(
        &self,
        longer: impl Iterator<Item = Region> + Clone,
        mut shorter: impl Iterator<Item = Region>,
    ) -> bool {
        // One region often outlives them all, so the last that helped is asked first.
        let mut helper = None;
        shorter.all(|end| {
            helper = helper.into_iter().chain(longer.clone()).find(|&it| self.outlives(it, end));
            helper.is_some()
        })
    }
}

/// Gathers the universal regions that a walk meets.
pub(crate) struct Universals<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) sets: &'a mut Sets,
    pub(crate) of_static: Set,
}

impl Fold for Universals<'_> {
    type Value = Set;

    #[inline]
    fn start(&mut self, region: Region) -> Set {
        match region {
            Region::STATIC => self.of_static,
            _ if self.problem.kind(region).is_universal() => Set::single(region.raw()),
            _ => Set::EMPTY,
        }
    }

    #[inline]
    fn merge(&mut self, a: Set, b: Set) -> Set {
        self.sets.union(a, b)
    }

    #[inline]
    fn finish(&mut self, _: Region, merged: Set) -> Set {
        self.sets.settle(merged)
    }
}
