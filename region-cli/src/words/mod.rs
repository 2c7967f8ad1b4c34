//! Putting answers and explanations into a programmer's words.

mod diagnostic;
mod errors;
mod loans;
mod members;
mod names;
pub mod render;
mod scene;
mod steps;
pub mod values;

pub use diagnostic::{Diagnostic, Level, Remark};
pub use loans::Conflict;
pub use scene::Scene;
