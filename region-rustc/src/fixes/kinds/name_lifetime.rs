//! Writes the right lifetime into a signature, where it is left out or is another.

use std::sync::Arc;

use region_ir::Region;
use region_report::Patch;

use crate::causes::kinds::{Tie, TiedResult, Unrelated};
use crate::causes::{Case, regions};
use crate::fixes::{Candidate, edit};
use crate::items::{self, Function, Items, Slot, SlotKind};

/// The lifetimes in scope other than `except`, those of the `impl` first.
fn others<'f>(function: &'f Function, except: Option<&str>) -> Vec<&'f str> {
    let mut names: Vec<&str> = function.all_generics().flat_map(|generics| generics.lifetimes()).collect();
    names.rotate_left(function.generics.lifetimes().count());
    names.retain(|&name| Some(name) != except);
    names
}

/// The lifetimes of the result that are the same as `slot`.
fn alike<'f>(items: &Items, function: &'f Function, slot: &Slot) -> Vec<&'f Slot> {
    let mut slots = items::lifetime_slots(items, function, function.result.iter().flat_map(|result| &result.slots));
    slots.retain(|other| other.name() == slot.name() && !matches!(other.kind, SlotKind::Static | SlotKind::BareDyn));
    slots.dedup();
    slots
}

fn name_all(slots: &[&Slot], name: &str) -> Vec<Patch> {
    slots.iter().map(|slot| edit::name_slot(slot, name)).collect()
}

/// Gives `slots` a new lifetime, which the `impl` declares if one of them is in its header, and else the function.
fn with_new_lifetime(function: &Function, slots: &[&Slot]) -> (String, Vec<Patch>) {
    let name = edit::fresh_lifetime(function);
    let container = function.container.as_ref().filter(|it| slots.iter().any(|slot| it.header.contains(&slot.place)));
    let declaration = match container {
        Some(container) => {
            edit::declare(&container.generics, &edit::start_of(&container.header, "impl".len() as u32), &name)
        }
        None => edit::declare(&function.generics, &function.name_place, &name),
    };
    let patches = [declaration].into_iter().chain(name_all(slots, &name)).collect();
    (name, patches)
}

/// Gives the result's `slot` the lifetime `name`: with all that are like it, and then alone.
fn rename_result(items: &Items, function: &Arc<Function>, slot: &Slot, name: &str) -> Vec<Candidate> {
    let title = || format!("let the result of `{}` have `{name}`", function.name);
    let all = edit::in_twins(items, function, title(), |twin| {
        (name == "'static" || twin.declaration(name).is_some()).then(|| name_all(&alike(items, twin, slot), name))
    });
    all.into_iter().chain([edit::in_signature(function, title(), name_all(&[slot], name))]).collect()
}

/// Gives a named lifetime in the type of a parameter none, or each of the others.
fn rename_parameter(items: &Items, function: &Arc<Function>, index: usize, slot: &Slot) -> Vec<Candidate> {
    let (name, input) = (&function.name, &function.parameters[index].name);
    let position = function.parameters[index].ty.slots.iter().position(|other| other == slot && slot.name().is_some());
    let Some(position) = position else { return Vec::new() };
    let slot_of =
        |twin: &Function| twin.parameters.get(index)?.ty.slots.get(position).filter(|it| it.name().is_some()).cloned();
    let title = format!("let `{name}` take `{input}` for any lifetime");
    let mut candidates = Vec::from_iter(edit::in_twins(items, function, title, |twin| {
        Some(vec![edit::elide_slot(items, &slot_of(twin)?)?])
    }));
    for other in others(function, slot.name()) {
        let title = format!("let `{name}` take `{input}` for `{other}`");
        candidates.extend(edit::in_twins(items, function, title, |twin| {
            twin.declaration(other).and(Some(vec![edit::name_slot(&slot_of(twin)?, other)]))
        }));
    }
    candidates
}

pub(super) fn of_callee(items: &Items, cause: &TiedResult) -> Vec<Candidate> {
    let TiedResult { function, entry, parameter, tie } = cause;
    let (name, input) = (&function.name, &function.parameters[*parameter].name);
    let in_result = match tie {
        Tie::Named(slot) | Tie::Elided(slot, _) if function.has(slot) => Some(slot),
        _ => None,
    };
    let mut candidates = Vec::new();
    if let Some(slot) = in_result {
        for other in others(function, entry.name()) {
            candidates.extend(rename_result(items, function, slot, other));
        }
        let of_header = function.self_type().into_iter().flat_map(|ty| &ty.slots);
        let of_others = function.parameters.iter().flat_map(|parameter| &parameter.ty.slots);
        for source in of_header.chain(of_others).filter(|&source| source.is_elided() && source != entry) {
            let (new, patches) = with_new_lifetime(function, &[&[source], &alike(items, function, slot)[..]].concat());
            candidates.push(edit::in_signature(
                function,
                format!("tie the result of `{name}` to another input, by `{new}`"),
                patches,
            ));
        }
        candidates.extend(rename_result(items, function, slot, "'static").into_iter().take(1));
    }
    candidates.extend(rename_parameter(items, function, *parameter, entry));
    if let Tie::Parameter(other, slot) = tie {
        candidates.extend(rename_parameter(items, function, *other, slot));
    }
    if let Tie::Captured(opaque) = tie {
        let kept =
            function.all_generics().flat_map(|generics| &generics.parameters).map(|(declared, _)| declared.as_str());
        let list = kept.filter(|&declared| Some(declared) != entry.name()).collect::<Vec<_>>().join(", ");
        let patch = edit::name_slot(opaque, &format!("use<{list}>"));
        candidates.push(edit::in_signature(
            function,
            format!("say that the result of `{name}` does not capture `{input}`"),
            vec![patch],
        ));
    }
    candidates
}

pub(super) fn of_own_signature(case: &Case<'_>, cause: &Unrelated) -> Vec<Candidate> {
    let (items, function) = (case.body.items, &cause.function);
    let longer = cause.longer.as_ref().filter(|site| site.parameter.is_some());
    let input = longer.and_then(|site| site.parameter).map_or("", |index| &function.parameters[index].name);
    let result = cause
        .shorter
        .as_ref()
        .filter(|site| site.parameter.is_none())
        .map(|site| &site.slot)
        .filter(|slot| function.has(slot));
    let mut candidates = Vec::new();
    let mut last_resort = None;

    // To lengthen the result asks nothing of the callers, so it comes first.
    if let (Some(name), Some(slot)) = (&cause.names[0], result) {
        candidates.extend(rename_result(items, function, slot, name));
    }
    if let (Some(name), Some(site)) = (&cause.names[1], longer.filter(|site| function.has(&site.slot))) {
        let title = || format!("let `{}` take `{input}` for `{name}`", function.name);
        let position =
            function.parameters[site.parameter.unwrap_or(0)].ty.slots.iter().position(|slot| *slot == site.slot);
        let alone = edit::in_signature(function, title(), name_all(&[&site.slot], name));
        let with_twins = edit::in_twins(items, function, title(), |twin| {
            let slot = twin.parameters.get(site.parameter?)?.ty.slots.get(position?)?;
            twin.declaration(name).map(|_| name_all(&[slot], name))
        });
        if input == "self" && function.generics.declaration(name).is_none() {
            // To borrow `self` for the type's lifetime is seldom meant. If it is `&mut`, one call would be the last.
            let elided = result.and_then(|slot| edit::elide_slot(items, slot));
            let title = format!("let the result of `{}` borrow from `self`", function.name);
            candidates.extend(elided.map(|patch| edit::in_signature(function, title, vec![patch])));
            if function.implements_a_trait() || function.parameters[0].ty.reference == Some(false) {
                last_resort = Some(alone);
            }
        } else {
            candidates.push(alone);
            candidates.extend(with_twins);
        }
    }
    match (&cause.names, longer, &cause.shorter) {
        ([None, None], Some(longer), Some(shorter)) => {
            let targets = if result.is_some() { alike(items, function, &shorter.slot) } else { vec![&shorter.slot] };
            let (new, patches) = with_new_lifetime(function, &[&[&longer.slot], &targets[..]].concat());
            candidates.push(edit::in_signature(function, format!("give both the lifetime `{new}`"), patches));
        }
        ([Some(name), _], _, Some(shorter)) if result.is_none() && function.has(&shorter.slot) => {
            candidates.push(edit::in_signature(
                function,
                format!("give both the lifetime `{name}`"),
                name_all(&[&shorter.slot], name),
            ));
        }
        _ => {}
    }
    if let [Some(longer), Some(shorter)] = &cause.names
        && let Some(declared) = function.declaration(longer)
    {
        let has_bounds = edit::margins(items, declared).is_some_and(|(_, after)| after.trim_start().starts_with(':'));
        let patch = match has_bounds {
            true => edit::after(
                &region_report::Place { end_column: declared.end_column + 1, ..declared.clone() },
                format!(" {shorter} +"),
            ),
            false => edit::after(declared, format!(": {shorter}")),
        };
        candidates.push(edit::in_signature(function, format!("add the bound `{longer}: {shorter}`"), vec![patch]));
    }
    candidates.extend(last_resort);
    candidates
}

/// A parameter that the body needs to be `'static`, because a declaration that is not ours to change asks for it.
pub(super) fn of_static_parameter(case: &Case<'_>) -> Vec<Candidate> {
    let Some(function) = case.body.function().filter(|_| case.end() == Some(Region::STATIC)) else { return Vec::new() };
    // The chain may start at any parameter that has the lifetime.
    let (start, lifetime) = (case.start_site().map(|site| site.slot), regions::label(case.body, case.chain.from));
    let mut candidates = Vec::new();
    for parameter in &function.parameters {
        for (position, slot) in parameter.ty.slots.iter().enumerate() {
            let is_it = Some(slot) == start.as_ref() || (lifetime.is_some() && slot.name() == lifetime);
            let next = parameter.ty.slots.get(position + 1);
            // For a trait's method it compiles only if the trait has `'static` there.
            if is_it && (function.implements_a_trait() || is_often_static(case.body.items, slot, next)) {
                let title = format!("let `{}` take `{}` only for `'static`", function.name, parameter.name);
                candidates.push(edit::in_signature(function, title, name_all(&[slot], "'static")));
            }
        }
    }
    candidates
}

/// Of references, only those to text and tables are commonly there for ever. For any other, `'static` would leave no
/// caller that works. A type's argument that was given a name was meant to vary. `next` is the slot after `slot`.
fn is_often_static(items: &Items, slot: &Slot, next: Option<&Slot>) -> bool {
    let Some((before, after)) = edit::margins(items, &slot.place) else { return false };
    let is_of_a_reference = slot.kind == SlotKind::Ampersand || before.trim_end().ends_with('&');
    let referent = next.and_then(|next| next.path()?.last()).filter(|_| !after.trim_start().starts_with("mut "));
    let is_text = referent.is_some_and(|name| ["str", "OsStr", "CStr", "Path"].contains(&name.as_str()));
    if is_of_a_reference { is_text || after.trim_start().starts_with('[') } else { slot.is_elided() }
}
