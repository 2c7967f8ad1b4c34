//! Writes the right lifetime into a signature, where it is left out or is another.

use std::sync::Arc;

use region_ir::Region;
use region_report::Patch;

use crate::causes::kinds::{Tie, TiedResult, Unrelated};
use crate::causes::{Case, regions};
use crate::fixes::{Candidate, Effect, edit};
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

pub(super) fn of_callee(items: &Items, cause: &TiedResult) -> Vec<Candidate> {
    let TiedResult { function, entry, parameter, tie } = cause;
    let (name, input) = (&function.name, &function.parameters[*parameter].name);
    let mut candidates = Vec::new();
    if let Tie::Named(slot) | Tie::Elided(slot, _) = tie {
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
    }
    if let Tie::Named(slot) | Tie::Elided(slot, _) = tie {
        candidates.extend(rename_result(items, function, slot, "'static").into_iter().take(1));
    }
    if entry.name().is_some() && function.parameters[*parameter].place.contains(&entry.place) {
        let title = format!("let `{name}` take `{input}` for any lifetime");
        candidates.extend(edit::elide_slot(items, entry).map(|patch| edit::in_signature(function, title, vec![patch])));
        for other in others(function, entry.name()) {
            candidates.push(edit::in_signature(
                function,
                format!("let `{name}` take `{input}` for `{other}`"),
                name_all(&[entry], other),
            ));
        }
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
    let result = cause.shorter.as_ref().filter(|site| site.parameter.is_none()).map(|site| &site.slot);
    let is_in_the_signature = |slot: &Slot| function.place.contains(&slot.place);
    let mut candidates = Vec::new();

    // To lengthen the result asks nothing of the callers, so it comes first.
    if let (Some(name), Some(slot)) = (&cause.names[0], result) {
        candidates.extend(rename_result(items, function, slot, name));
    }
    if let (Some(name), Some(site)) = (&cause.names[1], longer.filter(|site| is_in_the_signature(&site.slot))) {
        let title = || format!("let `{}` take `{input}` for `{name}`", function.name);
        let position =
            function.parameters[site.parameter.unwrap_or(0)].ty.slots.iter().position(|slot| *slot == site.slot);
        candidates.push(edit::in_signature(function, title(), name_all(&[&site.slot], name)));
        candidates.extend(edit::in_twins(items, function, title(), |twin| {
            let slot = twin.parameters.get(site.parameter?)?.ty.slots.get(position?)?;
            twin.declaration(name).map(|_| name_all(&[slot], name))
        }));
        // The borrow of `self` for the type's lifetime is hardly ever meant.
        if input == "self" && function.generics.declaration(name).is_none() {
            candidates.truncate(candidates.len().saturating_sub(2));
            let elided = result.and_then(|slot| edit::elide_slot(items, slot));
            let title = format!("let the result of `{}` borrow from `self`", function.name);
            candidates.extend(elided.map(|patch| edit::in_signature(function, title, vec![patch])));
        }
    }
    match (&cause.names, longer, &cause.shorter) {
        ([None, None], Some(longer), Some(shorter)) => {
            let targets = if result.is_some() { alike(items, function, &shorter.slot) } else { vec![&shorter.slot] };
            let (new, patches) = with_new_lifetime(function, &[&[&longer.slot], &targets[..]].concat());
            candidates.push(edit::in_signature(function, format!("give both the lifetime `{new}`"), patches));
        }
        ([Some(name), _], _, Some(shorter)) if result.is_none() && is_in_the_signature(&shorter.slot) => {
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
    candidates.retain(|candidate| candidate.effect == Effect::Lifetimes);
    candidates
}

/// A parameter that the body needs to be `'static`, because a declaration that is not ours to change asks for it.
pub(super) fn of_static_result(case: &Case<'_>) -> Vec<Candidate> {
    let Some(function) = case.body.function().filter(|_| case.end() == Some(Region::STATIC)) else { return Vec::new() };
    // The chain may start at any parameter that has the lifetime.
    let (start, lifetime) = (case.start_site().map(|site| site.slot), regions::label(case.body, case.chain.from));
    let mut candidates = Vec::new();
    for parameter in &function.parameters {
        let is_it = |slot: &&Slot| Some(*slot) == start.as_ref() || (lifetime.is_some() && slot.name() == lifetime);
        let Some(slot) = parameter.ty.outer_slot().filter(is_it) else { continue };
        // Only text and tables are commonly there for ever. For anything else this would leave no caller that works.
        let referent = edit::margins(case.body.items, &slot.place).map(|(_, after)| after).unwrap_or_default();
        if referent.trim_start().starts_with('[') || referent.split([',', ')']).next().map(str::trim) == Some("str") {
            let title = format!("let `{}` take `{}` only for `'static`", function.name, parameter.name);
            candidates.push(edit::in_signature(function, title, name_all(&[slot], "'static")));
        }
    }
    candidates
}
