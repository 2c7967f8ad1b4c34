//! A universal region that holds the end of another must be known to outlive it.
//!
//! Where several share an SCC, the first is checked against the whole value and each other one
//! against the first. A region that passes costs one subset test.

use region_ir::{Outlives, Region, Scc};
use rustc_hash::FxHashMap;

use super::closures::NonLocalBounds;
use crate::findings::list::Findings;
use crate::findings::outcome::{RegionError, Requirement};
use crate::solution::Solution;

#[inline]
pub(super) fn check(solution: &Solution<'_>, bounds: &mut NonLocalBounds<'_>, findings: &mut Findings) {
    let (values, known) = (&solution.tables.values, &solution.tables.known);
    let passes = |region: Region| known.outlives_all(region, values.of(region).free_regions, &values.sets);
    if !solution.problem.universals().skip(1).all(passes) {
        report_all(solution, bounds, findings);
    }
}

/// Kept out of line, since nearly every body passes.
#[inline(never)]
fn report_all(solution: &Solution<'_>, bounds: &mut NonLocalBounds<'_>, findings: &mut Findings) {
    let (problem, known) = (solution.problem, &solution.tables.known);
    let mut first_of_scc = FxHashMap::<Scc, Region>::default();
    for longer in problem.universals() {
        if findings.overflowed {
            return;
        }
        let first = *first_of_scc.entry(solution.scc(longer)).or_insert(longer);
        if first == longer {
            let not_outlived = solution.value(longer).free_regions.without(known.outlived_by(longer));
            for shorter in not_outlived.map(Region::from_raw) {
                if problem.kind(shorter).is_universal() {
                    report(solution, bounds, findings, Outlives { longer, shorter });
                }
            }
        } else if !known.outlives(longer, first) {
            report(solution, bounds, findings, Outlives { longer, shorter: first });
        }
    }
}

/// A relation that is needed but not known is an error, unless a closure's creator can supply it.
fn report(solution: &Solution<'_>, bounds: &mut NonLocalBounds<'_>, findings: &mut Findings, needed: Outlives) {
    let Outlives { longer, shorter } = needed;
    let pairs = requirements(solution, bounds, longer, shorter);
    if pairs.is_empty() {
        findings.add_error(RegionError::Universal { longer, shorter });
    }
    for pair in pairs {
        findings.add_requirement(Requirement::Region(pair));
    }
}

/// What the creator can prove in place of `longer: shorter`; nothing if it cannot help.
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
    let holds = |pair: &Outlives| solution.outlives(pair.longer, pair.shorter);
    if pairs.len() > 1 && pairs.iter().any(holds) {
        pairs.retain(holds);
    }
    pairs
}
