//! Rule 2: universes.
//!
//! A region that reaches both a placeholder and a region of a universe too low to name it can only
//! be satisfied by outliving `'static`. One walk finds where that first happens; the regions
//! before those need no edge of their own. Bodies without placeholders skip it.

use region_graph::{ConstraintGraph, Fold, Sccs};
use region_ir::{Problem, Region, Universe};

/// Fills the graph by `build`, and returns the regions that must outlive `'static` in it.
pub(crate) fn escaping(problem: &Problem, sccs: &mut Sccs, build: impl FnOnce(&mut ConstraintGraph)) -> Vec<Region> {
    let _span = tracing::debug_span!("placeholders").entered();
    let own = |it| Reached { lowest: problem.universe(it), highest_placeholder: Universe::ROOT, settled: false };
    let mut reached: Vec<Reached> = problem.regions().map(own).collect();
    problem.placeholders().for_each(|it| reached[it.index()].highest_placeholder = problem.universe(it));
    let mut fold = Universes { escaping: Vec::new() };
    sccs.rebuild(build, &mut fold, &mut reached);
    fold.escaping
}

#[derive(Clone, Copy)]
struct Reached {
    lowest: Universe,
    highest_placeholder: Universe,
    /// Whether it reaches a region that already outlives `'static` by this rule.
    settled: bool,
}

struct Universes {
    escaping: Vec<Region>,
}

impl Fold for Universes {
    type Value = Reached;

    fn merge(&mut self, a: Reached, b: Reached) -> Reached {
        Reached {
            lowest: a.lowest.min(b.lowest),
            highest_placeholder: a.highest_placeholder.max(b.highest_placeholder),
            settled: a.settled || b.settled,
        }
    }

    fn finish(&mut self, region: Region, mut reached: Reached) -> Reached {
        if reached.highest_placeholder > reached.lowest && !reached.settled {
            self.escaping.push(region);
            reached.settled = true;
        }
        reached
    }
}
