//! The universal region that a choice stands for.
//!
//! A choice is often an inference variable that is constrained to equal a universal region. Only
//! universal regions can be compared by what is known of them, so such a choice is replaced by one.

use index_vec::{IndexVec, index_vec};
use region_ir::{Region, Scc};

use crate::solution::Solution;

/// The first universal region of each SCC.
pub(super) struct Representatives<'s> {
    solution: &'s Solution<'s>,
    of_scc: IndexVec<Scc, Option<Region>>,
}

impl<'s> Representatives<'s> {
    pub(super) fn new(solution: &'s Solution<'s>) -> Self {
        let mut of_scc = index_vec![None; solution.sccs().count()];
        for region in solution.problem.universals() {
            of_scc[solution.scc(region)].get_or_insert(region);
        }
        Representatives { solution, of_scc }
    }

    pub(super) fn of_scc(&self, scc: Scc) -> Option<Region> {
        self.of_scc[scc]
    }

    /// A universal region stands for itself, even if it is not the first of its SCC.
    pub(super) fn of_region(&self, region: Region) -> Option<Region> {
        if self.solution.problem.kind(region).is_universal() {
            return Some(region);
        }
        self.of_scc(self.solution.scc(region))
    }
}
