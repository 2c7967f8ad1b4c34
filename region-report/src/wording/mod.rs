//! Putting errors and their reasons into words. Each module builds on those above it in this list:
//! `names`, `chains`, `loans`, `members` and `moves`, `errors`.

mod brief;
pub(crate) mod chains;
pub(crate) mod errors;
pub(crate) mod loans;
pub(crate) mod members;
pub(crate) mod moves;
pub(crate) mod names;
