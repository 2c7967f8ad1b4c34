//! `fn load<'src, T: Decode<'src>>()`: the bound holds for one lifetime, which the caller chooses, and the body needs
//! it for a borrow of its own.

use std::sync::Arc;

use region_report::Place;

use crate::causes::{Case, Words, regions};
use crate::items::Function;

#[derive(Clone, Debug)]
pub(crate) struct CallerChosen {
    pub(crate) function: Arc<Function>,
    pub(crate) lifetime: String,
    pub(crate) bound: Place,
}

pub(super) fn find(case: &Case<'_>) -> Option<CallerChosen> {
    case.sides.as_ref()?;
    let (function, lifetime) = (case.body.function()?, regions::label(case.body, case.end()?)?);
    // The chain gets to the lifetime at a call that needs the bound, and not through a parameter or the result.
    let is_through_a_call = case.hops.last().is_some_and(|hop| hop.statement().is_some_and(|it| it.call().is_some()));
    let mut bounds = function.generics.traits_with(lifetime);
    let bound = bounds.next().filter(|_| bounds.next().is_none() && is_through_a_call && case.end_local().is_none())?;
    Some(CallerChosen { function: function.clone(), lifetime: lifetime.to_owned(), bound: bound.place.clone() })
}

impl CallerChosen {
    pub(crate) fn words(&self) -> Words {
        Words::at(&self.bound, format!("this holds only for `{}`, which outlasts the call", self.lifetime))
    }
}
