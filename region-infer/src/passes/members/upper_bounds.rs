//! Upper bounds of member regions: the universal regions that must outlive them.
//!
//! They flow along the reverse SCC graph, so one pass serves every member constraint of the body.

use region_ir::Region;

use crate::solution::Solution;
use crate::storage::budget::OverBudget;
use crate::storage::sets::{Set, Sets};

pub(super) struct UpperBounds {
    of_region: Vec<Set>,
    sets: Sets,
}

impl UpperBounds {
    pub(super) fn new(solution: &Solution<'_>, budget: usize) -> Result<Self, OverBudget> {
        let mut sets = Sets::with_budget(budget);
        let mut of_region = vec![Set::EMPTY; solution.problem.region_count()];
        // `'static` comes first. It bounds everything and rules nothing out, so it is left out.
        for universal in solution.problem.universals().skip(1) {
            of_region[universal.index()] = Set::single(universal.raw());
        }
        solution.sccs().reverse().fold(&mut sets, &mut of_region);
        OverBudget::unless(!sets.is_exhausted(), budget)?;
        Ok(UpperBounds { of_region, sets })
    }

    pub(super) fn of(&self, region: Region) -> impl Iterator<Item = Region> + '_ {
        self.sets.view(self.of_region[region.index()]).indices().map(Region::from_raw)
    }
}
