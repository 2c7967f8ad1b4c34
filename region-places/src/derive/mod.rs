//! From the events of one variable to what the solver wants to know. Nothing here looks at two variables at once,
//! so the cost of a body is the sum of those of its variables.

pub(crate) mod liveness;
pub(crate) mod loans;
pub(crate) mod moves;
