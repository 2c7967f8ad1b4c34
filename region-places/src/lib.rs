#![doc = include_str!("../README.md")]

mod action;
mod borrows;
mod conflict;
mod derive;
mod dominators;
mod error;
mod places;
mod tree;
mod types;

pub use action::{Access, Borrow};
pub use borrows::{Borrows, Conflict};
pub use error::PlaceError;
pub use places::Places;
pub use region_infer as infer;
pub use region_ir as ir;
pub use tree::{Place, Pointer, Position};
pub use types::{Signature, Type};
