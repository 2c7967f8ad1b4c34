//! A callee's signature gives its result, or another parameter, the lifetime of the borrow: by a name that the two
//! share, by a rule of elision, or because an `impl Trait` or a future captures it. Or one of its bounds fixes it.

use std::sync::Arc;

use region_report::Place;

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
    /// The parameter with this index has the same name in its type, at this slot. It can be the same parameter.
    Parameter(usize, Slot),
    /// The bound at this place has the same name, and so does not leave the lifetime to each call.
    Bound(Place),
    /// It is a lifetime of the type that the function belongs to, which a call such as `Self::f` fixes.
    SelfType,
}

pub(super) fn find(case: &Case<'_>) -> Vec<TiedResult> {
    case.hops.iter().filter_map(|hop| TiedResult::of_hop(hop).or_else(|| backwards(hop))).collect()
}

/// A tie holds both ways where the result is invariant.
fn backwards(hop: &Hop<'_>) -> Option<TiedResult> {
    let (function, slot) = hop.backward_slot().filter(|(function, slot)| function.has(slot) && !function.is_async)?;
    let name = slot.name()?;
    (0..function.parameters.len()).find_map(|parameter| {
        let entry = function.slots_of(parameter).into_iter().find(|other| other.name() == Some(name))?.clone();
        Some(TiedResult { function: function.clone(), parameter, entry, tie: Tie::Named(slot.clone()) })
    })
}

impl TiedResult {
    pub(crate) fn of_hop(hop: &Hop<'_>) -> Option<TiedResult> {
        let (function, parameter, entry) = hop.entry_slot()?;
        let tie = match hop.passage()?.exit {
            Exit::Stored(other) | Exit::Tied(other) => {
                let is_alike = |slot: &&Slot| entry.name().is_some() && slot.name() == entry.name() && *slot != entry;
                let alike = function.slots_of(other).into_iter().find(is_alike);
                if other == parameter && !alike.is_some_and(|slot| function.has(slot) && function.has(entry)) {
                    return None;
                }
                alike.map(|slot| Tie::Parameter(other, slot.clone()))
            }
            Exit::Result(position) => tie_to_result(hop, function, entry, position),
            Exit::Unknown | Exit::Static => None,
        };
        let tie = tie.or_else(|| tie_to_bound(hop, function, entry)).or_else(|| tie_to_self_type(function, entry))?;
        Some(TiedResult { function: function.clone(), parameter, entry: entry.clone(), tie })
    }

    /// Whether the signature has another lifetime that it could have used.
    pub(crate) fn could_differ(&self) -> bool {
        let declared = self.function.all_generics().flat_map(|generics| generics.lifetimes());
        let mut header = self.function.container.iter().flat_map(|container| container.header_slots());
        let has_another =
            declared.filter(|&name| Some(name) != self.entry.name()).count() > 0 || header.any(Slot::is_elided);
        match self.tie {
            Tie::Captured(_) | Tie::Future => false,
            // One of the two could be left out.
            Tie::Parameter(other, _) if other == self.parameter => true,
            _ => has_another,
        }
    }

    pub(crate) fn words(&self) -> Words {
        let (name, input) = (&self.function.name, &self.function.parameters[self.parameter]);
        let (input_name, lifetime) = (&input.name, self.entry.name().unwrap_or_default());
        let words = match &self.tie {
            Tie::Named(slot) if !self.function.has(slot) => Words::at(
                &self.entry.place,
                format!("`{name}` ties `{input_name}` to its result: `Self` has `{lifetime}` too"),
            ),
            Tie::Named(slot) => {
                let words = Words::at(
                    &slot.place,
                    format!("`{name}` ties its result to `{input_name}`: both have `{lifetime}`"),
                );
                self.with_entry(words, &slot.place)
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
            Tie::Parameter(other, slot) => self.of_two_parameters(*other, slot),
            Tie::SelfType => Words::at(
                &self.entry.place,
                format!("`{name}` takes `{input_name}` with `{lifetime}`, a lifetime of `Self`"),
            ),
            Tie::Bound(bound) => {
                let text = format!("`{name}` takes `{input_name}` with that `{lifetime}`");
                Words::at(&self.entry.place, text).after(bound, format!("this bound has `{lifetime}`"))
            }
        };
        if self.could_differ() { words } else { words.for_this_error_alone() }
    }

    /// The words for a tie to `slot`, in the type of the parameter with the index `other`.
    fn of_two_parameters(&self, other: usize, slot: &Slot) -> Words {
        let (function, lifetime) = (&self.function, self.entry.name().unwrap_or_default());
        let (name, input) = (&function.name, &function.parameters[self.parameter].name);
        if other == self.parameter {
            let second = if slot.place.start() > self.entry.place.start() { slot } else { &self.entry };
            return Words::at(&second.place, format!("`{name}` has `{lifetime}` twice in the type of `{input}`"));
        }
        let other = &function.parameters[other].name;
        let tying = |first: &str, second: &str| {
            format!("`{name}` ties `{first}` to `{second}`, whose type has `{lifetime}` too")
        };
        // The header of the `impl` is that of all its functions, so it does not say which one is meant.
        if !function.has(&self.entry) && function.has(slot) {
            return Words::at(&slot.place, tying(other, input));
        }
        let words = Words::at(&self.entry.place, tying(input, other));
        if function.has(slot) && slot.place.line != self.entry.place.line {
            return words.after(&slot.place, format!("`{other}` has `{lifetime}`"));
        }
        words
    }

    /// Either end of a tie can be the one to change, so a signature of several lines is marked at both.
    fn with_entry(&self, words: Words, other_end: &Place) -> Words {
        if !self.function.has(&self.entry) || self.entry.place.line == other_end.line {
            return words;
        }
        let (input, lifetime) = (&self.function.parameters[self.parameter].name, self.entry.name().unwrap_or_default());
        words.after(&self.entry.place, format!("`{input}` has `{lifetime}`"))
    }
}

fn tie_to_result(hop: &Hop<'_>, function: &Function, entry: &Slot, position: Option<usize>) -> Option<Tie> {
    if function.is_async {
        return Some(Tie::Future);
    }
    let (items, written) = (hop.body.items, function.result_slots());
    let elision = items::elision(items, function).filter(|elision| elision.slot == *entry);
    let tie = |slot: &Slot| match &elision {
        // That `Self` in the result is the `Self` of a parameter ties nothing that could be apart.
        _ if !function.has(slot) && !function.has(entry) => None,
        _ if slot.name().is_some() && slot.name() == entry.name() => Some(Tie::Named(slot.clone())),
        Some(elision) if function.has(slot) && (slot.is_elided() || slot.path().is_some()) => {
            Some(Tie::Elided(slot.clone(), elision.is_receiver))
        }
        _ => None,
    };
    let ty = hop.body.mir().type_of(&hop.passage()?.call.destination);
    let by_position = ty.zip(position).and_then(|(ty, it)| tie(items::slot_at(items, function, &written, ty, it)?));
    let opaque = written.iter().find(|slot| slot.kind == SlotKind::ImplTrait(None)).filter(|_| entry.path().is_none());
    let by_name = || items::lifetime_slots(items, function, written.iter().copied()).into_iter().find_map(tie);
    by_position.or_else(by_name).or_else(|| opaque.map(|&slot| Tie::Captured(slot.clone())))
}

/// For a borrow that leaves the call by no type of the signature that has its name. `None` if several bounds have it.
fn tie_to_bound(hop: &Hop<'_>, function: &Function, entry: &Slot) -> Option<Tie> {
    let name = entry.name().filter(|_| function.has(entry))?;
    let mut bounds = function.all_generics().flat_map(|generics| generics.traits_with(name));
    let only = bounds.next().filter(|_| bounds.next().is_none() && !hop.is_implicit_call())?;
    Some(Tie::Bound(only.place.clone()))
}

fn tie_to_self_type(function: &Function, entry: &Slot) -> Option<Tie> {
    function.self_type()?.named(entry.name()?).filter(|_| function.has(entry)).map(|_| Tie::SelfType)
}
