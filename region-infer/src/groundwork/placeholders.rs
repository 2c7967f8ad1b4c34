//! The rule of universes.
//!
//! A region that reaches both a placeholder and a region of a universe too low to name it can only
//! be satisfied by outliving `'static`. One walk finds where that first happens; the regions
//! before those need no edge of their own. Bodies without placeholders skip it.

use region_graph::{ConstraintGraph, Fold, Sccs};
use region_ir::{Problem, Region, Universe};

/// Fills the graph by `build`, and returns the regions that must outlive `'static` in it.
pub(crate) fn escaping(problem: &Problem, sccs: &mut Sccs, build: impl FnOnce(&mut ConstraintGraph)) -> Vec<Region> {
    let _span = tracing::debug_span!("placeholders").entered();
    let mut reached = Vec::with_capacity(problem.region_count());
    for region in problem.regions() {
        reached.push(Reached {
            lowest: problem.universe(region),
            highest_placeholder: Universe::ROOT,
            outlives_static: false,
        });
    }
    for placeholder in problem.placeholders() {
        reached[placeholder.index()].highest_placeholder = problem.universe(placeholder);
    }
    let mut fold = Universes { escaping: Vec::new() };
    sccs.rebuild(build, &mut fold, &mut reached);
    fold.escaping
}

/// The universes among all that a region reaches.
#[derive(Clone, Copy)]
struct Reached {
    lowest: Universe,
    highest_placeholder: Universe,
    /// Whether it reaches a region that already outlives `'static` by this rule.
    outlives_static: bool,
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
            outlives_static: a.outlives_static || b.outlives_static,
        }
    }

    fn finish(&mut self, region: Region, mut reached: Reached) -> Reached {
        if reached.highest_placeholder > reached.lowest && !reached.outlives_static {
            self.escaping.push(region);
            reached.outlives_static = true;
        }
        reached
    }
}
