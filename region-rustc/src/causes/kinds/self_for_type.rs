//! `fn bump(&'a mut self)` in `impl<'a> Lexer<'a>`: one call borrows the value for all of the type's lifetime.

use std::sync::Arc;

use crate::causes::{Case, Words};
use crate::items::{Function, Slot};

#[derive(Clone, Debug)]
pub(crate) struct SelfForType {
    pub(crate) function: Arc<Function>,
    /// The lifetime of its `&self`.
    pub(crate) slot: Slot,
}

fn of(function: &Arc<Function>) -> Option<SelfForType> {
    let slot = function.receiver()?.ty.outer_slot()?;
    let container = function.container.as_ref()?;
    let is_the_types = match &container.self_type {
        Some(ty) => ty.named(slot.name()?).is_some(),
        None => container.generics.declaration(slot.name()?).is_some(),
    };
    is_the_types.then(|| SelfForType { function: function.clone(), slot: slot.clone() })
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
        let owner = if self.function.self_type().is_some() { "type" } else { "trait" };
        Words::at(
            &self.slot.place,
            format!("`{name}` borrows `self` for all of `{lifetime}`, the {owner}'s own lifetime"),
        )
    }
}
