//! The constraint graph: each region's edges as a list threaded through one array.
//!
//! Building it is one pass over the constraints, and an edge can be added at any time.

#![allow(deprecated, reason = "the macro of index_vec 0.1.4 calls `u32::max_value`")]

use region_ir::{Outlives, Problem, Region};

index_vec::define_index_type! {
    /// A stored edge. Edges count from zero in the order in which they were added.
    pub struct Edge = u32;
    DEBUG_FORMAT = "{}";
}

/// Ends a list of edges.
pub(crate) const NO_EDGE: u32 = u32::MAX;

/// An edge, as an entry in the list of its longer region.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) shorter: Region,
    /// The next older edge of the same region, or [`NO_EDGE`].
    pub(crate) next: u32,
}

/// Regions, with an edge from the longer to the shorter for each constraint.
///
/// Region 0 is `'static`, which has an implied edge to every region. For a graph without such a node, use
/// [`Components`](crate::Components).
///
/// Methods panic when given a region that the graph does not have.
///
/// ```
/// use region_graph::{ConstraintGraph, Region};
///
/// let [a, b, c] = [1, 2, 3].map(Region::new);
/// let mut graph = ConstraintGraph::with_regions(4);
/// let first = graph.add(a, b);
/// graph.add(b, c);
/// assert!(graph.successors(a).eq([(first, b)]));
///
/// let path = graph.shortest_path(a, |region| region == c, |_edge| true).unwrap();
/// assert_eq!(path.len(), 2);
/// ```
#[derive(Clone, Debug)]
pub struct ConstraintGraph {
    /// Each region's newest edge.
    pub(crate) heads: Vec<u32>,
    pub(crate) links: Vec<Link>,
}

impl Default for ConstraintGraph {
    /// `'static` alone.
    fn default() -> Self {
        Self::with_regions(1)
    }
}

impl ConstraintGraph {
    /// The graph of a problem. Edge `n` is its outlives constraint `n`.
    pub fn new(problem: &Problem) -> Self {
        let mut graph = Self::default();
        graph.reset(problem.region_count(), problem.outlives());
        graph
    }

    /// A graph without edges. `count` includes `'static`, which always exists.
    pub fn with_regions(count: usize) -> Self {
        ConstraintGraph { heads: vec![NO_EDGE; count.max(1)], links: Vec::new() }
    }

    /// Becomes a graph of `count` regions and these edges, in the memory that it already has.
    #[inline]
    pub fn reset(&mut self, count: usize, edges: impl IntoIterator<Item = Outlives>) {
        self.heads.clear();
        self.heads.resize(count.max(1), NO_EDGE);
        self.links.clear();
        let heads = &mut self.heads[..];
        self.links.extend(edges.into_iter().enumerate().map(|(index, edge)| {
            let older = std::mem::replace(&mut heads[edge.longer.index()], index as u32);
            Link { shorter: edge.shorter, next: older }
        }));
    }

    /// Adds `longer: shorter`.
    pub fn add(&mut self, longer: Region, shorter: Region) -> Edge {
        assert!(shorter < self.region_count(), "region {shorter:?} is not in the graph");
        let edge = Edge::new(self.links.len());
        let next = std::mem::replace(&mut self.heads[longer.index()], edge.raw());
        self.links.push(Link { shorter, next });
        edge
    }

    /// The number of regions, `'static` included.
    #[inline]
    pub fn region_count(&self) -> usize {
        self.heads.len()
    }

    /// The stored edges from `region`, newest first, each with the region that it leads to.
    pub fn successors(&self, region: Region) -> impl Iterator<Item = (Edge, Region)> + '_ {
        let mut next = self.heads[region.index()];
        std::iter::from_fn(move || {
            let link = self.links.get(next as usize)?;
            let edge = Edge::from_raw(next);
            next = link.next;
            Some((edge, link.shorter))
        })
    }
}
