//! The lifetime stands in a type that is invariant in it, so it can neither shrink nor grow.

use region_infer::RegionError;
use region_ir::{Region, Variance};
use region_report::Place;

use crate::causes::{Case, HopKind, Words};
use crate::items::variance::TypeVariances;
use crate::items::{self, Items};
use crate::mir::{Argument, Part, Ty};

#[derive(Clone, Debug)]
pub(crate) struct Invariance {
    /// The innermost type that makes it so.
    type_name: String,
    /// For one of the crate's types, the field that does.
    field: Option<Place>,
}

fn has(part: Option<Part<'_>>, region: Region) -> bool {
    match part {
        Some(Part::Lifetime(lifetime)) => lifetime.region() == Some(region),
        Some(Part::Type(ty)) => ty.regions().any(|other| other == region),
        None => false,
    }
}

/// Only a named type counts: that `&mut` is invariant rustc says itself, and it is rarely what has to change.
fn named_culprit(items: &Items, whole: &Ty, region: Region) -> Option<Invariance> {
    let mut variances = TypeVariances::new(items);
    let mut found = None;
    for part in whole.walk() {
        let Part::Type(ty @ Ty::Named(path)) = part else { continue };
        let Some(index) = path.arguments().iter().position(|argument| has(Argument::part(argument), region)) else {
            continue;
        };
        if variances.of(ty, index) == Some(Variance::Invariant) {
            let definition = items::definition_of(items, ty);
            let field =
                definition.and_then(|definition| Some(variances.invariant_field(&definition, index)?.ty.place.clone()));
            found = Some(Invariance { type_name: ty.written(), field });
        }
    }
    found
}

pub(super) fn find(case: &Case<'_>) -> Option<Invariance> {
    // Where a loan is stored in such a type, the store is what matters.
    matches!(case.error, Some(RegionError::Universal { .. })).then_some(())?;
    case.hops.iter().find_map(|hop| match hop.kind {
        HopKind::Backflow(ty, region) => named_culprit(case.body.items, ty, region),
        _ => None,
    })
}

impl Invariance {
    pub(crate) fn words(&self) -> Words {
        match &self.field {
            Some(field) => Words::at(field, format!("because of this field, `{}` is invariant", self.type_name))
                .for_this_error_alone(),
            None => Words::default()
                .noting(format!("`{}` is invariant, so the lifetime in it cannot shrink", self.type_name)),
        }
    }
}
