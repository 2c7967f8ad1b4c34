//! `&mut sink.room[1..]` with `sink: &mut Sink<'b>`: what is borrowed through a `&mut` cannot outlast that borrow,
//! however long the `&mut` within lasts.

use region_report::Place;

use crate::causes::{Case, HopKind, Words, places};

#[derive(Clone, Debug)]
pub(crate) struct Reborrow {
    /// The outer reference.
    outer: String,
    /// The expression that is borrowed.
    pub(crate) place: Place,
}

pub(super) fn find(case: &Case<'_>) -> Option<Reborrow> {
    case.hops.iter().find_map(|hop| {
        let HopKind::Reborrow(borrowed) = hop.kind else { return None };
        hop.statement()?.borrow().filter(|borrow| borrow.kind == crate::mir::BorrowKind::Mutable)?;
        Some(Reborrow { outer: places::local_name(hop.body, borrowed.local)?, place: hop.place.clone()? })
    })
}

impl Reborrow {
    pub(crate) fn words(&self) -> Words {
        let outer = &self.outer;
        Words::at(&self.place, format!("borrowed through `{outer}`, so it cannot outlast the borrow of `{outer}`"))
            .noting(
                "an inner `&mut` keeps its own lifetime only if it is moved out, as by `mem::take` or `mem::replace`",
            )
    }
}
