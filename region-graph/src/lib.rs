#![doc = include_str!("../README.md")]

mod graph;
mod path;
mod plain;
mod reverse;
mod sccs;
mod walk;

pub use graph::{ConstraintGraph, Edge};
pub use path::Hop;
pub use plain::Components;
pub use region_ir::{Region, Scc};
pub use reverse::ReverseSccs;
pub use sccs::Sccs;
pub use walk::Fold;
