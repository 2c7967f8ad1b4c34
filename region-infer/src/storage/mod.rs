//! What the passes keep their work in, and how much memory that may take.

pub(crate) mod budget;
pub(crate) mod cfg;
pub(crate) mod sets;
