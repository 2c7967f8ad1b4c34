//! The `known` relation: what may be assumed of universal regions.
//!
//! It is closed reflexively and transitively, and `'static` is known to outlive all. That is
//! reachability in a graph where `'static` has an edge to everything, so the SCC walk computes it.
//! A handful of pairs is closed sooner by going over them until nothing changes.

use region_graph::Sccs;
use region_ir::{Problem, Region};

use crate::storage::sets::{Set, Sets, View};

/// Up to this many pairs, going over them is quicker than building a graph.
const FEW_PAIRS: usize = 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Known {
    sccs: Sccs,
    /// What each region is known to outlive, up to the last universal one.
    outlived: Vec<Set>,
    pub(crate) sets: Sets,
}

impl Known {
    #[inline]
    pub(crate) fn close(&mut self, problem: &Problem, budget: usize) {
        self.sets.reset(budget);
        let count = problem.universals().next_back().map_or(1, |last| last.raw() + 1);
        self.outlived.clear();
        self.outlived.resize(count as usize, Set::EMPTY);
        let outlived = &mut self.outlived[..];
        for region in problem.universals() {
            outlived[region.index()] = Set::single(region.raw());
        }
        outlived[Region::STATIC.index()] = Set::of(0..count);

        if count > Set::MASK_BITS || problem.known().len() > FEW_PAIRS {
            self.sccs.rebuild(|graph| graph.reset(count as usize, problem.known()), &mut self.sets, outlived);
            return;
        }
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for pair in problem.known() {
                let before = outlived[pair.longer.index()];
                let after = before.or(outlived[pair.shorter.index()]);
                outlived[pair.longer.index()] = after;
                has_changed |= after != before;
            }
        }
    }

    /// The universal regions that the universal region `longer` is known to outlive.
    /// For one that outlives `'static`, it may hold other regions too.
    #[inline]
    pub(crate) fn outlived_by(&self, longer: Region) -> View<'_> {
        self.sets.view(self.outlived[longer.index()])
    }

    /// Whether `longer` is known to outlive all the `regions`, which lie in `sets`.
    #[inline]
    pub(crate) fn outlives_all(&self, longer: Region, regions: Set, sets: &Sets) -> bool {
        regions.is_mask_within(self.outlived[longer.index()])
            || sets.view(regions).without(self.outlived_by(longer)).next().is_none()
    }

    pub(crate) fn outlives(&self, longer: Region, shorter: Region) -> bool {
        self.outlived_by(longer).contains(shorter.raw())
    }

    /// Whether each of the `shorter` ends is known to be outlived by one of the `longer`.
    pub(crate) fn ends_outlive(
        &self,
        longer: impl Iterator<Item = Region> + Clone,
        shorter: impl Iterator<Item = Region>,
    ) -> bool {
        // One region often outlives them all, so the last that helped is asked first.
        let mut last_helper = None;
        for end in shorter {
            let mut candidates = last_helper.into_iter().chain(longer.clone());
            last_helper = candidates.find(|&candidate| self.outlives(candidate, end));
            if last_helper.is_none() {
                return false;
            }
        }
        true
    }
}
