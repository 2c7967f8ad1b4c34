//! The first few upper bounds of every region, from one pass over the reverse SCC graph.

use region_infer::Solution;
use region_infer::graph::{Fold, Region};

use super::MOST_LISTED;

/// In order, with one more than is listed to tell whether there are more.
pub type Bounds = [Option<Region>; MOST_LISTED + 1];

struct FirstFew;

impl Fold for FirstFew {
    type Value = Bounds;

    fn merge(&mut self, a: Bounds, b: Bounds) -> Bounds {
        let mut all: Vec<Region> = a.into_iter().chain(b).flatten().collect();
        all.sort_unstable();
        all.dedup();
        std::array::from_fn(|index| all.get(index).copied())
    }
}

pub fn of_each(solution: &Solution<'_>) -> Vec<Bounds> {
    let mut bounds = vec![Bounds::default(); solution.problem().region_count()];
    solution.problem().universals().for_each(|it| bounds[it.index()][0] = Some(it));
    solution.sccs().reverse().fold(&mut FirstFew, &mut bounds);
    bounds
}
