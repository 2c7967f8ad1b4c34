//! Mistakes in what a front end has stated.

use region_ir::Point;

use crate::tree::Place;

/// Why the statements about a body's places make no sense.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlaceError {
    /// A place comes from another [`Places`](crate::Places).
    #[error("the place {0:?} was not made for this body")]
    UnknownPlace(Place),
    /// A point was never declared.
    #[error("the point {0:?} is not in this body")]
    UnknownPoint(Point),
    /// The place with this name is only a part of a variable, and what was said needs a whole one.
    #[error("`{0}` is no variable, so it has no storage and no regions of its own")]
    NotAVariable(String),
    /// The place with this name has parts of two kinds, such as a field and a referent.
    #[error("`{0}` is taken apart in two ways that no one type allows")]
    MixedProjections(String),
    /// Two types that are related do not have their regions in the same positions.
    #[error("two types of different shapes cannot be related")]
    DifferentShapes,
    /// A call does not have one argument for each parameter.
    #[error("a call has {arguments} arguments for {parameters} parameters")]
    ArgumentCount {
        /// How many the signature has.
        parameters: usize,
        /// How many the call has.
        arguments: usize,
    },
}
