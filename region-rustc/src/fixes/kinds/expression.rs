//! Changes one expression, without copying anything.

use region_report::Place;

use crate::causes::Case;
use crate::causes::kinds::{Capture, Reborrow, WholeBorrow};
use crate::fixes::{Candidate, Effect, edit};

/// Where the variable is used beside the closure, and is `Copy`, `move` compiles and leaves the two with a copy each.
pub(super) fn add_move(case: &Case<'_>, cause: &Capture) -> Option<Candidate> {
    if matches!(case.rustc.number(), Some(499..=503 | 506)) {
        return None;
    }
    let patch = edit::before(cause.closure.room_for_move.as_ref()?, "move ");
    Some(Candidate::new(Effect::Code, "let it own what it captures, with `move`", vec![patch]))
}

/// `self.rest.split_at_mut(2)` and `&mut self.rest[1..]` get `mem::take(&mut self.rest)` for the field.
pub(super) fn take(case: &Case<'_>, cause: &Reborrow) -> Vec<Candidate> {
    let Some(text) = case.text(&cause.place).filter(|_| cause.place.line == cause.place.end_line) else {
        return Vec::new();
    };
    let path = text.trim_start_matches("&mut ").trim_start_matches('*');
    let skipped = (text.len() - path.len()) as u32;
    let length = path.chars().take_while(|&next| next.is_alphanumeric() || next == '_' || next == '.').count() as u32;
    let field = edit::start_of(&Place { column: cause.place.column + skipped, ..cause.place.clone() }, length);
    let taking = |library: &str| {
        let patches = vec![edit::before(&field, format!("{library}::mem::take(&mut ")), edit::after(&field, ")")];
        Candidate::new(Effect::Code, "move the inner reference out, which leaves an empty one behind", patches)
    };
    vec![taking("std"), taking("core")]
}

/// A getter whose body is only `&self.field` is replaced by that.
pub(super) fn use_field(case: &Case<'_>, cause: &WholeBorrow) -> Option<Candidate> {
    let body = case.text(cause.function.body.as_ref()?)?;
    let (borrow, field) = body.strip_prefix('{')?.strip_suffix('}')?.trim().split_once("self.")?;
    let call = case
        .body
        .code()
        .calls
        .iter()
        .find(|call| Some(&call.name) == cause.called_at.as_ref() && call.arguments.is_empty())?;
    if !["&", "&mut "].contains(&borrow) || !cause.fields.contains(field) {
        return None;
    }
    let goes_on = edit::margins(case.body.items, &call.place)?.1.starts_with(['.', '[']);
    let direct = format!("{}{}.{field}", if goes_on { "" } else { borrow }, case.text(call.receiver.as_ref()?)?);
    Some(Candidate::new(
        Effect::Code,
        format!("borrow only the field `{field}`"),
        vec![edit::replace(&call.place, direct)],
    ))
}
