//! The limit on a body's memory.

/// The values or the errors of a body would take more memory than was allowed or could be had.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("solving needs more memory than the budget of {} MiB, or than the system grants", budget >> 20)]
pub struct OverBudget {
    budget: usize,
}

impl OverBudget {
    #[inline]
    pub(crate) fn unless(fits: bool, budget: usize) -> Result<(), OverBudget> {
        if fits { Ok(()) } else { Err(OverBudget { budget }) }
    }
}
