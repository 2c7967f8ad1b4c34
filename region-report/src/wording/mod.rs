//! Putting errors and their reasons into words. Each module builds on those above it in this list:
//! `names`, `chains`, `loans`, `members` and `moves`, `errors`.

mod brief;
mod chains;
mod errors;
mod loans;
mod members;
mod moves;
mod names;
