//! Returns an owned value where the result borrowed something that the function owns.

use region_report::{Patch, Place};

use super::copy;
use crate::causes::Case;
use crate::causes::kinds::ReturnsLocal;
use crate::fixes::{Candidate, Effect, edit};
use crate::mir::Local;

pub(super) fn edits(case: &Case<'_>, cause: &ReturnsLocal) -> Vec<Candidate> {
    let (Some(returned), Some(retyping)) = (&cause.returned, owned_type(case, cause)) else { return Vec::new() };
    let mut candidates = copy::owned(case, returned, &case.body.mir().locals[&Local::RESULT].ty);
    candidates.extend(within_a_wrapper(case, returned).map(|patches| Candidate::new(Effect::Copies, "", patches)));
    // `&local` needs no copy: the local itself can go.
    let is_a_variable = |name: &str| name.chars().all(|next| next.is_alphanumeric() || next == '_');
    if case.text(returned).is_some_and(|text| text.strip_prefix('&').is_some_and(is_a_variable)) {
        candidates.insert(0, Candidate::new(Effect::Code, "", vec![edit::replace(&edit::start_of(returned, 1), "")]));
    }
    for candidate in &mut candidates {
        candidate.title =
            if candidate.effect == Effect::Copies { "return a copy" } else { "return the value itself" }.to_owned();
        candidate.patches.push(retyping.clone());
        candidate.public_item = cause.function.is_public.then(|| cause.function.name.clone());
    }
    candidates
}

/// The edit of a returned expression that has the reference within it: `Ok(word)`, `words.collect()` or `parse(text)?`.
fn within_a_wrapper(case: &Case<'_>, returned: &Place) -> Option<Vec<Patch>> {
    // `?` converts an error by itself.
    if case.text(returned)?.ends_with('?') {
        return Some(Vec::new());
    }
    let call = case.body.code().calls.iter().find(|call| call.place == *returned)?;
    match (&case.text(&call.name)?[..], &call.arguments[..]) {
        ("Ok" | "Err", [argument]) => edit::call_on(case.body.items, argument, "to_owned()"),
        ("collect", []) => Some(vec![edit::after(call.receiver.as_ref()?, ".map(ToOwned::to_owned)")]),
        _ => None,
    }
}

/// Puts an owned type in place of the result's reference that holds the borrow.
fn owned_type(case: &Case<'_>, cause: &ReturnsLocal) -> Option<Patch> {
    let result = cause.function.result.as_ref().filter(|result| result.place.line == result.place.end_line)?;
    // The slot is the `&`, or the lifetime just after it.
    let starting_at = |column: u32| Place { column, ..result.place.clone() };
    let starts = [cause.slot.place.column, cause.slot.place.column - 1].map(starting_at);
    let (start, text) = starts.iter().find_map(|it| Some((it, case.text(it).filter(|text| text.starts_with('&'))?)))?;
    let reference = first_type(&text);

    let mut referent = reference.strip_prefix('&')?;
    if referent.starts_with('\'') {
        referent = referent.split_once(' ')?.1;
    }
    let element =
        referent.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).filter(|element| !element.contains(';'));
    let owned = match element {
        Some(element) => format!("Vec<{element}>"),
        None if referent == "str" => "String".to_owned(),
        None if referent == "Path" || referent.ends_with("::Path") => "std::path::PathBuf".to_owned(),
        None => referent.to_owned(),
    };
    Some(edit::replace(&edit::start_of(start, reference.chars().count() as u32), owned))
}

/// The type that `text` starts with, without what follows it in a list.
fn first_type(text: &str) -> &str {
    let mut depth = 0;
    for (index, next) in text.char_indices() {
        match next {
            ',' | '>' | ')' | ']' if depth == 0 => return &text[..index],
            '<' | '(' | '[' => depth += 1,
            '>' | ')' | ']' => depth -= 1,
            _ => {}
        }
    }
    text
}
