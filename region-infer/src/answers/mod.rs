//! What is worked out from a solution only when it is asked for: the reasons, the tables by point, and its text.

pub(crate) mod by_point;
pub(crate) mod display;
pub(crate) mod explain;
pub(crate) mod requirements;
