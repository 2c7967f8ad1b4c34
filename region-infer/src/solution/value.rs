//! A region's value, as callers see it.

use std::fmt;

use region_ir::{Element, Point, PointRun, Problem, Region, RegionKind};

use crate::storage::sets::View;

/// The value of a region: points, ends of universal regions, and placeholders.
///
/// ```
/// use region_infer::ir::{BodyKind, ProblemBuilder};
///
/// let mut body = ProblemBuilder::new("f", BodyKind::Function);
/// let (a, result) = (body.universal("'a"), body.variable());
/// body.statements(0, 0..=2);
/// body.outlives(result, a);
/// let problem = body.build()?;
///
/// let solution = region_infer::solve(&problem);
/// assert!(solution.value(result).ends().eq([a]));
/// assert!(solution.value(result).spell().eq(["bb0[0..=2]", "end('a)"]));
/// # Ok::<(), region_infer::ir::BuildError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Value<'s> {
    pub(crate) problem: &'s Problem,
    pub(crate) points: View<'s>,
    /// The universal regions whose ends it holds, and its placeholders.
    pub(crate) free_regions: View<'s>,
}

/// The universal regions among `free_regions`.
pub(crate) fn ends<'s>(problem: &'s Problem, free_regions: View<'s>) -> impl Iterator<Item = Region> + Clone + 's {
    free_regions.indices().map(Region::from_raw).filter(|&region| problem.kind(region).is_universal())
}

impl<'s> Value<'s> {
    /// The same as [`runs`](Self::runs), which says better what it gives.
    #[inline]
    pub fn points(self) -> impl Iterator<Item = PointRun> + Clone + 's {
        self.runs()
    }

    /// Its points, as maximal runs in order.
    #[inline]
    pub fn runs(self) -> impl Iterator<Item = PointRun> + Clone + 's {
        self.points.runs().map(PointRun::from_indices)
    }

    /// The universal regions whose ends it holds, in order.
    pub fn ends(self) -> impl Iterator<Item = Region> + Clone + 's {
        ends(self.problem, self.free_regions)
    }

    /// Its placeholders, in order.
    pub fn placeholders(self) -> impl Iterator<Item = Region> + Clone + 's {
        let free_regions = if self.problem.placeholders().len() == 0 { View::Mask(0) } else { self.free_regions };
        free_regions
            .indices()
            .map(Region::from_raw)
            .filter(|&region| self.problem.kind(region) == RegionKind::Placeholder)
    }

    /// Its ends, then its placeholders, then its points one by one.
    pub fn elements(self) -> impl Iterator<Item = Element> + 's {
        let points = self.points.indices().map(|index| Element::Point(Point::from_raw(index)));
        self.ends().map(Element::End).chain(self.placeholders().map(Element::Placeholder)).chain(points)
    }

    /// Its runs of points, its ends and its placeholders, each as the notation spells it.
    pub fn spell(self) -> impl Iterator<Item = String> + 's {
        let problem = self.problem;
        let runs = self.runs().flat_map(|run| problem.points().spell(run)).map(|name| name.to_string());
        let others = self.ends().map(Element::End).chain(self.placeholders().map(Element::Placeholder));
        runs.chain(others.map(|element| problem.element_name(element)))
    }

    /// Whether it holds `element`.
    pub fn contains(self, element: Element) -> bool {
        let has = |region: Region| self.free_regions.contains(region.raw());
        match element {
            Element::Point(point) => self.points.contains(point.raw()),
            Element::End(region) => has(region) && self.problem.kind(region).is_universal(),
            Element::Placeholder(region) => has(region) && !self.problem.kind(region).is_universal(),
        }
    }

    /// Whether it holds nothing.
    pub fn is_empty(self) -> bool {
        self.points.is_empty() && self.free_regions.is_empty()
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut set = f.debug_set();
        set.entries(self.points.runs()).entries(self.ends().map(Element::End));
        set.entries(self.placeholders().map(Element::Placeholder)).finish()
    }
}
