//! A callee's signature gives its result, or another parameter, the lifetime of the borrow: by a name that the two
//! share, by a rule of elision, or because an `impl Trait` or a future captures it.

use std::sync::Arc;

use crate::causes::{Case, Exit, Hop, Words};
use crate::items::{self, Function, Slot, SlotKind};

#[derive(Clone, Debug)]
pub(crate) struct TiedResult {
    pub(crate) function: Arc<Function>,
    pub(crate) parameter: usize,
    /// The parameter's lifetime, by which the borrow comes in.
    pub(crate) entry: Slot,
    pub(crate) tie: Tie,
}

#[derive(Clone, Debug)]
pub(crate) enum Tie {
    /// This slot of the result has the same name.
    Named(Slot),
    /// This slot of the result has no name. The flag says that the rule for `&self` fills it in.
    Elided(Slot, bool),
    /// The result is this `impl Trait`.
    Captured(Slot),
    /// The function is `async`.
    Future,
    /// The parameter with this index has the same name in its type.
    Parameter(usize),
}

pub(super) fn find(case: &Case<'_>) -> Vec<TiedResult> {
    case.hops.iter().filter_map(TiedResult::of_hop).collect()
}

impl TiedResult {
    pub(crate) fn of_hop(hop: &Hop<'_>) -> Option<TiedResult> {
        let (function, parameter, entry) = hop.entry_slot()?;
        let tie = match hop.passage()?.exit {
            Exit::Stored(other) | Exit::Tied(other) if other != parameter => {
                function.slots_of(other).iter().find(|slot| entry.name().is_some() && slot.name() == entry.name())?;
                Tie::Parameter(other)
            }
            Exit::Result(position) => tie_to_result(hop, function, entry, position)?,
            _ => return None,
        };
        Some(TiedResult { function: function.clone(), parameter, entry: entry.clone(), tie })
    }

    /// Whether the signature has another lifetime that it could have used.
    pub(crate) fn could_differ(&self) -> bool {
        let declared = self.function.all_generics().flat_map(|generics| generics.lifetimes());
        let mut header = self.function.container.iter().flat_map(|container| container.header_slots());
        let has_another =
            declared.filter(|&name| Some(name) != self.entry.name()).count() > 0 || header.any(Slot::is_elided);
        has_another && matches!(self.tie, Tie::Named(_) | Tie::Elided(..) | Tie::Parameter(_))
    }

    pub(crate) fn words(&self) -> Words {
        let (name, input) = (&self.function.name, &self.function.parameters[self.parameter]);
        let (input_name, lifetime) = (&input.name, self.entry.name().unwrap_or_default());
        let words = match &self.tie {
            Tie::Named(slot) => {
                Words::at(&slot.place, format!("`{name}` ties its result to `{input_name}`: both have `{lifetime}`"))
            }
            Tie::Elided(slot, true) => {
                let receiver = if input.ty.reference == Some(true) { "&mut self" } else { "&self" };
                Words::at(&slot.place, format!("this elided lifetime is that of `{receiver}`"))
            }
            Tie::Elided(slot, false) => {
                Words::at(&slot.place, format!("this elided lifetime is that of `{input_name}`"))
            }
            Tie::Captured(slot) => {
                Words::at(&slot.place, format!("this captures `{input_name}`, whether it needs it or not"))
            }
            Tie::Future => {
                Words::at(&self.entry.place, format!("the future of `async fn {name}` holds `{input_name}`"))
            }
            Tie::Parameter(other) => {
                let other = &self.function.parameters[*other].name;
                Words::at(
                    &self.entry.place,
                    format!("`{name}` ties `{input_name}` to `{other}`, whose type has `{lifetime}` too"),
                )
            }
        };
        if self.could_differ() { words } else { words.for_this_error_alone() }
    }
}

fn tie_to_result(hop: &Hop<'_>, function: &Function, entry: &Slot, position: Option<usize>) -> Option<Tie> {
    if function.is_async {
        return Some(Tie::Future);
    }
    let (items, result) = (hop.body.items, function.result.as_ref()?);
    let slots = items::lifetime_slots(items, function, &result.slots);
    let elision = items::elision(items, function).filter(|elision| elision.slot == *entry);
    let tie = |slot: &Slot| match &elision {
        _ if slot.name().is_some() && slot.name() == entry.name() => Some(Tie::Named(slot.clone())),
        Some(elision) if slot.is_elided() || slot.path().is_some() => {
            Some(Tie::Elided(slot.clone(), elision.is_receiver))
        }
        _ => None,
    };
    let count = hop.body.mir().type_of(&hop.passage()?.call.destination).map(|ty| ty.regions().count());
    let by_position = position.filter(|_| count == Some(slots.len())).and_then(|position| tie(slots[position]));
    let opaque =
        result.slots.iter().find(|slot| slot.kind == SlotKind::ImplTrait(None)).filter(|_| entry.path().is_none());
    by_position.or_else(|| slots.iter().find_map(|slot| tie(slot))).or_else(|| opaque.cloned().map(Tie::Captured))
}
