//! Gives a closure or an `async` block copies to own, where `move` alone is not enough.

use region_report::Patch;

use super::copy::owning_method;
use super::statement::{fresh_variable, statement_of};
use crate::causes::Case;
use crate::causes::kinds::Capture;
use crate::fixes::{Candidate, Effect, edit};
use crate::mir::Ty;

pub(super) fn edits(case: &Case<'_>, cause: &Capture) -> Vec<Candidate> {
    of_handle(cause).into_iter().chain(of_references(case, cause)).collect()
}

/// It gets its own `Arc`, `Rc` or sender, where `move` would take the only one.
fn of_handle(cause: &Capture) -> Option<Candidate> {
    let (name, closure) = (&cause.variable.name, &cause.closure);
    let handle = cause.variable.ty.as_path()?.last_word();
    // A clone of anything else may not share what is done to it.
    if !["Arc", "Rc", "Sender", "SyncSender"].contains(&handle) {
        return None;
    }
    let (room, opening) = (closure.room_for_move.as_ref()?, format!("{{ let {name} = {name}.clone(); "));
    let mut patches = if room.start() == closure.place.start() {
        vec![edit::before(room, opening + "move ")]
    } else {
        vec![edit::before(&closure.place, opening), edit::before(room, "move ")]
    };
    patches.push(edit::after(&closure.place, " }"));
    Some(Candidate::new(Effect::Copies, format!("move a copy of the `{handle}` into it"), patches))
}

/// Each shared reference that it captures is replaced by a copy of what it points to. Of `self`, the fields are copied.
fn of_references(case: &Case<'_>, cause: &Capture) -> Option<Candidate> {
    let (closure, code) = (&cause.closure, case.body.code());
    let statement = statement_of(case, &closure.place).filter(|_| cause.variable.ty.is_reference())?;
    let mut copies: Vec<String> = Vec::new();
    let mut patches: Vec<Patch> = Vec::from_iter(closure.room_for_move.as_ref().map(|it| edit::before(it, "move ")));
    for variable in cause.all.iter().filter(|variable| variable.name != "self") {
        let (name, Ty::Reference { is_mutable: false, referent, .. }) = (&variable.name, &variable.ty) else {
            continue;
        };
        // What is written to the copy of a cell would be lost.
        if referent.as_path().is_some_and(|path| path.last_word().ends_with("Cell")) {
            return None;
        }
        copies.push(format!("let {name} = {name}.{};", owning_method(referent)));
    }
    for (field, place) in code.self_fields.iter().filter(|(_, place)| closure.place.contains(place)) {
        let name = fresh_variable(case, &format!("own_{field}"))?;
        copies.push(format!("let {name} = self.{field}.clone();"));
        patches.push(edit::replace(place, name));
    }

    let separator = edit::separator(case.body.items, &statement.place)?;
    let mut text = String::new();
    for (index, copy) in copies.iter().enumerate() {
        if !copies[..index].contains(copy) {
            text += &format!("{copy}{separator}");
        }
    }
    // A closure that starts its statement would get two insertions at one place.
    if text.is_empty() || statement.place.start() == closure.place.start() {
        return None;
    }
    patches.insert(0, edit::before(&statement.place, text));
    Some(Candidate::new(Effect::Copies, "let it own a copy of what it borrows", patches))
}
