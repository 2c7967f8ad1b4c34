//! What a solved problem can be asked: its values, its errors, its choices, and the reasons for each.

pub(crate) mod by_point;
pub(crate) mod decision;
pub(crate) mod display;
pub(crate) mod explain;
pub(crate) mod outcome;
pub(crate) mod requirements;
pub(crate) mod solution;
pub(crate) mod step;
pub(crate) mod value;
