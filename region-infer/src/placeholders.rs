//! Rule 2: universes.
//!
//! A region that reaches both a placeholder and a region of a universe too low to name it can only
//! be satisfied by outliving `'static`. One walk finds where that first happens; the regions
//! before those need no edge of their own. Bodies without placeholders skip it.

use region_graph::{ConstraintGraph, Fold, Folded, Sccs};
use region_ir::{Problem, Region, RegionKind, Universe};

/// Fills the graph by `build`, and returns the regions that must outlive `'static` in it.
pub(crate) fn escaping(problem: &Problem, sccs: &mut Sccs, build: impl FnOnce(&mut ConstraintGraph)) -> Vec<Region> {
    let _span = tracing::debug_span!("placeholders").entered();
    let mut fold = Universes { problem, escaping: Vec::new() };
    sccs.rebuild(build, &mut fold, &mut Folded::default());
    fold.escaping
}

#[derive(Clone, Copy)]
struct Reached {
    lowest: Universe,
    highest_placeholder: Universe,
    /// Whether it reaches a region that already outlives `'static` by this rule.
    settled: bool,
}

struct Universes<'a> {
    problem: &'a Problem,
    escaping: Vec<Region>,
}

impl Fold for Universes<'_> {
    type Value = Reached;

    fn start(&mut self, region: Region) -> Reached {
        let lowest = self.problem.universe(region);
        let is_placeholder = self.problem.kind(region) == RegionKind::Placeholder;
        Reached { lowest, highest_placeholder: if is_placeholder { lowest } else { Universe::ROOT }, settled: false }
    }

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
