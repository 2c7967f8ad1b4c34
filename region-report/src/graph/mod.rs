//! Graphs to look at. `draw` decides what is in one, and `dot` and `mermaid` write it.

mod dot;
pub(crate) mod draw;
mod mermaid;
mod model;
mod upper_bounds;

pub use dot::dot;
pub use mermaid::mermaid;
pub use model::{Graph, GraphKind};
