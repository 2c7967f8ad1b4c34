//! Member constraints: rustc's greedy rule, and a search for the solutions that it misses.
//!
//! `'m member of ['a, 'b]` says that `'m` must equal `'a` or `'b`. It comes from `impl Trait`, whose hidden type
//! may mention only the lifetimes that it captures.

mod backtrack;
mod choices;
mod greedy;
mod representatives;
mod search;
mod search_space;
mod upper_bounds;

pub(crate) use greedy::choose;
pub(crate) use search::search;
