//! Shortest paths, by breadth-first search. The cost follows the regions visited, not the graph.

use region_ir::Region;
use rustc_hash::FxHashSet;

use crate::{ConstraintGraph, Edge};

/// One step of a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hop {
    /// Where it starts.
    pub longer: Region,
    /// Where it ends.
    pub shorter: Region,
    /// The stored edge, or `None` for an implied edge of `'static`.
    pub edge: Option<Edge>,
}

impl ConstraintGraph {
    /// A shortest path from `from` to a region that `is_goal`, along the edges that are `usable`.
    /// Of equally short paths, it takes the one whose edges were added first.
    pub fn shortest_path(
        &self,
        from: Region,
        mut is_goal: impl FnMut(Region) -> bool,
        mut usable: impl FnMut(Edge) -> bool,
    ) -> Option<Vec<Hop>> {
        if is_goal(from) {
            return Some(Vec::new());
        }
        let mut seen = FxHashSet::from_iter([from]);
        // The queue keeps what it has served, for the way back: the region, its edge and its parent.
        let mut queue: Vec<(Region, Option<Edge>, usize)> = vec![(from, None, 0)];
        let (mut served, mut edges) = (0, Vec::new());
        while let Some(&(longer, ..)) = queue.get(served) {
            if longer == Region::STATIC {
                edges.extend((1..self.region_count()).rev().map(|it| (None, Region::new(it))));
            } else {
                edges.extend(self.successors(longer).filter(|it| usable(it.0)).map(|it| (Some(it.0), it.1)));
            }
            for (edge, shorter) in edges.drain(..).rev().filter(|it| seen.insert(it.1)) {
                queue.push((shorter, edge, served));
                if is_goal(shorter) {
                    return Some(way_back(&queue));
                }
            }
            served += 1;
        }
        None
    }
}

fn way_back(queue: &[(Region, Option<Edge>, usize)]) -> Vec<Hop> {
    let (mut hops, mut index) = (Vec::new(), queue.len() - 1);
    while index != 0 {
        let (shorter, edge, parent) = queue[index];
        hops.push(Hop { longer: queue[parent].0, shorter, edge });
        index = parent;
    }
    hops.reverse();
    hops
}
