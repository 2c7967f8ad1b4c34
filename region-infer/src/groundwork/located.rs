//! The constraints by the points where they hold, as Polonius Alpha reads them.

use index_vec::IndexVec;
use region_ir::rows::Rows;
use region_ir::{OutlivesId, Point, PointSet, Problem, Region, Variance};

use crate::findings::step::{Cause, Step};

/// A constraint, seen from its longer region.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LocatedEdge {
    /// `None` for a constraint that holds everywhere.
    pub(crate) point: Option<Point>,
    pub(crate) shorter: Region,
    pub(crate) cause: Cause,
}

/// What the search for a loan needs of each region. It is made once for a body, and only if a loan is searched.
#[derive(Clone, Debug)]
pub(crate) struct LocatedGraph {
    /// A row is sorted by point, so those that hold everywhere come first.
    pub(crate) edges: Rows<LocatedEdge>,
    pub(crate) live: IndexVec<Region, PointSet>,
    pub(crate) variances: IndexVec<Region, Variance>,
}

impl LocatedGraph {
    /// `added` are the edges of member choices and of the rule of universes, which hold everywhere.
    pub(crate) fn new(problem: &Problem, added: &[Step], live: IndexVec<Region, PointSet>) -> Self {
        let mut edges = Vec::new();
        for (index, outlives) in problem.outlives().enumerate() {
            let id = OutlivesId::new(index);
            let edge =
                LocatedEdge { point: problem.origin(id).point, shorter: outlives.shorter, cause: Cause::Outlives(id) };
            edges.push((outlives.longer.index(), edge));
        }
        for step in added {
            edges.push((step.longer.index(), LocatedEdge { point: None, shorter: step.shorter, cause: step.cause }));
        }
        edges.sort_by_key(|(_, edge)| edge.point);
        let variance =
            |region| if problem.kind(region).is_universal() { Variance::Covariant } else { problem.variance(region) };
        LocatedGraph {
            edges: Rows::group(problem.region_count(), edges.iter().copied()),
            live,
            variances: problem.regions().map(variance).collect(),
        }
    }
}
