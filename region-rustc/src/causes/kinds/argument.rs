//! `heal(&mut hero, hero.regen)`: an earlier argument is borrowed while a later one is worked out.

use region_report::Place;

use crate::causes::{Case, Hop, Words, places};

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    /// The later argument.
    pub(crate) place: Place,
}

pub(super) fn find(case: &Case<'_>) -> Option<Argument> {
    let sides = case.sides.as_ref()?;
    let is_it = |call: &&crate::items::code::Call| {
        // A closure that is called is borrowed as its first argument.
        let parts = [call.receiver.as_ref().unwrap_or(&call.name)].into_iter().chain(&call.arguments);
        let mut earlier = parts.take_while(|part| !part.contains(&sides.accessed_at));
        let is_needed_by_the_call = || {
            let used_at = case.later_use().and_then(|(_, point)| places::place_of(case.body, point));
            let passes_it =
                |hop: &Hop<'_>| hop.passage().is_some() && hop.place.as_ref().map(Place::end) == Some(call.place.end());
            used_at.as_ref() == Some(&call.place) || case.hops.iter().any(passes_it)
        };
        call.arguments.iter().any(|argument| argument.contains(&sides.accessed_at))
            && earlier.any(|part| part.contains(&sides.borrowed_at))
            && is_needed_by_the_call()
    };
    let call = case.body.code().calls.iter().find(is_it)?;
    Some(Argument { place: call.arguments.iter().find(|argument| argument.contains(&sides.accessed_at))?.clone() })
}

impl Argument {
    pub(crate) fn words(&self) -> Words {
        Words::default().noting("arguments are worked out from left to right, so the first borrow is already taken")
    }
}
