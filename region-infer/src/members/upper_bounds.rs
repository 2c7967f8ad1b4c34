//! Upper bounds of member regions: the universal regions that must outlive them.
//!
//! They flow along the reverse SCC graph, so one pass serves every member constraint of the body.

use region_ir::Region;

use crate::sets::{Set, Sets};
use crate::{OverBudget, Solution};

pub(super) struct UpperBounds {
    of_region: Vec<Set>,
    sets: Sets,
}

impl UpperBounds {
    pub(super) fn new(solution: &Solution<'_>, budget: usize) -> Result<Self, OverBudget> {
        let (mut of_region, mut sets) = (vec![Set::EMPTY; solution.problem.region_count()], Sets::with_budget(budget));
        // `'static` bounds everything and rules nothing out, so it is left out.
        solution.problem.universals().skip(1).for_each(|it| of_region[it.index()] = Set::single(it.raw()));
        solution.sccs().reverse().fold(&mut sets, &mut of_region);
        OverBudget::unless(!sets.is_exhausted(), budget)?;
        Ok(UpperBounds { of_region, sets })
    }

    pub(super) fn of(&self, region: Region) -> impl Iterator<Item = Region> + '_ {
        self.sets.view(self.of_region[region.index()]).indices().map(Region::from_raw)
    }
}
