//! Where a chain comes into a function's own signature, and where it leaves by it.
//!
//! rustc marks where the two lifetimes are declared. In a signature of several lines, or under an `impl` that declares
//! them, that is not where they are used, and a use is what has to change.

use region_infer::RegionError;
use region_ir::Region;
use region_report::Remark;

use super::Case;
use super::regions::{self, Site};
use crate::items;

/// The parameter whose lifetime is too short.
fn of_start(case: &Case<'_>) -> Option<Remark> {
    matches!(case.error, Some(RegionError::Universal { .. } | RegionError::Member(_))).then_some(())?;
    let Site { parameter, slot } = case.start_site()?;
    let name = &case.body.function()?.parameters[parameter?].name;
    let text = match regions::label(case.body, case.chain.from) {
        Some(lifetime) => format!("`{name}` comes in with `{lifetime}`"),
        None => format!("`{name}` comes in with a lifetime of its own"),
    };
    Some(Remark::new(text, Some(slot.place)))
}

/// The result or the parameter that asks for the long one. A `'static` is a cause of its own.
pub(crate) fn of_end(case: &Case<'_>) -> Option<Remark> {
    let (function, end) = (case.body.function()?, case.end().filter(|&end| end != Region::STATIC)?);
    let Site { parameter, slot } = case.end_site()?;
    let lifetime = regions::label(case.body, end).map_or("this lifetime".to_owned(), |name| format!("`{name}`"));
    let text = match (parameter, items::elision(case.body.items, function)) {
        (Some(index), _) => format!("what `{}` holds must be valid for {lifetime}", function.parameters[index].name),
        (None, Some(elision)) if slot.name().is_none() && function.has(&slot) => {
            format!("this elided lifetime is that of `{}`", function.parameters[elision.parameter].name)
        }
        (None, _) => format!("the result must be valid for {lifetime}"),
    };
    Some(Remark::new(text, Some(slot.place)))
}

/// Those of the two that stand on a line which rustc does not mark.
#[derive(Default)]
pub(crate) struct Unmarked {
    start: Option<Remark>,
    end: Option<Remark>,
}

impl Unmarked {
    pub(crate) fn of(case: &Case<'_>) -> Self {
        let is_unmarked = |it: &Remark| it.place.as_ref().is_some_and(|place| !case.rustc.marks_the_line_of(place));
        Unmarked { start: of_start(case).filter(is_unmarked), end: of_end(case).filter(is_unmarked) }
    }

    /// Adds each to `told`, which ends at the cause, unless that marks its line.
    pub(crate) fn add_to(&self, told: &mut Vec<Remark>) {
        if let Some(end) = self.end.as_ref().filter(|end| !has_the_line_of(told, end)) {
            told.insert(told.len().saturating_sub(1), end.clone());
        }
        if let Some(start) = self.start.as_ref().filter(|start| !has_the_line_of(told, start)) {
            told.insert(0, start.clone());
        }
    }
}

fn has_the_line_of(told: &[Remark], remark: &Remark) -> bool {
    let line = |remark: &Remark| remark.place.as_ref().map(|place| (place.file.clone(), place.line));
    told.iter().any(|other| line(other) == line(remark))
}
