//! The passes. [`Solver::solve`](crate::Solver::solve) runs them in order, and each states its rule.

pub(crate) mod checks;
pub(crate) mod known;
pub(crate) mod liveness;
pub(crate) mod loans;
pub(crate) mod located;
pub(crate) mod members;
pub(crate) mod moves;
pub(crate) mod placeholders;
pub(crate) mod propagation;
