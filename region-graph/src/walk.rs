//! One depth-first walk that finds the SCCs and folds a value over them.
//!
//! This is Tarjan's algorithm with Pearce's single word per region, on an explicit stack. A region
//! hands its value to the one that it was reached from, so each edge is visited once. Linear.

use std::ops::Index;

use region_ir::{Region, Scc};

use crate::graph::ConstraintGraph;

/// A value for each SCC: the merge of its regions' own values and of the values of the SCCs next
/// to it. Merging must not depend on order, grouping or repetition.
pub trait Fold {
    /// What is computed.
    type Value: Copy;

    /// The value of a region by itself.
    fn start(&mut self, region: Region) -> Self::Value;

    /// Two values together.
    fn merge(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;

    /// Called once for each SCC, with one of its regions, when all is merged. Gives the final value.
    fn finish(&mut self, _region: Region, merged: Self::Value) -> Self::Value {
        merged
    }
}

/// Computes nothing, which leaves just the SCCs.
pub(crate) struct Nothing;

impl Fold for Nothing {
    type Value = ();
    fn start(&mut self, _: Region) {}
    fn merge(&mut self, (): (), (): ()) {}
}

/// The result of a [`Fold`], indexed by [`Scc`]. Passing it to another walk reuses its memory.
#[derive(Clone, Debug)]
pub struct Folded<V> {
    pub(crate) values: Vec<V>,
    /// The path from the root to the region being visited.
    path: Vec<Frame<V>>,
    /// Visited regions whose SCC is not complete.
    waiting: Vec<Region>,
}

impl<V> Default for Folded<V> {
    fn default() -> Self {
        Folded { values: Vec::new(), path: Vec::new(), waiting: Vec::new() }
    }
}

impl<V> Index<Scc> for Folded<V> {
    type Output = V;

    #[inline]
    fn index(&self, scc: Scc) -> &V {
        &self.values[scc.index()]
    }
}

#[derive(Clone, Copy, Debug)]
struct Frame<V> {
    value: V,
    region: Region,
    next_edge: u32,
    /// The earliest open region that this one is known to reach.
    low: u32,
}

// A region's state is its SCC, or `OPEN` plus the time of its visit, or `UNSEEN`.
const OPEN: u32 = 1 << 31;
const UNSEEN: u32 = u32::MAX;

/// Leaves each region's SCC in `states`.
///
/// `'static` reaches everything, so it is treated as the root that stays open to the end. Whatever
/// reaches it stays open too, and joins its SCC.
#[inline]
pub(crate) fn walk<F: Fold>(
    graph: &ConstraintGraph,
    states: &mut Vec<u32>,
    fold: &mut F,
    folded: &mut Folded<F::Value>,
) {
    let Folded { values, path, waiting } = folded;
    let (heads, links) = (&graph.heads[..], &graph.links[..]);
    values.clear();
    states.clear();
    states.resize(heads.len(), UNSEEN);
    let states = &mut states[..heads.len()];
    states[0] = OPEN;
    let mut clock = OPEN;

    for root in 1..heads.len() {
        if states[root] != UNSEEN {
            continue;
        }
        let mut region = Region::from_raw_unchecked(root as u32);
        'enter: loop {
            clock += 1;
            states[region.index()] = clock;
            let mut top = Frame { value: fold.start(region), region, next_edge: heads[region.index()], low: clock };
            loop {
                while let Some(link) = links.get(top.next_edge as usize) {
                    top.next_edge = link.next;
                    let state = states[link.shorter.index()];
                    if let Some(&finished) = values.get(state as usize) {
                        top.value = fold.merge(top.value, finished);
                    } else if state == UNSEEN {
                        path.push(top);
                        region = link.shorter;
                        continue 'enter;
                    } else {
                        top.low = top.low.min(state);
                    }
                }
                if top.low == states[top.region.index()] {
                    let scc = values.len() as u32;
                    states[top.region.index()] = scc;
                    while let Some(other) = waiting.last().filter(|it| states[it.index()] > top.low) {
                        states[other.index()] = scc;
                        waiting.pop();
                    }
                    top.value = fold.finish(top.region, top.value);
                    values.push(top.value);
                } else {
                    waiting.push(top.region);
                }
                let Some(parent) = path.pop() else { break 'enter };
                let (value, low) = (fold.merge(parent.value, top.value), parent.low.min(top.low));
                top = Frame { value, low, ..parent };
            }
        }
    }

    states[0] = values.len() as u32;
    for region in waiting.drain(..) {
        states[region.index()] = states[0];
    }
    let top = fold.start(Region::STATIC);
    values.push(fold.finish(Region::STATIC, top));
}
