//! The passes that come first. A solution is made of what they leave.

pub(crate) mod known;
pub(crate) mod liveness;
pub(crate) mod located;
pub(crate) mod placeholders;
pub(crate) mod propagation;
