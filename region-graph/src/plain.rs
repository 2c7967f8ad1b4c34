//! The SCCs of any graph, in which no node is special.

use region_ir::{Outlives, Region};

use crate::graph::ConstraintGraph;
use crate::sccs::Sccs;

/// The strongly connected components of a graph whose nodes count from 0. It has only the edges that it is given,
/// unlike a [`ConstraintGraph`], whose node 0 reaches every other.
///
/// Components count from 0 too, and each comes after all that it reaches.
///
/// ```
/// let components = region_graph::Components::new(3, [(1, 0), (1, 2), (2, 1)]);
/// assert_eq!((components.count(), components.of(0), components.of(2)), (2, 0, 1));
/// assert!(components.nodes(1).eq([1, 2]) && components.successors(1).eq([0]));
/// ```
#[derive(Clone, Debug)]
pub struct Components(Sccs);

/// Region 0 is left without edges. It reaches everything, so it is an SCC of its own, and the last.
fn region(node: usize) -> Region {
    Region::new(node + 1)
}

impl Components {
    /// Finds them in linear time.
    ///
    /// # Panics
    /// If an edge has a node that is not below `node_count`.
    pub fn new(node_count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let edges = edges.into_iter().map(|(from, to)| {
            assert!(from.max(to) < node_count, "the edge from {from} to {to} is not within {node_count} nodes");
            Outlives { longer: region(from), shorter: region(to) }
        });
        let mut graph = ConstraintGraph::default();
        graph.reset(node_count + 1, edges);
        Components(Sccs::new(graph))
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.0.count() - 1
    }

    /// The component that `node` is in.
    pub fn of(&self, node: usize) -> usize {
        self.0.scc(region(node)).index()
    }

    /// The nodes of a component, in order.
    pub fn nodes(&self, component: usize) -> impl Iterator<Item = usize> + '_ {
        self.0.regions(component.into()).filter_map(|region| region.index().checked_sub(1))
    }

    /// The other components that one has an edge to.
    pub fn successors(&self, component: usize) -> impl Iterator<Item = usize> + '_ {
        self.0.successors(component.into()).map(|scc| scc.index())
    }
}
