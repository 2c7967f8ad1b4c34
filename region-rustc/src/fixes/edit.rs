//! Small edits of source text, from which the fixes are put together.

use std::sync::Arc;

use region_report::{Patch, Place};

use super::{Candidate, Effect};
use crate::items::{Function, Generics, Items, Slot, SlotKind};

pub(super) fn replace(place: &Place, text: impl Into<String>) -> Patch {
    Patch { place: place.clone(), replacement: text.into() }
}

pub(super) fn before(place: &Place, text: impl Into<String>) -> Patch {
    replace(&Place { end_line: place.line, end_column: place.column, ..place.clone() }, text)
}

pub(super) fn after(place: &Place, text: impl Into<String>) -> Patch {
    replace(&Place { line: place.end_line, column: place.end_column, ..place.clone() }, text)
}

/// The first `count` characters of `place`.
pub(super) fn start_of(place: &Place, count: u32) -> Place {
    Place { end_line: place.line, end_column: place.column + count, ..place.clone() }
}

/// The text of the line that `place` starts on before it, and that of the line that it ends on after it.
pub(super) fn margins(items: &Items, place: &Place) -> Option<(String, String)> {
    let source = items.sources.get(&place.file)?;
    let before = source.file.line(place.line)?.chars().take(place.column as usize - 1).collect();
    Some((before, source.file.line(place.end_line)?.chars().skip(place.end_column as usize - 1).collect()))
}

/// What goes between two statements at `place`: a new line with its indentation, or a space if it shares its line.
pub(super) fn separator(items: &Items, place: &Place) -> Option<String> {
    let (before, _) = margins(items, place)?;
    Some(if before.trim().is_empty() { format!("\n{before}") } else { " ".to_owned() })
}

/// Takes away a statement, and its line if it has that alone.
pub(super) fn remove_statement(items: &Items, place: &Place) -> Option<Patch> {
    let (before, after) = margins(items, place)?;
    if !before.trim().is_empty() || !after.trim().is_empty() {
        return Some(replace(place, ""));
    }
    Some(replace(&Place { column: 1, end_line: place.end_line + 1, end_column: 1, ..place.clone() }, ""))
}

/// Calls a method on the expression at `place`, in parentheses if it needs them.
pub(super) fn call_on(items: &Items, place: &Place, call: &str) -> Option<Vec<Patch>> {
    let text = items.sources.text_at(place)?;
    let starts_plainly = text.starts_with(|first: char| first.is_alphanumeric() || first == '_');
    if starts_plainly && !["if ", "match ", "unsafe "].iter().any(|keyword| text.starts_with(keyword)) {
        return Some(vec![after(place, format!(".{call}"))]);
    }
    Some(vec![before(place, "("), after(place, format!(").{call}"))])
}

/// Gives a slot the lifetime `name`.
pub(super) fn name_slot(slot: &Slot, name: &str) -> Patch {
    let place = &slot.place;
    match &slot.kind {
        SlotKind::Ampersand => after(place, format!("{name} ")),
        SlotKind::BareDyn | SlotKind::ImplTrait(_) => after(place, format!(" + {name}")),
        SlotKind::Path(path) if path.has_arguments => {
            after(&Place { end_column: place.end_column + 1, ..place.clone() }, format!("{name}, "))
        }
        SlotKind::Path(_) => after(place, format!("<{name}>")),
        SlotKind::Named(_) | SlotKind::Static | SlotKind::Underscore => replace(place, name),
    }
}

/// Leaves out the lifetime that a slot has.
pub(super) fn elide_slot(items: &Items, slot: &Slot) -> Option<Patch> {
    let (before, after) = margins(items, &slot.place)?;
    if !before.trim_end().ends_with('&') {
        return Some(replace(&slot.place, "'_"));
    }
    let spaces = (after.len() - after.trim_start().len()) as u32;
    Some(replace(&Place { end_column: slot.place.end_column + spaces, ..slot.place.clone() }, ""))
}

/// Adds a lifetime to the generics that follow `owner`, which is an item's name or the word `impl`.
pub(super) fn declare(generics: &Generics, owner: &Place, name: &str) -> Patch {
    match (&generics.list, generics.parameters.is_empty()) {
        (Some(list), true) => after(&start_of(list, 1), name),
        (Some(list), false) => after(&start_of(list, 1), format!("{name}, ")),
        (None, _) => after(owner, format!("<{name}>")),
    }
}

/// Takes a lifetime without bounds out of a list of generics.
pub(super) fn undeclare(generics: &Generics, name: &str) -> Option<Patch> {
    let position = generics.parameters.iter().position(|(declared, _)| declared == name)?;
    let own = &generics.parameters[position].1;
    let place = match (generics.parameters.get(position + 1), position.checked_sub(1)) {
        (Some((_, next)), _) => Place { end_line: next.line, end_column: next.column, ..own.clone() },
        (None, Some(previous)) => {
            let previous = &generics.parameters[previous].1;
            Place { line: previous.end_line, column: previous.end_column, ..own.clone() }
        }
        (None, None) => generics.list.clone()?,
    };
    (place.line == place.end_line).then(|| replace(&place, ""))
}

/// Whether a function's signature mentions the lifetime anywhere but at `places`.
pub(super) fn is_used_elsewhere(function: &Function, name: &str, places: &[&Place]) -> bool {
    let types = function.parameters.iter().map(|parameter| &parameter.ty).chain(&function.result);
    let mut slots =
        types.flat_map(|ty| &ty.slots).chain(function.generics.bounds.iter().flat_map(|bound| &bound.slots));
    slots.any(|slot| slot.name() == Some(name) && !places.iter().any(|place| place.contains(&slot.place)))
        || function.generics.bounds.iter().any(|bound| bound.subject == name)
}

/// A name for a lifetime that is not taken in `function`.
pub(super) fn fresh_lifetime(function: &Function) -> String {
    ('a'..='z')
        .map(|letter| format!("'{letter}"))
        .find(|name| function.declaration(name).is_none())
        .unwrap_or("'fresh".to_owned())
}

/// The same edit of lifetimes in a trait's method and in all its implementations, or else in the function alone.
/// One that `edit` does not apply to is left as it is.
pub(super) fn in_twins(
    items: &Items,
    function: &Arc<Function>,
    title: String,
    edit: impl Fn(&Function) -> Option<Vec<Patch>>,
) -> Option<Candidate> {
    let twins = items.with_twins(function);
    let mut patches = edit(function)?;
    patches.extend(twins.iter().filter(|twin| !Arc::ptr_eq(twin, function)).filter_map(|twin| edit(twin)).flatten());
    let public_item = twins.iter().any(|twin| twin.is_public).then(|| function.name.clone());
    Some(Candidate { public_item, ..Candidate::new(Effect::Lifetimes, title, patches) })
}

/// An edit of lifetimes in one function's signature.
pub(super) fn in_signature(function: &Function, title: String, patches: Vec<Patch>) -> Candidate {
    Candidate {
        public_item: function.is_public.then(|| function.name.clone()),
        ..Candidate::new(Effect::Lifetimes, title, patches)
    }
}
