//! The checks of finished values. None searches a path: explanations do, when asked.

mod closures;
mod placeholders;
mod type_tests;
mod universals;

pub(crate) use closures::NonLocalBounds;
pub(crate) use type_tests::missing_elements;

use crate::findings::list::Findings;
use crate::findings::outcome::RegionError;
use crate::passes::{loans, moves};
use crate::solution::Solution;
use crate::storage::budget::OverBudget;

#[inline]
pub(crate) fn run(solution: &mut Solution<'_>, budget: usize) -> Result<(), OverBudget> {
    let _span = tracing::debug_span!("checks").entered();
    let mut findings = Findings { room: budget / size_of::<RegionError>(), ..Findings::default() };
    let mut bounds = NonLocalBounds::new(solution);

    universals::check(solution, &mut bounds, &mut findings);
    placeholders::check(solution, &mut findings);
    for (member, decision) in solution.tables.decisions.iter_enumerated() {
        if decision.choice().is_none() {
            findings.add_error(RegionError::Member(member));
        }
    }
    type_tests::check(solution, &mut bounds, &mut findings);
    if let (Some(flow), Some(cfg)) = (solution.problem.flow(), solution.cfg()) {
        loans::check(solution, flow, cfg, &mut findings);
        if solution.tables.checks_moves {
            moves::check(flow, cfg, &mut findings);
        }
    }

    findings.requirements.sort_unstable();
    findings.requirements.dedup();
    OverBudget::unless(!findings.overflowed, budget)?;
    solution.tables.findings = findings;
    Ok(())
}
