//! Edits that remove an error.
//!
//! Each file of `kinds` proposes edits for some causes, and promises nothing. `search` has rustc compile each, and
//! keeps those that remove the error and add no other.

mod edit;
mod kinds;
mod search;

use region_report::Patch;

pub(crate) use kinds::{candidates, outlives};
pub(crate) use search::{Found, Search};

/// An edit that is worth compiling.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Candidate {
    pub(crate) title: String,
    pub(crate) patches: Vec<Patch>,
    pub(crate) effect: Effect,
    /// The name of a public function or type whose declaration it changes.
    pub(crate) public_item: Option<String>,
    /// The index of the cause that it comes from.
    pub(crate) cause: usize,
}

/// What an edit can do to the program, from the most harmless.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effect {
    /// It changes only lifetimes, and so nothing that the program does.
    Lifetimes,
    Code,
    /// It also copies a value.
    Copies,
}

impl Candidate {
    fn new(effect: Effect, title: impl Into<String>, patches: Vec<Patch>) -> Self {
        Candidate { title: title.into(), patches, effect, public_item: None, cause: 0 }
    }
}
