//! Sets of points as sorted runs. Liveness comes in stretches, so runs are few where points are many.

use std::ops::Range;

use crate::Point;

/// Points with consecutive indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PointRun {
    start: u32,
    end: u32,
}

impl PointRun {
    /// The points from `first` to `last`, both included; none if `last` comes before `first`.
    pub fn new(first: Point, last: Point) -> Self {
        Self::from_indices(first.raw()..last.raw().saturating_add(1))
    }

    /// The points with these indices.
    #[inline]
    pub fn from_indices(indices: Range<u32>) -> Self {
        PointRun { start: indices.start, end: indices.end.max(indices.start) }
    }

    /// The indices of its points.
    #[inline]
    pub fn indices(self) -> Range<u32> {
        self.start..self.end
    }

    /// Where the run starts.
    pub fn first(self) -> Point {
        Point::from_raw(self.start)
    }

    /// Whether it has no point.
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Whether `point` is one of its points.
    pub fn contains(self, point: Point) -> bool {
        self.indices().contains(&point.raw())
    }

    /// Its points, in order.
    pub fn points(self) -> impl DoubleEndedIterator<Item = Point> + Clone {
        self.indices().map(Point::from_raw)
    }

    /// Grows over `next`, which starts no earlier, if no gap lies between them.
    pub(crate) fn absorb(&mut self, next: PointRun) -> bool {
        let touches = next.start <= self.end;
        if touches {
            self.end = self.end.max(next.end);
        }
        touches
    }
}

impl From<Point> for PointRun {
    fn from(point: Point) -> Self {
        PointRun::new(point, point)
    }
}

/// A set of points. Collect it from points or runs in any order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct PointSet {
    /// Sorted, not empty, with a gap between any two.
    runs: Vec<PointRun>,
}

impl PointSet {
    /// The empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether it has no point.
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.runs().map(|run| run.indices().len()).sum()
    }

    /// Whether `point` is in the set. Logarithmic in the number of runs.
    pub fn contains(&self, point: Point) -> bool {
        self.run_at(point).is_some()
    }

    fn run_at(&self, point: Point) -> Option<PointRun> {
        self.run_from(point).filter(|run| run.contains(point))
    }

    fn run_from(&self, point: Point) -> Option<PointRun> {
        self.runs.get(self.runs.partition_point(|run| run.end <= point.raw())).copied()
    }

    /// The first point of the set that is `point` or comes after it.
    pub fn first_from(&self, point: Point) -> Option<Point> {
        self.run_from(point).map(|run| run.first().max(point))
    }

    /// The last point of the set that is `point` or comes before it.
    pub fn last_up_to(&self, point: Point) -> Option<Point> {
        let started = self.runs.partition_point(|run| run.start <= point.raw());
        self.runs[..started].last().map(|run| Point::from_raw(run.end - 1).min(point))
    }

    /// The maximal runs, in order.
    pub fn runs(&self) -> impl ExactSizeIterator<Item = PointRun> + Clone + '_ {
        self.runs.iter().copied()
    }

    /// The points, in order.
    pub fn points(&self) -> impl Iterator<Item = Point> + Clone + '_ {
        self.runs().flat_map(PointRun::points)
    }

    /// The points of this set that `other` lacks.
    pub fn difference(&self, other: &PointSet) -> PointSet {
        let mut runs = Vec::new();
        for mut rest in self.runs() {
            let from = other.runs.partition_point(|hole| hole.end <= rest.start);
            let end = rest.end;
            for hole in other.runs[from..].iter().take_while(|hole| hole.start < end) {
                runs.push(PointRun::from_indices(rest.start..hole.start));
                rest = PointRun::from_indices(hole.end..end);
            }
            runs.push(rest);
        }
        runs.retain(|run| !run.is_empty());
        PointSet { runs }
    }

    /// Whether `other` has every point of this set.
    pub fn is_subset(&self, other: &PointSet) -> bool {
        self.runs().all(|run| other.run_at(run.first()).is_some_and(|over| over.end >= run.end))
    }
}

impl<R: Into<PointRun>> Extend<R> for PointSet {
    fn extend<I: IntoIterator<Item = R>>(&mut self, runs: I) {
        self.runs.extend(runs.into_iter().map(Into::into).filter(|run| !run.is_empty()));
        // The stable sort merges sorted stretches in linear time.
        self.runs.sort();
        self.runs.dedup_by(|next, kept| kept.absorb(*next));
    }
}

impl<R: Into<PointRun>> FromIterator<R> for PointSet {
    fn from_iter<I: IntoIterator<Item = R>>(runs: I) -> Self {
        let mut set = PointSet::new();
        set.extend(runs);
        set
    }
}
