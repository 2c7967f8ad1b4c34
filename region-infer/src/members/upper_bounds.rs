//! Upper bounds of member regions: the universal regions that must outlive them.
//!
//! They flow along the reverse SCC graph, so one pass serves every member constraint of the body.

use region_graph::Folded;
use region_ir::{Region, Scc};

use crate::known::Universals;
use crate::sets::{Set, Sets};
use crate::{OverBudget, Solution};

pub(super) struct UpperBounds {
    of_scc: Folded<Set>,
    sets: Sets,
}

impl UpperBounds {
    pub(super) fn new(solution: &Solution<'_>, budget: usize) -> Result<Self, OverBudget> {
        let mut sets = Sets::with_budget(budget);
        // `'static` bounds everything and rules nothing out, so it is left out.
        let mut fold = Universals { problem: solution.problem, sets: &mut sets, of_static: Set::EMPTY };
        let of_scc = solution.sccs().reverse().fold(&mut fold);
        OverBudget::unless(!sets.is_exhausted(), budget)?;
        Ok(UpperBounds { of_scc, sets })
    }

    pub(super) fn of(&self, scc: Scc) -> impl Iterator<Item = Region> + '_ {
        self.sets.view(self.of_scc[scc]).indices().map(Region::from_raw)
    }
}
