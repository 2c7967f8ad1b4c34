//! Rule 7: a universal region that holds the end of another must be known to outlive it.
//!
//! Where several share an SCC, the first is checked against the whole value and each other one
//! against the first. A region that passes costs one subset test.

use either::Either;
use region_ir::{Outlives, Region, Scc};
use rustc_hash::FxHashMap;

use super::{Findings, NonLocalBounds};
use crate::{RegionError, Requirement, Solution};

#[inline]
pub(super) fn check(solution: &Solution<'_>, bounds: &mut NonLocalBounds<'_>, findings: &mut Findings) {
    let (values, known) = (&solution.tables.values, &solution.tables.known);
    let passes = |region: Region| known.outlives_all(region, values.of(region).marks, &values.sets);
    if !solution.problem.universals().skip(1).all(passes) {
        report(solution, bounds, findings);
    }
}

#[inline(never)]
fn report(solution: &Solution<'_>, bounds: &mut NonLocalBounds<'_>, findings: &mut Findings) {
    let (problem, known) = (solution.problem, &solution.tables.known);
    let mut firsts = FxHashMap::<Scc, Region>::default();
    for longer in problem.universals() {
        let first = *firsts.entry(solution.scc(longer)).or_insert(longer);
        let unknown = if first == longer {
            let marks = solution.value(longer).marks.without(known.outlived_by(longer));
            Either::Left(marks.map(Region::from_raw).filter(|&it| problem.kind(it).is_universal()))
        } else {
            Either::Right((!known.outlives(longer, first)).then_some(first).into_iter())
        };
        for shorter in unknown {
            if findings.overflowed {
                return;
            }
            let pairs = requirements(solution, bounds, longer, shorter);
            if pairs.is_empty() {
                findings.errors([RegionError::Universal { longer, shorter }]);
            }
            findings.require(pairs.into_iter().map(Requirement::Region));
        }
    }
}

/// Rule 8: what the creator can prove in place of `longer: shorter`; nothing if it cannot help.
/// If some of the pairs hold by their values, those are enough.
fn requirements(
    solution: &Solution<'_>,
    bounds: &mut NonLocalBounds<'_>,
    longer: Region,
    shorter: Region,
) -> Vec<Outlives> {
    let mut pairs = Vec::new();
    for longer in bounds.largest_below(longer) {
        pairs.extend(bounds.smallest_above(shorter).into_iter().map(|shorter| Outlives { longer, shorter }));
    }
    let holds = |it: &Outlives| solution.outlives(it.longer, it.shorter);
    if pairs.len() > 1 && pairs.iter().any(holds) {
        pairs.retain(holds);
    }
    pairs
}
