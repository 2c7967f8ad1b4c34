//! One depth-first walk that finds the SCCs and folds a value over them.
//!
//! This is Tarjan's algorithm with Pearce's single word per region, on an explicit stack. A region
//! hands its value to the one that it was reached from, so each edge is visited once. Linear.

use region_ir::Region;

use crate::graph::{ConstraintGraph, NO_EDGE};

/// How the values of regions combine. Merging must not depend on order, grouping or repetition.
pub trait Fold {
    /// What is computed.
    type Value: Copy;

    /// Two values together.
    fn merge(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;

    /// The final value of the SCC of a region, once all is merged. It is called at most once for
    /// each SCC, and may be skipped where there was nothing to merge.
    fn finish(&mut self, _region: Region, merged: Self::Value) -> Self::Value {
        merged
    }
}

/// Computes nothing, which leaves just the SCCs.
pub(crate) struct Nothing;

impl Fold for Nothing {
    type Value = ();
    fn merge(&mut self, (): (), (): ()) {}
}

/// The walk's tables, kept from one graph to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Walk {
    /// After a walk, each region's SCC. During it, that or `OPEN` plus the time of its visit, or `UNSEEN`.
    pub(crate) states: Vec<u32>,
    /// From its start, the path to the region being visited. From its end, the visited regions whose
    /// SCC is not complete. No region is in both, so they never meet.
    stack: Vec<Frame>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Frame {
    region: u32,
    next_edge: u32,
    /// The earliest open region that this one is known to reach.
    low: u32,
}

const OPEN: u32 = 1 << 31;
const UNSEEN: u32 = u32::MAX;

impl Walk {
    /// `'static` reaches everything, so it is treated as the root that stays open to the end.
    /// Whatever reaches it stays open too, and joins its SCC.
    #[inline(never)]
    pub(crate) fn run<F: Fold>(&mut self, graph: &ConstraintGraph, fold: &mut F, values: &mut [F::Value]) {
        let (heads, links) = (&graph.heads[..], &graph.links[..]);
        let mut count = self.number_sinks(heads);
        if self.stack.len() < heads.len() {
            self.stack.resize(heads.len(), Frame::default());
        }
        // With slices of one length and nothing that can grow, the loop keeps its state in registers.
        let length = heads.len();
        let (states, values, stack) = (&mut self.states[..length], &mut values[..length], &mut self.stack[..length]);
        let (mut depth, mut waiting) = (0usize, length);
        let mut clock = OPEN;

        for root in 1..heads.len() {
            if states[root] != UNSEEN {
                continue;
            }
            let mut region = root;
            'enter: loop {
                clock += 1;
                states[region] = clock;
                let (mut value, mut next_edge, mut low) = (values[region], heads[region], clock);
                loop {
                    while let Some(link) = links.get(next_edge as usize) {
                        let (shorter, state) = (link.shorter.index(), states[link.shorter.index()]);
                        next_edge = link.next;
                        if state == UNSEEN {
                            values[region] = value;
                            stack[depth] = Frame { region: region as u32, next_edge, low };
                            (region, depth) = (shorter, depth + 1);
                            continue 'enter;
                        } else if state < OPEN {
                            value = fold.merge(value, values[shorter]);
                        } else {
                            low = low.min(state);
                        }
                    }
                    if low == states[region] {
                        value = fold.finish(Region::from_raw_unchecked(region as u32), value);
                        (states[region], values[region]) = (count, value);
                        while let Some(other) =
                            stack.get(waiting).map(|it| it.region as usize).filter(|&it| states[it] > low)
                        {
                            (states[other], values[other]) = (count, value);
                            waiting += 1;
                        }
                        count += 1;
                    } else {
                        waiting -= 1;
                        stack[waiting].region = region as u32;
                    }
                    let Some(parent) = stack.get(depth.wrapping_sub(1)) else { break 'enter };
                    depth -= 1;
                    (region, next_edge, low) = (parent.region as usize, parent.next_edge, low.min(parent.low));
                    value = fold.merge(values[region], value);
                }
            }
        }

        states[0] = count;
        for region in stack[waiting..].iter().map(|it| it.region as usize) {
            (states[region], values[region]) = (count, values[0]);
        }
    }

    /// A region without edges is an SCC at once. Those are many, and this loop has no branch to mispredict.
    fn number_sinks(&mut self, heads: &[u32]) -> u32 {
        let mut count = 0;
        self.states.clear();
        self.states.push(OPEN);
        self.states.extend(heads[1..].iter().map(|&head| {
            let is_sink = u32::from(head == NO_EDGE);
            count += is_sink;
            count.wrapping_sub(1) | is_sink.wrapping_sub(1)
        }));
        count
    }
}
