//! Explanations as data, computed on demand. `find` searches a chain and `rank` weighs its steps;
//! wording them is the caller's.

mod chain;
mod cite;
mod find;
mod rank;
mod stage;

pub use chain::{Chain, Reason, Ruling};
pub use rank::Weight;
