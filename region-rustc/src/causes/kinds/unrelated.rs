//! The body needs one lifetime of its own signature to outlive another, and the signature does not say that it does.

use std::sync::Arc;

use region_infer::RegionError;
use region_ir::Region;
use region_report::Remark;

use crate::causes::regions::{self, Site};
use crate::causes::{Case, Words, signature};
use crate::items::Function;

#[derive(Clone, Debug)]
pub(crate) struct Unrelated {
    pub(crate) function: Arc<Function>,
    pub(crate) longer: Option<Site>,
    pub(crate) shorter: Option<Site>,
    /// Their names, where they have any.
    pub(crate) names: [Option<String>; 2],
    end: Option<Remark>,
}

pub(super) fn find(case: &Case<'_>) -> Option<Unrelated> {
    let Some(RegionError::Universal { longer, shorter }) = case.error else { return None };
    let function = case.body.function().filter(|_| shorter != Region::STATIC)?;
    Some(Unrelated {
        function: function.clone(),
        longer: case.start_site(),
        shorter: case.end_site(),
        names: [longer, shorter].map(|region| regions::label(case.body, region).map(str::to_owned)),
        end: signature::of_end(case),
    })
}

impl Unrelated {
    pub(crate) fn words(&self) -> Words {
        Words { remarks: Vec::from_iter(self.end.clone().or_else(|| self.of_the_declaration())), ..Words::default() }
    }

    /// For a shorter lifetime that comes by an alias or a bound, so that no type of the signature shows it.
    fn of_the_declaration(&self) -> Option<Remark> {
        let name = self.names[1].as_ref()?;
        let place = self.function.declaration(name).filter(|place| !self.function.place.contains(place))?;
        Some(Remark::new(format!("`{name}` is fixed here, for all calls"), Some(place.clone())))
    }
}
