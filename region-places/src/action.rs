//! What a program can do to a place.

use region_ir::{Point, Region};

use crate::tree::Place;

/// Something that is done to a place, other than borrowing it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Access {
    /// It is copied, or read with all that it refers to.
    Read,
    /// Its own memory is read, and nothing that it refers to: which variant it is, say.
    ShallowRead,
    /// Its length is read, which no borrow of an element can change.
    ReadLength,
    /// It gets a new value. What the old one referred to is left alone.
    Write,
    /// It may be changed, with all that it refers to.
    DeepWrite,
    /// Its value is moved out.
    Move,
    /// Its value is dropped, with all that it owns.
    Drop,
    /// It is named but not touched, as by `let _ = place`. That keeps its variable alive.
    Mention,
    /// A variable comes into being, without a value. One that is never declared has a value from the start.
    Declare,
    /// A variable ceases to be.
    EndStorage,
}

/// How a place is borrowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Borrow {
    /// Others may still read it.
    Shared,
    /// Nobody else may use it.
    Mutable,
    /// As `Shared` until the reference is used at this point, and as `Mutable` from there on.
    /// That is what allows `v.push(v.len())`.
    TwoPhase(Point),
    /// It must stay the same variant, as while the guard of a `match` runs. Its fields are free.
    Variant,
}

/// One thing that happens at one point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    pub(crate) point: Point,
    pub(crate) place: Place,
    pub(crate) action: Action,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    Access(Access),
    /// A borrow that is `Shared`, `Mutable` or `Variant`, or the reservation of one in two phases.
    Share,
    Lock,
    FixVariant,
    Reserve,
    /// The second phase of the loan with this index.
    Activate(usize),
}

impl From<Borrow> for Action {
    fn from(borrow: Borrow) -> Self {
        match borrow {
            Borrow::Shared => Action::Share,
            Borrow::Mutable => Action::Lock,
            Borrow::TwoPhase(_) => Action::Reserve,
            Borrow::Variant => Action::FixVariant,
        }
    }
}

/// A borrow that later accesses have to respect.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Issue {
    pub(crate) point: Point,
    pub(crate) place: Place,
    pub(crate) borrow: Borrow,
    pub(crate) region: Region,
}
