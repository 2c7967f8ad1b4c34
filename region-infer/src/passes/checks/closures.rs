//! The regions of a closure's creator that come nearest to one of the closure's own.
//!
//! What a closure cannot prove it leaves to its creator, in terms that the creator can name. Those are the
//! *non-local* regions: `'static` and the external ones. Of regions that are known to be equal, the first
//! declared stands for all. A region's bounds are cached.

use region_ir::{BodyKind, Region, RegionKind};
use rustc_hash::FxHashMap;

use crate::solution::Solution;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Direction {
    Below,
    Above,
}

pub(crate) struct NonLocalBounds<'s> {
    solution: &'s Solution<'s>,
    cache: FxHashMap<(Region, Direction), Vec<Region>>,
}

impl<'s> NonLocalBounds<'s> {
    #[inline]
    pub(crate) fn new(solution: &'s Solution<'s>) -> Self {
        NonLocalBounds { solution, cache: FxHashMap::default() }
    }

    /// The largest non-local regions that `region` is known to outlive; none outside a closure.
    pub(crate) fn largest_below(&mut self, region: Region) -> Vec<Region> {
        self.nearest(region, Direction::Below)
    }

    /// The smallest non-local regions known to outlive `region`; none outside a closure.
    pub(crate) fn smallest_above(&mut self, region: Region) -> Vec<Region> {
        self.nearest(region, Direction::Above)
    }

    fn nearest(&mut self, region: Region, direction: Direction) -> Vec<Region> {
        let solution = self.solution;
        if solution.problem.body_kind() != BodyKind::Closure {
            return Vec::new();
        }
        let find = || {
            if is_local(solution, region) {
                nearest_to_local(solution, region, direction)
            } else {
                vec![first_equal(solution, region)]
            }
        };
        self.cache.entry((region, direction)).or_insert_with(find).clone()
    }
}

fn is_local(solution: &Solution<'_>, region: Region) -> bool {
    solution.problem.kind(region) == RegionKind::Local
}

/// A non-local region is its own nearest bound. This looks only at what it outlives, and not at every universal
/// region, which would be quadratic in a closure with thousands of requirements.
fn first_equal(solution: &Solution<'_>, region: Region) -> Region {
    let known = &solution.tables.known;
    // A region that outlives `'static` finds that first, and any other outlives only universal regions.
    let mut outlived = known.outlived_by(region).indices().map(Region::from_raw);
    outlived.find(|&other| !is_local(solution, other) && known.outlives(other, region)).unwrap_or(region)
}

fn nearest_to_local(solution: &Solution<'_>, region: Region, direction: Direction) -> Vec<Region> {
    let known = &solution.tables.known;
    let leads_to = |near, far| match direction {
        Direction::Below => known.outlives(near, far),
        Direction::Above => known.outlives(far, near),
    };
    // None of these leads to another.
    let mut nearest: Vec<Region> = Vec::new();
    for candidate in solution.problem.universals() {
        let is_bound = !is_local(solution, candidate) && leads_to(region, candidate);
        if is_bound && !nearest.iter().any(|&nearer| leads_to(nearer, candidate)) {
            nearest.retain(|&farther| !leads_to(candidate, farther));
            nearest.push(candidate);
        }
    }
    nearest
}
