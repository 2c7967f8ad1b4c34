//! Takes away a `'static` that nothing needs, or puts a lifetime in its place.

use std::sync::Arc;

use region_report::{Patch, Place};

use crate::causes::kinds::{Declarer, StaticDemand};
use crate::causes::{Case, regions};
use crate::fixes::{Candidate, Effect, edit};
use crate::items::{self, Function, Generics, Item, Items, ScopeId, Slot, SlotKind};

pub(super) fn edits(case: &Case<'_>, cause: &StaticDemand) -> Vec<Candidate> {
    let (items, slot) = (case.body.items, &cause.slot);
    let plain = |title: &str, patch: Option<Patch>| {
        Vec::from_iter(patch.map(|patch| Candidate::new(Effect::Lifetimes, title, vec![patch])))
    };
    match (&cause.alias, &cause.declarer) {
        (Some((alias, _)), _) => {
            let is_it = |item: Item| matches!(item, Item::Alias(other) if Arc::ptr_eq(alias, &other));
            Vec::from_iter(add_parameter(items, &alias.name, &alias.name_place, &alias.generics, slot, &is_it))
        }
        (None, Declarer::Field(definition)) => {
            let is_it = |item: Item| matches!(item, Item::Type(other) if Arc::ptr_eq(definition, &other));
            // A type that cannot outlive the object is better told so than every user of the field given a lifetime.
            let is_worth_it = case.error.is_some();
            Vec::from_iter(
                add_parameter(items, &definition.name, &definition.name_place, &definition.generics, slot, &is_it)
                    .filter(|_| is_worth_it),
            )
        }
        (None, Declarer::Parameter(function, index)) => {
            let title = format!("let `{}` take `{}` for any lifetime", function.name, function.parameters[*index].name);
            let position = function.parameters[*index].ty.slots.iter().position(|other| other == slot);
            let elided = edit::in_twins(items, function, title, |twin| {
                Some(vec![relax(items, twin.parameters.get(*index)?.ty.slots.get(position?)?)?])
            });
            elided.into_iter().chain(named(function, slot)).collect()
        }
        (None, Declarer::Result(function)) => of_result(case, function, slot),
        (None, Declarer::Bound) => plain("remove the bound `'static`", remove_bound(items, &slot.place)),
        (None, Declarer::Header(_)) => {
            plain("let it apply for any lifetime", remove_bound(items, &slot.place).or_else(|| relax(items, slot)))
        }
    }
}

fn relax(items: &Items, slot: &Slot) -> Option<Patch> {
    match slot.kind {
        SlotKind::BareDyn => Some(edit::name_slot(slot, "'_")),
        SlotKind::Static => edit::elide_slot(items, slot),
        _ => None,
    }
}

fn named(function: &Function, slot: &Slot) -> Vec<Candidate> {
    let names = function.all_generics().flat_map(|generics| generics.lifetimes());
    names
        .map(|name| edit::in_signature(function, format!("write `{name}` here"), vec![edit::name_slot(slot, name)]))
        .collect()
}

fn of_result(case: &Case<'_>, function: &Arc<Function>, slot: &Slot) -> Vec<Candidate> {
    let items = case.body.items;
    let position = function.result.iter().flat_map(|result| &result.slots).position(|other| other == slot);
    let title = format!("let the result of `{}` borrow from its input", function.name);
    let elided = edit::in_twins(items, function, title, |twin| {
        Some(vec![relax(items, twin.result.as_ref()?.slots.get(position?)?)?])
    });
    let mut candidates = named(function, slot);
    let is_own = case.body.function().is_some_and(|own| Arc::ptr_eq(own, function));
    let is_named = is_own && regions::label(case.body, case.chain.from).is_some();
    if items::elision(items, function).is_some() {
        candidates.splice(if is_named { candidates.len()..candidates.len() } else { 0..0 }, elided);
    }
    // A new lifetime, which the input that flows into the result gets too.
    let name = edit::fresh_lifetime(function);
    let mut patches =
        vec![edit::declare(&function.generics, &function.name_place, &name), edit::name_slot(slot, &name)];
    patches.extend(
        case.start_site().filter(|site| is_own && site.slot.is_elided()).map(|site| edit::name_slot(&site.slot, &name)),
    );
    candidates.push(edit::in_signature(
        function,
        format!("let the caller of `{}` choose the lifetime", function.name),
        patches,
    ));
    candidates
}

/// Takes `'static` out of a list of bounds, with the `+` or the `:` that joins it.
fn remove_bound(items: &Items, place: &Place) -> Option<Patch> {
    let (before, after) = edit::margins(items, place)?;
    let length = |text: &str| text.chars().count() as u32;
    if let Some(rest) = after.trim_start().strip_prefix('+') {
        let end_column = place.end_column + length(&after) - length(rest.trim_start());
        return Some(edit::replace(&Place { end_column, ..place.clone() }, ""));
    }
    let kept = before.trim_end().strip_suffix(['+', ':'])?.trim_end();
    Some(edit::replace(&Place { column: length(kept) + 1, ..place.clone() }, ""))
}

/// Gives a type or an alias a lifetime parameter for `slot`, and passes one wherever a signature has to.
fn add_parameter(
    items: &Items,
    name: &str,
    name_place: &Place,
    generics: &Generics,
    slot: &Slot,
    is_it: &dyn Fn(Item) -> bool,
) -> Option<Candidate> {
    if let Some(own) = generics.lifetimes().next() {
        let patches = vec![edit::name_slot(slot, own)];
        return Some(Candidate {
            public_item: Some(name.to_owned()),
            ..Candidate::new(Effect::Lifetimes, format!("write `{own}` here"), patches)
        });
    }
    let mut patches = vec![edit::declare(generics, name_place, "'a"), edit::name_slot(slot, "'a")];
    let means_it = |scope: &ScopeId, slot: &Slot| {
        slot.path().and_then(|path| items::resolve_type(items, scope, path)).is_some_and(is_it)
    };
    for outline in items.outlines_where(|text| text.contains(name)) {
        for container in &outline.containers {
            let Some(used) = container.header_slots().find(|used| means_it(&container.scope, used)) else { continue };
            let methods = outline
                .functions
                .iter()
                .filter(|it| it.container.as_ref().is_some_and(|own| Arc::ptr_eq(own, container)));
            let taken: Vec<&str> =
                methods.flat_map(|method| method.all_generics()).flat_map(|generics| generics.lifetimes()).collect();
            let fresh =
                ('a'..='z').map(|letter| format!("'{letter}")).find(|fresh| !taken.contains(&fresh.as_str()))?;
            patches.push(edit::declare(
                &container.generics,
                &edit::start_of(&container.header, "impl".len() as u32),
                &fresh,
            ));
            patches.push(edit::name_slot(used, &fresh));
        }
        for function in &outline.functions {
            let parameters = function.parameters.iter().flat_map(|parameter| &parameter.ty.slots);
            patches.extend(
                parameters.filter(|used| means_it(&function.scope, used)).map(|used| edit::name_slot(used, "'_")),
            );
            let results = function.result.iter().flat_map(|result| &result.slots);
            let results: Vec<&Slot> = results.filter(|used| means_it(&function.scope, used)).collect();
            let lifetime = if items::elision(items, function).is_some() {
                "'_".to_owned()
            } else {
                edit::fresh_lifetime(function)
            };
            if lifetime != "'_" && !results.is_empty() {
                patches.push(edit::declare(&function.generics, &function.name_place, &lifetime));
            }
            patches.extend(results.into_iter().map(|used| edit::name_slot(used, &lifetime)));
        }
    }
    let title = format!("give `{name}` a lifetime parameter in place of `'static`");
    Some(Candidate { public_item: Some(name.to_owned()), ..Candidate::new(Effect::Lifetimes, title, patches) })
}
