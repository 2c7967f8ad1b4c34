//! What solving can find: errors, requirements, and the steps that lead to them.

pub(crate) mod list;
pub(crate) mod outcome;
pub(crate) mod step;
