//! The lifetimes of a signature, with those that are not written, and the rule that fills those in.

use super::Items;
use super::outline::{Function, Item, ScopeId};
use super::resolve::resolve_type;
use super::written::{Slot, SlotKind};

/// Where the lifetimes that a function's result leaves out come from.
#[derive(Clone, Debug)]
pub(crate) struct Elision {
    pub(crate) parameter: usize,
    pub(crate) slot: Slot,
    /// Whether the rule for `&self` applies, and not that for the only parameter with a lifetime.
    pub(crate) is_receiver: bool,
}

/// How many lifetimes a slot stands for. A path such as `Token` stands for those that it leaves out.
pub(crate) fn lifetime_count(items: &Items, scope: &ScopeId, slot: &Slot) -> usize {
    match &slot.kind {
        SlotKind::Path(path) if !path.has_lifetimes => match resolve_type(items, scope, &path.segments) {
            Some(Item::Type(definition)) => definition.generics.lifetimes().count(),
            Some(Item::Alias(alias)) => alias.generics.lifetimes().count(),
            _ => 0,
        },
        SlotKind::Path(_) | SlotKind::ImplTrait(_) => 0,
        _ => 1,
    }
}

/// Those of `slots` that stand for a lifetime, once for each that they stand for.
pub(crate) fn lifetime_slots<'s>(
    items: &Items,
    function: &Function,
    slots: impl IntoIterator<Item = &'s Slot>,
) -> Vec<&'s Slot> {
    let mut lifetimes = Vec::new();
    for slot in slots {
        let is_parameter = slot.path().is_some_and(|path| function.declaration(&path[0]).is_some());
        let count = if is_parameter { 0 } else { lifetime_count(items, &function.scope, slot) };
        lifetimes.extend(std::iter::repeat_n(slot, count));
    }
    lifetimes
}

/// `None` if no rule applies, or if the lifetime is hidden in a type of another crate.
pub(crate) fn elision(items: &Items, function: &Function) -> Option<Elision> {
    if let Some(slot) = function.receiver().and_then(|receiver| receiver.ty.outer_slot()) {
        return Some(Elision { parameter: 0, slot: slot.clone(), is_receiver: true });
    }
    let mut found: Vec<Elision> = Vec::new();
    for (index, parameter) in function.parameters.iter().enumerate() {
        let slots = lifetime_slots(items, function, &parameter.ty.slots);
        let slot = slots.into_iter().find(|slot| slot.kind != SlotKind::BareDyn);
        found.extend(slot.map(|slot| Elision { parameter: index, slot: slot.clone(), is_receiver: false }));
    }
    if found.len() == 1 { found.pop() } else { None }
}
