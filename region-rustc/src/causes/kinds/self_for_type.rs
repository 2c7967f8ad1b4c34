//! `fn bump(&'a mut self)` in `impl<'a> Lexer<'a>`: one call borrows the value for all of the type's lifetime.

use std::sync::Arc;

use region_report::Place;

use crate::causes::{Case, Words};
use crate::items::{Function, Slot};

#[derive(Clone, Debug)]
pub(crate) struct SelfForType {
    pub(crate) function: Arc<Function>,
    /// The lifetime of its `&self`.
    pub(crate) slot: Slot,
    owner: Owner,
}

/// What has that lifetime for longer than one call.
#[derive(Clone, Debug)]
enum Owner {
    Type,
    Trait,
    /// A bound of the `impl`, as in `impl<'a, R: Read<'a>> Reader<R>`.
    Bound(Place),
}

fn of(function: &Arc<Function>) -> Option<SelfForType> {
    let slot = function.receiver()?.ty.outer_slot()?;
    let container = function.container.as_ref()?;
    let name = slot.name().filter(|name| container.generics.declaration(name).is_some())?;
    let owner = match &container.self_type {
        Some(ty) if ty.named(name).is_some() => Owner::Type,
        Some(_) => Owner::Bound(container.generics.traits_with(name).next()?.place.clone()),
        None => Owner::Trait,
    };
    Some(SelfForType { function: function.clone(), slot: slot.clone(), owner })
}

pub(super) fn find(case: &Case<'_>) -> Option<SelfForType> {
    case.hops.iter().find_map(|hop| match hop.entry_slot() {
        Some((function, 0, _)) if hop.enters_as_reference() && of(function).is_some() => of(function),
        _ => hop.passed_functions(case.solution).iter().find_map(of),
    })
}

impl SelfForType {
    pub(crate) fn words(&self) -> Words {
        let (name, lifetime) = (&self.function.name, self.slot.name().unwrap_or_default());
        let saying = |which: &str| {
            Words::at(&self.slot.place, format!("`{name}` borrows `self` for all of `{lifetime}`, {which}"))
        };
        match &self.owner {
            Owner::Type => saying("the type's own lifetime"),
            Owner::Trait => saying("the trait's own lifetime"),
            Owner::Bound(bound) => {
                saying("the `impl`'s own lifetime").after(bound, format!("this bound has `{lifetime}`"))
            }
        }
    }
}
