//! Returns an owned value where the result borrowed something that the function owns.

use region_report::Place;

use super::copy;
use crate::causes::Case;
use crate::causes::kinds::ReturnsLocal;
use crate::fixes::{Candidate, Effect, edit};
use crate::mir::Local;

pub(super) fn edits(case: &Case<'_>, cause: &ReturnsLocal) -> Vec<Candidate> {
    let (Some(result), Some(returned)) = (&cause.function.result, &cause.returned) else { return Vec::new() };
    let Some((reference, owned_type)) = case.text(&result.place).and_then(|text| owned_type(&result.place, &text))
    else {
        return Vec::new();
    };
    let mut candidates = copy::owned(case, returned, &case.body.mir().locals[&Local::RESULT].ty);
    // `&local` needs no copy: the local itself can go.
    let is_a_variable = |name: &str| name.chars().all(|next| next.is_alphanumeric() || next == '_');
    if case.text(returned).is_some_and(|text| text.strip_prefix('&').is_some_and(is_a_variable)) {
        candidates.insert(0, Candidate::new(Effect::Code, "", vec![edit::replace(&edit::start_of(returned, 1), "")]));
    }
    for candidate in &mut candidates {
        candidate.title =
            if candidate.effect == Effect::Copies { "return a copy" } else { "return the value itself" }.to_owned();
        candidate.patches.push(edit::replace(&reference, &owned_type));
        candidate.public_item = cause.function.is_public.then(|| cause.function.name.clone());
    }
    candidates
}

/// The reference in `&T` or `Option<&T>`, and the owned type to put in its place.
fn owned_type(place: &Place, text: &str) -> Option<(Place, String)> {
    let within =
        text.strip_prefix("Option<").and_then(|rest| rest.strip_suffix('>')).filter(|_| place.line == place.end_line);
    let reference = match within {
        Some(_) => {
            Place { column: place.column + "Option<".len() as u32, end_column: place.end_column - 1, ..place.clone() }
        }
        None => place.clone(),
    };
    let mut referent = within.unwrap_or(text).strip_prefix('&')?;
    if referent.starts_with('\'') {
        referent = referent.split_once(' ')?.1;
    }
    let element =
        referent.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).filter(|element| !element.contains(';'));
    let owned = match element {
        Some(element) => format!("Vec<{element}>"),
        None if referent == "str" => "String".to_owned(),
        None => referent.to_owned(),
    };
    Some((reference, owned))
}
