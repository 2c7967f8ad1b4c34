//! `at = next` in a loop, where `next` is borrowed through `at`: the borrow lasts as long as the cursor does.

use region_report::Place;

use crate::causes::{Case, HopKind, Words, places};

#[derive(Clone, Debug)]
pub(crate) struct Cursor {
    name: String,
    assignment: Place,
}

pub(super) fn find(case: &Case<'_>) -> Option<Cursor> {
    let sides = case.sides.as_ref().filter(|sides| sides.borrow.place.has_deref())?;
    let cursor = sides.borrow.place.local;
    let hop =
        case.hops.iter().find(|hop| matches!(hop.kind, HopKind::Store(place) if place.as_local() == Some(cursor)))?;
    let assignment = hop.place.clone()?;
    case.body.code().loops_around(&assignment).find(|around| around.place.contains(&sides.borrowed_at))?;
    Some(Cursor { name: places::local_name(case.body, cursor)?, assignment })
}

impl Cursor {
    pub(crate) fn words(&self) -> Words {
        let name = &self.name;
        Words::at(&self.assignment, format!("the loop stores it in `{name}`, so it lasts as long as `{name}` does"))
    }
}
