//! `heal(&mut hero, hero.regen)`: an earlier argument is borrowed while a later one is worked out.

use region_report::Place;

use crate::causes::case::Sides;
use crate::causes::{Case, Words, places};
use crate::items::code::Call;

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    /// The later argument.
    pub(crate) place: Place,
}

pub(super) fn find(case: &Case<'_>) -> Option<Argument> {
    let sides = case.sides.as_ref()?;
    let call = case
        .body
        .code()
        .calls
        .iter()
        .find(|call| later_argument(sides, call).is_some() && needs_the_borrow(case, call))?;
    let place = later_argument(sides, call)?.clone();
    // A second borrow that the call gets as well would meet the first in either order.
    (!case.text(&place)?.starts_with('&')).then_some(Argument { place })
}

/// The argument that has the conflict, if an earlier part of the call has the borrow.
fn later_argument<'c>(sides: &Sides<'_>, call: &'c Call) -> Option<&'c Place> {
    // A closure that is called is borrowed as its first argument.
    let parts = [call.receiver.as_ref().unwrap_or(&call.name)].into_iter().chain(&call.arguments);
    let mut earlier = parts.take_while(|part| !part.contains(&sides.accessed_at));
    earlier.find(|part| part.contains(&sides.borrowed_at))?;
    call.arguments.iter().find(|argument| argument.contains(&sides.accessed_at))
}

/// Whether the call is the borrow's later use, or passes it on.
fn needs_the_borrow(case: &Case<'_>, call: &Call) -> bool {
    // rustc has an indexing at its brackets alone.
    let is_the_call = |place: &Place| *place == call.place || (*place == call.name && place.end() == call.place.end());
    let used_at = case.later_use().and_then(|(_, point)| places::place_of(case.body, point));
    let calls = case.hops.iter().filter(|hop| hop.passage().is_some()).filter_map(|hop| hop.place.as_ref());
    used_at.iter().chain(calls).any(is_the_call)
}

impl Argument {
    pub(crate) fn words(&self) -> Words {
        Words::default().noting("arguments are worked out from left to right, so the first borrow is already taken")
    }
}
