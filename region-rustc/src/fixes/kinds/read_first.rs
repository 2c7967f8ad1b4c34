//! Puts a reading before the mutable borrow that forbids it, where it reads the same there.

use region_report::Place;

use super::statement::{bind, move_before, statement_of, variables};
use crate::causes::Case;
use crate::causes::kinds::WholeBorrow;
use crate::fixes::{Candidate, Effect};
use crate::items::code::{Call, Statement};
use crate::mir::BorrowKind;

/// A method that only reads fields which stay as they are gives the same answer before the borrow is taken.
pub(super) fn of_other_fields(case: &Case<'_>, cause: &WholeBorrow) -> Option<Candidate> {
    let (sides, code) = (case.sides.as_ref()?, case.body.code());
    let call = code.calls.iter().find(|call| Some(&call.name) == cause.called_at.as_ref())?;
    let receiver = call.receiver.as_ref().filter(|&receiver| *receiver == sides.accessed_at)?;
    let only_reads = cause.function.parameters[0].ty.reference == Some(false) && cause.function.result.is_some();
    let is_constant = |argument: &Place| {
        let text = case.text(argument).unwrap_or_default();
        !text.contains('(')
            && text.starts_with(|first: char| first.is_uppercase() || first.is_numeric() || first == '"')
    };
    // While a part is borrowed mutably, no other call can have all of `self`.
    let statement = statement_of(case, &sides.borrowed_at).filter(|_| sides.borrow.kind == BorrowKind::Mutable)?;
    let last = code.statements_around(&call.place).find(|around| around.block == statement.block)?;
    let is_between = |place: &Place| statement.place.start() <= place.start() && place.end() <= last.place.end();
    let is_touched = code.self_fields.iter().any(|(field, place)| cause.fields.contains(field) && is_between(place));
    if !only_reads || is_touched || !call.arguments.iter().all(is_constant) || case.text(receiver)? != "self" {
        return None;
    }
    let patches = bind(case, statement, &call.place, "", "answer")?;
    Some(Candidate::new(Effect::Code, format!("call `{}` before the borrow is taken", cause.function.name), patches))
}

/// One statement only takes the borrow, and the next one reads. Nothing has been written through the borrow by then.
pub(super) fn of_next_statement(case: &Case<'_>) -> Vec<Candidate> {
    let Some((borrowing, reading)) = neighbours(case) else { return Vec::new() };
    let (Some(sides), code) = (&case.sides, case.body.code()) else { return Vec::new() };
    let mut candidates = Vec::new();
    // Any other variable that the two share could be declared or changed by one of them.
    let is_independent = |place: &Place| {
        let (own, read) = (variables(case, place), variables(case, &sides.accessed_at));
        variables(case, &borrowing.place).iter().all(|name| read.contains(name) || !own.contains(name))
    };
    if let Some(patches) = move_before(case, reading, borrowing).filter(|_| is_independent(&reading.place)) {
        candidates.push(Candidate::new(Effect::Code, "do this before the borrow is taken", patches));
    }

    // Where the statement needs the borrow too, only the reading call can go first. No other call may come before it.
    let call = code.calls.iter().rfind(|call| call.receiver.as_ref() == Some(&sides.accessed_at));
    let is_first = |call: &&Call| {
        let is_earlier = |other: &Call| reading.place.contains(&other.place) && other.place.end() <= call.place.start();
        let is_in_no_block = statement_of(case, &call.place).is_some_and(|own| own.place == reading.place);
        is_in_no_block && code.runs_once_in(reading, &call.place) && !code.calls.iter().any(is_earlier)
    };
    let call = call.filter(is_first).filter(|call| is_independent(&call.place));
    if let Some(patches) = call.and_then(|call| bind(case, borrowing, &call.place, "", "answer")) {
        candidates.push(Candidate::new(Effect::Code, "read this before the borrow is taken", patches));
    }
    candidates
}

/// The `let` that does nothing but take the mutable borrow, and the statement after it, if that has the reading.
fn neighbours<'c>(case: &'c Case<'_>) -> Option<(&'c Statement, &'c Statement)> {
    let (sides, code) = (case.sides.as_ref()?, case.body.code());
    let is_a_reading = sides.access.borrow().is_some_and(|access| access.kind == BorrowKind::Shared);
    if sides.borrow.kind == BorrowKind::Shared || !is_a_reading {
        return None;
    }
    let borrowing = statement_of(case, &sides.borrowed_at)?;
    let mut of_the_block = code.statements.iter().filter(|statement| statement.block == borrowing.block);
    let next = of_the_block.find(|statement| statement.place.start() >= borrowing.place.end())?;
    let value = borrowing.binding.as_ref()?.1.as_ref()?;
    (next.place.contains(&sides.accessed_at) && only_borrows(case, value)).then_some((borrowing, next))
}

/// Whether the expression only finds a place. Of calls, indexing and methods such as `last_mut` are taken to do so.
fn only_borrows(case: &Case<'_>, value: &Place) -> bool {
    let finds_a_place = |call: &Call| {
        let name = case.text(&call.name).unwrap_or_default();
        call.is_indexing || name.ends_with("_mut") || name == "unwrap" || name == "expect"
    };
    // A block or a macro may do anything, and `?` may leave the function.
    let is_plain = case.text(value).is_some_and(|text| !text.contains(['{', '!', '?']));
    is_plain && case.body.code().calls.iter().filter(|call| value.contains(&call.place)).all(finds_a_place)
}
