//! What a tool author would write instead of using this project: petgraph's SCCs, and a bit set for each.
//!
//! It comes plain and tuned. Either way it runs no checks, and is given the edges of the universe
//! rule and of member choices for nothing.

use fixedbitset::FixedBitSet;
use petgraph::algo::{TarjanScc, tarjan_scc};
use petgraph::graph::{DiGraph, NodeIndex};
use region_infer::{Cause, Solution};
use region_ir::{Outlives, Problem, Region, RegionKind};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Effort {
    /// A new graph of the right capacity for each body, and `tarjan_scc`.
    Plain,
    /// It reuses its graph and Tarjan's tables from body to body, and merges each SCC as it is found.
    #[default]
    Tuned,
}

#[derive(Default)]
pub struct Bitsets {
    effort: Effort,
    graph: DiGraph<(), ()>,
    tarjan: TarjanScc<NodeIndex>,
    scc_of: Vec<usize>,
    /// The points, then the universal regions, then the placeholders.
    values: Vec<FixedBitSet>,
    /// The bit of each universal region and placeholder.
    bit_of: Vec<usize>,
}

/// The edges that the solver added to the problem's own.
pub fn derived_edges(solution: &Solution<'_>) -> Vec<Outlives> {
    let steps = solution.problem().regions().flat_map(|it| solution.steps(it));
    let derived = steps.filter(|it| !matches!(it.cause, Cause::Outlives(_)));
    derived.map(|it| Outlives { longer: it.longer, shorter: it.shorter }).collect()
}

impl Bitsets {
    pub fn new(effort: Effort) -> Self {
        Bitsets { effort, ..Bitsets::default() }
    }

    /// petgraph recurses, so a long chain needs a deep stack.
    pub fn solve(&mut self, problem: &Problem, derived: &[Outlives]) {
        let Bitsets { effort, graph, tarjan, scc_of, values, bit_of } = self;
        let node = |region: Region| NodeIndex::new(region.index());
        match effort {
            Effort::Plain => {
                let count = problem.region_count();
                *graph = DiGraph::with_capacity(count, count + problem.outlives().len() + derived.len());
            }
            Effort::Tuned => graph.clear(),
        }
        for region in problem.regions() {
            graph.add_node(());
            graph.add_edge(node(Region::STATIC), node(region), ());
        }
        for it in problem.outlives().chain(derived.iter().copied()) {
            graph.add_edge(node(it.longer), node(it.shorter), ());
        }
        let (points, mut width) = (problem.points().count(), problem.points().count());
        bit_of.resize(problem.region_count(), 0);
        for region in problem.universals().chain(problem.placeholders()) {
            (bit_of[region.index()], width) = (width, width + 1);
        }
        values.clear();
        scc_of.resize(problem.region_count(), 0);
        let mut merge = |scc: &[NodeIndex]| {
            let mut value = FixedBitSet::with_capacity(width);
            scc.iter().for_each(|it| scc_of[it.index()] = values.len());
            for &member in scc {
                let region = Region::new(member.index());
                problem
                    .live(region)
                    .for_each(|it| value.insert_range(it.indices().start as usize..it.indices().end as usize));
                if problem.kind(region).is_universal() {
                    value.insert_range(..points);
                }
                if problem.kind(region) != RegionKind::Variable {
                    value.insert(bit_of[member.index()]);
                }
                for finished in graph.neighbors(member).filter_map(|it| values.get(scc_of[it.index()])) {
                    value.union_with(finished);
                }
            }
            values.push(value);
        };
        match effort {
            Effort::Plain => tarjan_scc(&*graph).iter().for_each(|it| merge(it)),
            Effort::Tuned => tarjan.run(&*graph, merge),
        }
    }

    /// Whether the values that it last computed are those of `solution`.
    pub fn agrees_with(&self, solution: &Solution<'_>) -> bool {
        solution.problem().regions().all(|region| {
            let (ours, theirs) = (solution.value(region), &self.values[self.scc_of[region.index()]]);
            let mut bits = FixedBitSet::with_capacity(theirs.len());
            ours.points().for_each(|it| bits.insert_range(it.indices().start as usize..it.indices().end as usize));
            bits.extend(ours.ends().chain(ours.placeholders()).map(|it| self.bit_of[it.index()]));
            bits == *theirs
        })
    }
}
