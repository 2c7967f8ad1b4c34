//! Whether an error is a known limit of NLL. Our own pass finds the functions that are worth asking about, and
//! rustc with `-Zpolonius=next` decides.

use region_infer::{LoanRule, RegionError, Solver};
use region_ir::{Problem, Variance};
use region_report::{FrontEnd, Item, Place};

use crate::body::Body;
use crate::lower::variance;
use crate::pairing::Judged;
use crate::toolchain::Compilation;

/// Gives each error of a function and its closures the point where its loan is let go, if Alpha accepts them all.
pub(crate) fn mark_known_limits(family: &mut [Judged<'_>], compilation: &Compilation, solver: &Solver) {
    let mut findings = family.iter().flat_map(|judged| &judged.findings).peekable();
    let has_only_loan_errors =
        findings.peek().is_some() && findings.all(|finding| matches!(finding.error, Some(RegionError::Loan { .. })));
    if !has_only_loan_errors || compilation.loan_rule() == LoanRule::Alpha {
        return;
    }
    let mut releases = Vec::new();
    for judged in family.iter().filter(|judged| !judged.findings.is_empty()) {
        let Some(problem) = for_alpha(judged.body) else { return };
        let Ok(by_alpha) = solver.clone().loans(LoanRule::Alpha).solve(&problem) else { return };
        if by_alpha.errors().len() > 0 {
            return;
        }
        for finding in &judged.findings {
            let Some(RegionError::Loan { loan, point }) = finding.error else { return };
            releases.push(by_alpha.loan_release(loan, point));
        }
    }
    let extents: Vec<Place> = family.iter().filter_map(|judged| judged.body.place(Item::Body)).collect();
    let is_within = |place: &Place| extents.iter().any(|extent| extent.nests_with(place));
    let Some(errors) = compilation.errors_under_alpha().filter(|_| !extents.is_empty()) else { return };
    if errors.iter().any(|error| error.places().is_empty() || error.places().iter().any(is_within)) {
        return;
    }
    for (finding, release) in family.iter_mut().flat_map(|judged| &mut judged.findings).zip(releases) {
        finding.release = release;
    }
}

/// The problem of a body that was dumped under NLL. Whatever is not known counts against the code.
fn for_alpha(body: &Body<'_>) -> Option<Problem> {
    let mut builder = body.lowered.variances().stated_in(&body.lowered.problem, Variance::Invariant);
    variance::add_unrecorded_drops(&mut builder, &body.lowered.problem);
    builder.build().ok()
}
