//! Which points lie on every path from the first point to another. A borrow in two phases is still waiting at
//! the points that its first phase dominates and its second does not.

use std::ops::Range;

use region_ir::Point;
use region_ir::rows::Rows;

const UNREACHED: usize = usize::MAX;

#[derive(Clone, Debug, Default)]
pub(crate) struct Dominators {
    /// Each point's subtree of the dominator tree, as numbers in a walk of that tree.
    subtrees: Vec<Range<usize>>,
}

impl Dominators {
    /// The iteration of Cooper, Harvey and Kennedy, on the points as they are numbered in reverse postorder.
    pub(crate) fn new(point_count: usize, edges: &[(Point, Point)]) -> Self {
        let successors = Rows::group(point_count, edges.iter().map(|&(from, to)| (from.index(), to)));
        let predecessors = Rows::group(point_count, edges.iter().map(|&(from, to)| (to.index(), from)));
        let order = reverse_postorder(point_count, &successors);
        let mut numbers = vec![UNREACHED; point_count];
        for (number, point) in order.iter().enumerate() {
            numbers[point.index()] = number;
        }

        let mut parents = vec![UNREACHED; order.len()];
        parents[0] = 0;
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (number, point) in order.iter().enumerate().skip(1) {
                let before = predecessors.row(point.index()).iter().map(|before| numbers[before.index()]);
                let settled = before.filter(|&before| before != UNREACHED && parents[before] != UNREACHED);
                let parent = settled.reduce(|first, second| common_ancestor(&parents, first, second));
                has_changed |= parent != Some(parents[number]);
                parents[number] = parent.expect("the point from which it was first reached comes before it");
            }
        }

        // A parent has a lower number than its children, so two passes lay out the subtrees.
        let mut sizes = vec![1; order.len()];
        for number in (1..order.len()).rev() {
            sizes[parents[number]] += sizes[number];
        }
        let mut subtrees = vec![UNREACHED..UNREACHED; point_count];
        let mut next_free = vec![0; order.len()];
        for (number, point) in order.iter().enumerate() {
            let start = next_free[parents[number]];
            next_free[parents[number]] += sizes[number];
            next_free[number] = start + 1;
            subtrees[point.index()] = start..start + sizes[number];
        }
        Dominators { subtrees }
    }

    fn dominates(&self, first: Point, second: Point) -> bool {
        self.subtrees[first.index()].contains(&self.subtrees[second.index()].start)
    }

    /// Whether at `point` a borrow has been reserved and not yet activated.
    pub(crate) fn is_waiting(&self, reserved: Point, activated: Point, point: Point) -> bool {
        point != reserved && self.dominates(reserved, point) && !self.dominates(activated, point)
    }
}

fn common_ancestor(parents: &[usize], mut first: usize, mut second: usize) -> usize {
    while first != second {
        if first > second {
            first = parents[first];
        } else {
            second = parents[second];
        }
    }
    first
}

fn reverse_postorder(point_count: usize, successors: &Rows<Point>) -> Vec<Point> {
    let mut order = Vec::with_capacity(point_count);
    let mut is_seen = vec![false; point_count];
    is_seen[0] = true;
    let mut stack = vec![(Point::new(0), successors.row(0).iter())];
    while let Some((point, unvisited)) = stack.last_mut() {
        match unvisited.find(|next| !is_seen[next.index()]) {
            Some(&next) => {
                is_seen[next.index()] = true;
                stack.push((next, successors.row(next.index()).iter()));
            }
            None => {
                order.push(*point);
                stack.pop();
            }
        }
    }
    order.reverse();
    order
}
