//! The value behind an `impl Trait` holds a borrow whose lifetime the `impl Trait` does not name.

use std::sync::Arc;

use region_infer::RegionError;
use region_report::Remark;

use crate::causes::regions::Site;
use crate::causes::{Case, Words, steps};
use crate::items::Function;

#[derive(Clone, Debug)]
pub(crate) struct Hidden {
    pub(crate) function: Arc<Function>,
    /// Where the signature has that lifetime.
    pub(crate) site: Site,
    /// The first step by which the value comes to hold it.
    step: Option<Remark>,
}

pub(super) fn find(case: &Case<'_>) -> Option<Hidden> {
    matches!(case.error, Some(RegionError::Member(_))).then_some(())?;
    Some(Hidden {
        function: case.body.function()?.clone(),
        site: case.start_site()?,
        step: steps::few(case).into_iter().next(),
    })
}

impl Hidden {
    pub(crate) fn words(&self) -> Words {
        let parameter = self.site.parameter.map_or("", |index| &self.function.parameters[index].name);
        let note =
            format!("the value keeps a borrow from `{parameter}`, and the `impl Trait` does not say that it may");
        Words { remarks: Vec::from_iter(self.step.clone()), ..Words::default() }.noting(note)
    }
}
