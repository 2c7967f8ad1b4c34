//! `fn better<'t>(left: &'t Entry<'t>)`: one lifetime stands for the borrow of a value and for what that value holds.

use std::sync::Arc;

use crate::causes::{Case, Words};
use crate::items::{Function, Slot};

#[derive(Clone, Debug)]
pub(crate) struct OneForTwo {
    pub(crate) function: Arc<Function>,
    pub(crate) parameter: usize,
    /// The lifetime of the reference that the parameter is.
    pub(crate) slot: Slot,
}

impl OneForTwo {
    pub(crate) fn of(function: &Arc<Function>, parameter: usize) -> Option<OneForTwo> {
        let slot = function.parameters.get(parameter).filter(|parameter| parameter.name != "self")?.ty.outer_slot()?;
        let name = slot.name()?;
        let is_repeated = function.slots_of(parameter).iter().skip(1).any(|inner| inner.name() == Some(name));
        is_repeated.then(|| OneForTwo { function: function.clone(), parameter, slot: slot.clone() })
    }

    pub(crate) fn words(&self) -> Words {
        let (name, lifetime) = (&self.function.parameters[self.parameter].name, self.slot.name().unwrap_or_default());
        Words::at(
            &self.slot.place,
            format!("`{lifetime}` stands both for this borrow of `{name}` and for what it holds"),
        )
    }
}

pub(super) fn find(case: &Case<'_>) -> Option<OneForTwo> {
    let mut entered = case.hops.iter().filter(|hop| hop.enters_as_reference()).filter_map(|hop| hop.entry_slot());
    entered.find_map(|(function, parameter, _)| OneForTwo::of(function, parameter))
}
