//! The checks of finished values. None searches a path: explanations do, when asked.

mod closures;
mod placeholders;
mod type_tests;
mod universals;

pub(crate) use closures::NonLocalBounds;
pub(crate) use type_tests::shortfalls;

use crate::{OverBudget, RegionError, Requirement, Solution, loans};

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    pub(crate) errors: Vec<RegionError>,
    pub(crate) requirements: Vec<Requirement>,
    /// How many more fit in the budget. Their number can be quadratic in the universal regions.
    room: usize,
    overflowed: bool,
}

impl Findings {
    pub(crate) fn errors(&mut self, errors: impl IntoIterator<Item = RegionError>) {
        self.overflowed = self.overflowed || !append(&mut self.errors, errors, &mut self.room);
    }

    fn require(&mut self, requirements: impl IntoIterator<Item = Requirement>) {
        self.overflowed = self.overflowed || !append(&mut self.requirements, requirements, &mut self.room);
    }
}

fn append<T>(list: &mut Vec<T>, items: impl IntoIterator<Item = T>, room: &mut usize) -> bool {
    items.into_iter().all(|item| {
        let fits = *room > 0 && list.try_reserve(1).is_ok();
        if fits {
            *room -= 1;
            list.push(item);
        }
        fits
    })
}

#[inline]
pub(crate) fn run(solution: &mut Solution<'_>, budget: usize) -> Result<(), OverBudget> {
    let _span = tracing::debug_span!("checks").entered();
    let mut findings = Findings { room: budget / size_of::<RegionError>(), ..Findings::default() };
    let mut bounds = NonLocalBounds::new(solution);

    universals::check(solution, &mut bounds, &mut findings);
    placeholders::check(solution, &mut findings);
    let unsettled = solution.tables.decisions.iter_enumerated().filter(|it| it.1.choice().is_none());
    findings.errors(unsettled.map(|it| RegionError::Member(it.0)));
    type_tests::check(solution, &mut bounds, &mut findings);
    loans::check(solution, &mut findings);

    findings.requirements.sort_unstable();
    findings.requirements.dedup();
    OverBudget::unless(!findings.overflowed, budget)?;
    solution.tables.findings = findings;
    Ok(())
}
