//! The body needs one lifetime of its own signature to outlive another, and the signature does not say that it does.

use std::sync::Arc;

use region_infer::RegionError;
use region_ir::Region;

use crate::causes::regions::{self, Site};
use crate::causes::{Case, Words};
use crate::items::{self, Function};

#[derive(Clone, Debug)]
pub(crate) struct Unrelated {
    pub(crate) function: Arc<Function>,
    pub(crate) longer: Option<Site>,
    pub(crate) shorter: Option<Site>,
    /// Their names, where they have any.
    pub(crate) names: [Option<String>; 2],
    /// The parameter whose lifetime an elided result gets.
    elided_from: Option<String>,
    /// Whether rustc marks the line on which the longer one comes in.
    is_start_shown: bool,
}

pub(super) fn find(case: &Case<'_>) -> Option<Unrelated> {
    let Some(RegionError::Universal { longer, shorter }) = case.error else { return None };
    let function = case.body.function().filter(|_| shorter != Region::STATIC)?;
    let elision = items::elision(case.body.items, function);
    let start = case.start_site();
    Some(Unrelated {
        function: function.clone(),
        is_start_shown: start.as_ref().is_some_and(|site| case.rustc.marks_the_line_of(&site.slot.place)),
        longer: start,
        shorter: case.end_site(),
        names: [longer, shorter].map(|region| regions::label(case.body, region).map(str::to_owned)),
        elided_from: elision.map(|elision| function.parameters[elision.parameter].name.clone()),
    })
}

impl Unrelated {
    pub(crate) fn words(&self) -> Words {
        let words = self.of_the_shorter();
        let Some(Site { parameter: Some(index), slot }) = self.longer.as_ref().filter(|_| !self.is_start_shown) else {
            return words;
        };
        let name = &self.function.parameters[*index].name;
        match &self.names[0] {
            Some(lifetime) => words.after(&slot.place, format!("`{name}` comes in with `{lifetime}`")),
            None => words.after(&slot.place, format!("`{name}` comes in with a lifetime of its own")),
        }
    }

    fn of_the_shorter(&self) -> Words {
        let Some(Site { parameter, slot }) = &self.shorter else {
            // It comes by an alias or by `Self`, so only its declaration can be shown.
            let declared = self.names[1].as_ref().and_then(|name| Some((name, self.function.declaration(name)?)));
            let words = declared.filter(|(_, place)| !self.function.place.contains(place));
            return words
                .map(|(name, place)| Words::at(place, format!("`{name}` is fixed here, for all calls")))
                .unwrap_or_default()
                .for_this_error_alone();
        };
        let lifetime = self.names[1].as_ref().map_or("this lifetime".to_owned(), |name| format!("`{name}`"));
        let text = match (parameter, &self.elided_from) {
            (Some(index), _) => {
                format!("what `{}` holds must be valid for {lifetime}", self.function.parameters[*index].name)
            }
            (None, Some(source)) if slot.name().is_none() => format!("this elided lifetime is that of `{source}`"),
            (None, _) => format!("the result must be valid for {lifetime}"),
        };
        Words::at(&slot.place, text).for_this_error_alone()
    }
}
