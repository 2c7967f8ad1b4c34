//! Lets a borrow have a lifetime of its own, where it shared one with what it borrows.

use region_report::Patch;

use crate::causes::kinds::{OneForTwo, SelfForType};
use crate::fixes::{Candidate, edit};
use crate::items::{Function, Items, Slot};

/// Elides `slots`, and takes their lifetime out of the generics if nothing else has it.
fn elide(items: &Items, function: &Function, slots: &[&Slot]) -> Option<Vec<Patch>> {
    let name = slots.first()?.name()?;
    let mut patches: Vec<Patch> = slots.iter().map(|slot| edit::elide_slot(items, slot)).collect::<Option<_>>()?;
    if !edit::is_used_elsewhere(function, name, &Vec::from_iter(slots.iter().map(|slot| &slot.place))) {
        patches.extend(edit::undeclare(&function.generics, name));
    }
    Some(patches)
}

/// The slots of the result that have this name, or none.
fn in_result<'f>(function: &'f Function, name: Option<&str>) -> Vec<&'f Slot> {
    let slots = function.result.iter().flat_map(|result| &result.slots);
    slots.filter(|slot| slot.name() == name && (name.is_some() || slot.is_elided())).collect()
}

pub(super) fn of_self(items: &Items, cause: &SelfForType) -> Vec<Candidate> {
    let (function, lifetime) = (&cause.function, cause.slot.name().unwrap_or_default());
    let title = || format!("remove `{lifetime}` from the `self` of `{}`", function.name);
    let receiver =
        |function: &Function| function.receiver()?.ty.outer_slot().filter(|slot| slot.name().is_some()).cloned();
    let alone = |function: &Function| elide(items, function, &[&receiver(function)?]);
    // What the result left out was the type's lifetime, and the callers may need that.
    let keeping_the_result = |function: &Function| {
        let (own, elided) = (receiver(function)?, in_result(function, None));
        let named = elided.iter().map(|slot| edit::name_slot(slot, own.name().unwrap_or_default()));
        Some(alone(function)?.into_iter().chain(named).collect()).filter(|_| !elided.is_empty())
    };
    let with_the_result = |function: &Function| {
        let own = receiver(function)?;
        let tied = in_result(function, own.name());
        elide(items, function, &[&[&own], &tied[..]].concat()).filter(|_| !tied.is_empty())
    };
    let candidates = [
        edit::in_twins(items, function, title(), alone),
        edit::in_twins(items, function, title() + ", and write it in the result", keeping_the_result),
        edit::in_twins(items, function, title() + " and from its result", with_the_result),
    ];
    candidates.into_iter().flatten().collect()
}

pub(super) fn of_parameter(items: &Items, cause: &OneForTwo) -> Vec<Candidate> {
    let (function, lifetime) = (&cause.function, cause.slot.name().unwrap_or_default());
    let alike =
        |&index: &usize| OneForTwo::of(function, index).is_some_and(|other| other.slot.name() == Some(lifetime));
    let all: Vec<usize> = (0..function.parameters.len()).filter(alike).collect();
    let mut candidates = Vec::new();
    for indices in [all, vec![cause.parameter]] {
        let title = format!("let `{}` borrow for a lifetime other than `{lifetime}`", function.name);
        candidates.extend(edit::in_twins(items, function, title, |function| {
            let slots = indices
                .iter()
                .map(|&index| function.parameters.get(index)?.ty.outer_slot().filter(|slot| slot.name().is_some()));
            elide(items, function, &slots.collect::<Option<Vec<&Slot>>>()?)
        }));
    }
    // If the result borrows the value itself, it is what the value holds that needs the other lifetime.
    let title = format!(
        "let what `{}` holds have a lifetime other than `{lifetime}`",
        function.parameters[cause.parameter].name
    );
    let inner =
        function.parameters[cause.parameter].ty.slots.iter().skip(1).filter(|slot| slot.name() == Some(lifetime));
    candidates.extend(
        elide(items, function, &Vec::from_iter(inner)).map(|patches| edit::in_signature(function, title, patches)),
    );
    candidates
}
