//! Why rustc has refused a body, as data and then in words.
//!
//! `hops` reads a chain of constraints as what the program does, and a `Case` puts that beside rustc's error. Each
//! file of `kinds` finds one kind of cause in a case. Where none applies, `steps` tells the hops themselves.

mod case;
mod hops;
pub(crate) mod kinds;
pub(crate) mod places;
pub(crate) mod regions;
pub(crate) mod signature;
pub(crate) mod steps;

use region_report::{Place, Remark};

pub(crate) use case::{Case, Solved};
pub(crate) use hops::{Exit, Hop, HopKind};
pub(crate) use kinds::Cause;

/// What is said of one cause.
#[derive(Clone, Debug, Default)]
pub(crate) struct Words {
    /// In the order in which they are numbered.
    pub(crate) remarks: Vec<Remark>,
    pub(crate) note: Option<String>,
    /// What would have to change. Errors that have the same place here have one cause.
    pub(crate) at: Option<Place>,
}

impl Words {
    /// A cause that lies at `place`.
    fn at(place: &Place, text: impl Into<String>) -> Self {
        Words { remarks: vec![Remark::new(text, Some(place.clone()))], note: None, at: Some(place.clone()) }
    }

    /// Adds a remark that leads up to the cause.
    fn after(mut self, place: &Place, text: impl Into<String>) -> Self {
        self.remarks.insert(0, Remark::new(text, Some(place.clone())));
        self
    }

    fn noting(self, note: impl Into<String>) -> Self {
        Words { note: Some(note.into()), ..self }
    }

    /// For what is no mistake in itself, so that two errors which meet it need not have one cause.
    fn for_this_error_alone(self) -> Self {
        Words { at: None, ..self }
    }
}
