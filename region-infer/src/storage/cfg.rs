//! Reachability in the control-flow graph, for liveness, loans and moves.
//!
//! A *stretch* is a run of points that control passes through one after another, with no branch or
//! join between them. A walk takes a stretch in one step, so its cost follows the branches that it
//! passes and not the statements.

use std::collections::VecDeque;

use region_ir::rows::Rows;
use region_ir::{Flow, Point, PointRun, PointSet};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// Where a walk of the graph has to halt.
#[derive(Clone, Copy)]
pub(crate) struct Barriers<'a> {
    /// These points are not entered.
    pub(crate) closed: &'a PointSet,
    /// These are entered, but not left.
    pub(crate) dead_ends: &'a PointSet,
}

#[derive(Clone, Debug)]
pub(crate) struct Cfg {
    successors: Rows<Point>,
    predecessors: Rows<Point>,
    /// The stretch that each point lies in.
    stretches: Vec<PointRun>,
}

impl Cfg {
    pub(crate) fn new(point_count: usize, flow: &Flow) -> Self {
        let successors = Rows::group(point_count, flow.edges().map(|(from, to)| (from.index(), to)));
        let predecessors = Rows::group(point_count, flow.edges().map(|(from, to)| (to.index(), from)));
        let mut stretches = Vec::with_capacity(point_count);
        for index in 0..point_count {
            let (point, next) = (Point::new(index), Point::new(index + 1));
            let goes_straight_on = successors.row(index) == [next] && predecessors.row(index + 1) == [point];
            if !goes_straight_on {
                let stretch = PointRun::new(Point::new(stretches.len()), point);
                stretches.resize(index + 1, stretch);
            }
        }
        Cfg { successors, predecessors, stretches }
    }

    #[inline]
    pub(crate) fn successors(&self, point: Point) -> &[Point] {
        self.successors.row(point.index())
    }

    #[inline]
    pub(crate) fn predecessors(&self, point: Point) -> &[Point] {
        self.predecessors.row(point.index())
    }

    /// The first and the last point of the stretch that `point` lies in.
    #[inline]
    pub(crate) fn stretch(&self, point: Point) -> (Point, Point) {
        let indices = self.stretches[point.index()].indices();
        (Point::from_raw(indices.start), Point::from_raw(indices.end - 1))
    }

    /// The points that can be reached from `seeds`, themselves included.
    pub(crate) fn reach(
        &self,
        direction: Direction,
        seeds: impl Iterator<Item = Point>,
        barriers: Barriers<'_>,
    ) -> PointSet {
        let Barriers { closed, dead_ends } = barriers;
        let mut reached = PointSet::new();
        let mut later_runs = Vec::new();
        // The stretches that the walk has left at their far end. Each is left only once.
        let mut left = FxHashSet::default();
        let mut stack = Vec::new();
        let mut seeds = seeds;
        while let Some(entry) = stack.pop().or_else(|| seeds.next()) {
            if closed.contains(entry) {
                continue;
            }
            // `entry` is not closed, so the point before the next closed one is at least `entry` itself.
            let (first, last) = self.stretch(entry);
            let (far_end, farthest, neighbours) = if direction == Direction::Forward {
                let limits = [closed.first_from(entry).map(|point| point - 1), dead_ends.first_from(entry)];
                (last, limits.into_iter().flatten().fold(last, Point::min), self.successors(last))
            } else {
                let limits = [closed.last_up_to(entry).map(|point| point + 1), dead_ends.last_up_to(entry)];
                (first, limits.into_iter().flatten().fold(first, Point::max), self.predecessors(first))
            };
            let run = PointRun::new(entry.min(farthest), entry.max(farthest));
            // Most walks have a single run, and then need no second list.
            if reached.is_empty() {
                reached.insert(run)
            } else {
                later_runs.push(run)
            }
            if farthest == far_end && !neighbours.is_empty() && !dead_ends.contains(far_end) && left.insert(far_end) {
                stack.extend(neighbours);
            }
        }
        reached.extend(later_runs);
        reached
    }

    /// The nearest of the `goals` that control can reach from `from` without leaving `within`.
    pub(crate) fn nearest(&self, from: Point, goals: &PointSet, within: &PointSet) -> Option<Point> {
        self.shortest_path(from, goals, within)?.pop()
    }

    /// The points from `from` to the nearest of the `goals`, all but the first of them `within`.
    pub(crate) fn shortest_path(&self, from: Point, goals: &PointSet, within: &PointSet) -> Option<Vec<Point>> {
        let mut came_from = FxHashMap::from_iter([(from, None)]);
        let mut queue = VecDeque::from([from]);
        while let Some(point) = queue.pop_front() {
            if goals.contains(point) {
                let mut path: Vec<Point> = std::iter::successors(Some(point), |later| came_from[later]).collect();
                path.reverse();
                return Some(path);
            }
            for &next in self.successors(point) {
                if within.contains(next) && !came_from.contains_key(&next) {
                    came_from.insert(next, Some(point));
                    queue.push_back(next);
                }
            }
        }
        None
    }
}
