//! Reachability in the control-flow graph, for liveness and loans.
//!
//! A flood takes a straight stretch of points in one step, so its cost follows the branches that
//! it passes and not the statements.

use std::collections::VecDeque;

use region_ir::{Flow, Point, PointRun, PointSet};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// The edges in one direction.
#[derive(Clone, Debug)]
struct Side {
    starts: Vec<u32>,
    targets: Vec<Point>,
    /// For each point, the farthest one that control passes to without a branch or a join.
    stretch_ends: Vec<Point>,
}

impl Side {
    fn new(count: usize, sorted: impl Iterator<Item = (Point, Point)> + Clone) -> Self {
        let mut starts = vec![0; count + 1];
        sorted.clone().for_each(|(from, _)| starts[from.index() + 1] += 1);
        for index in 1..=count {
            starts[index] += starts[index - 1];
        }
        Side { starts, targets: sorted.map(|it| it.1).collect(), stretch_ends: (0..count).map(Point::new).collect() }
    }

    fn next(&self, point: Point) -> &[Point] {
        &self.targets[self.starts[point.index()] as usize..self.starts[point.index() + 1] as usize]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Cfg {
    forward: Side,
    backward: Side,
}

impl Cfg {
    pub(crate) fn new(count: usize, flow: &Flow) -> Self {
        let mut reversed: Vec<_> = flow.edges().map(|(from, to)| (to, from)).collect();
        reversed.sort_unstable();
        let (mut forward, mut backward) = (Side::new(count, flow.edges()), Side::new(count, reversed.iter().copied()));
        let straight = |&to: &Point| forward.next(to - 1) == [to] && backward.next(to) == [to - 1];
        let links: Vec<Point> = (1..count).map(Point::new).filter(straight).collect();
        for to in links.iter().map(|it| it.index()) {
            backward.stretch_ends[to] = backward.stretch_ends[to - 1];
        }
        for to in links.iter().rev().map(|it| it.index()) {
            forward.stretch_ends[to - 1] = forward.stretch_ends[to];
        }
        Cfg { forward, backward }
    }

    fn side(&self, direction: Direction) -> &Side {
        if direction == Direction::Forward { &self.forward } else { &self.backward }
    }

    pub(crate) fn next(&self, direction: Direction, point: Point) -> impl Iterator<Item = Point> + '_ {
        self.side(direction).next(point).iter().copied()
    }

    /// The points that can be reached from `seeds`, themselves included. The `walls` cannot be
    /// entered, and the `stops` can be entered but not left.
    pub(crate) fn flood(
        &self,
        direction: Direction,
        seeds: impl Iterator<Item = Point>,
        walls: &PointSet,
        stops: &PointSet,
    ) -> PointSet {
        let side = self.side(direction);
        let (mut stack, mut reached) = (Vec::from_iter(seeds), Vec::new());
        let mut left = FxHashSet::default();
        while let Some(entry) = stack.pop() {
            if walls.contains(entry) {
                continue;
            }
            let end = side.stretch_ends[entry.index()];
            let last = if direction == Direction::Forward {
                let limits = [walls.first_from(entry).map(|it| it - 1), stops.first_from(entry)];
                limits.into_iter().flatten().fold(end, Point::min)
            } else {
                let limits = [walls.last_up_to(entry).map(|it| it + 1), stops.last_up_to(entry)];
                limits.into_iter().flatten().fold(end, Point::max)
            };
            reached.push(PointRun::new(entry.min(last), entry.max(last)));
            if last == end && !stops.contains(end) && left.insert(end) {
                stack.extend(side.next(end));
            }
        }
        reached.into_iter().collect()
    }

    /// The nearest of the `goals` that control can reach from `from` without leaving `within`.
    pub(crate) fn nearest(&self, from: Point, goals: &PointSet, within: &PointSet) -> Option<Point> {
        let (mut queue, mut seen) = (VecDeque::from([from]), FxHashSet::from_iter([from]));
        while let Some(point) = queue.pop_front() {
            if goals.contains(point) {
                return Some(point);
            }
            queue.extend(self.next(Direction::Forward, point).filter(|&it| within.contains(it) && seen.insert(it)));
        }
        None
    }
}
