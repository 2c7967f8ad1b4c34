//! The passes that change or check a solution. [`Solver::solve`](crate::Solver::solve) runs them in order, and each
//! states its rule.

pub(crate) mod checks;
pub(crate) mod loans;
pub(crate) mod members;
pub(crate) mod moves;
