//! The result holds a borrow of something that the function owns.

use std::sync::Arc;

use region_report::{Place, Remark};

use super::TiedResult;
use crate::causes::{Case, Words, regions};
use crate::items::{Function, Slot};
use crate::mir::Local;

#[derive(Clone, Debug)]
pub(crate) struct ReturnsLocal {
    pub(crate) function: Arc<Function>,
    /// The lifetime of the result that holds it.
    pub(crate) slot: Slot,
    lifetime: String,
    /// The expression that is returned.
    pub(crate) returned: Option<Place>,
    /// What the signatures of the crate's own callees say on the way.
    ties: Vec<Remark>,
}

pub(super) fn find(case: &Case<'_>) -> Option<ReturnsLocal> {
    case.rustc.number().filter(|&number| number == 515)?;
    case.end_local().filter(|&(local, _)| local == Local::RESULT)?;
    Some(ReturnsLocal {
        function: case.body.function()?.clone(),
        slot: case.end_site()?.slot,
        lifetime: regions::describe(case.body, case.end()?),
        returned: case.rustc.primary().pop(),
        ties: case.hops.iter().filter_map(TiedResult::of_hop).flat_map(|tie| tie.words().remarks).take(1).collect(),
    })
}

impl ReturnsLocal {
    pub(crate) fn words(&self) -> Words {
        let mut words = Words::at(&self.slot.place, format!("the result must be valid for {}", self.lifetime));
        words.remarks.splice(0..0, self.ties.iter().cloned());
        words.for_this_error_alone()
    }
}
