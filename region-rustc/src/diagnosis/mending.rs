//! Finding the fixes for all the errors of a crate, and learning from each that compiles what the cause was.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use super::{Diagnosis, Suspect, diagnoses};
use crate::causes::Cause;
use crate::compile;
use crate::context::{Compiled, Context};
use crate::fixes::{Candidate, Effect, Found, Search};
use crate::grouping::Grouping;
use crate::options::{Focus, Options};
use crate::toolchain::{Messages, Overlay, RustcError};

pub(super) fn find_fixes(compiled: &Compiled, all: &mut [Diagnosis]) {
    let follow =
        |edited: &Overlay, error: &RustcError| candidates_after_edit(compiled, edited, error).unwrap_or_default();
    let mut search = Search::new(&compiled.compilation, &follow);
    let mut is_mended = Vec::new();
    for position in 0..all.len() {
        let error = &compiled.compilation.errors[all[position].index];
        if is_mended.contains(&error.index) || !error.is_about_lifetimes() || search.is_exhausted {
            continue;
        }
        let (found, failing) = search.fixes(error, &in_order(all, position));
        // rustc's own helps come in order, so the first is named by itself.
        let which = |title: &String| {
            if error.suggestions().len() > 1 {
                format!(" to \"{}\"", title.lines().next().unwrap_or_default())
            } else {
                String::new()
            }
        };
        all[position]
            .notes
            .extend(failing.iter().map(|title| format!("rustc's suggestion{} does not compile", which(title))));
        if search.is_exhausted && found.is_empty() {
            all[position].notes.push("the search for fixes reached its limit at this error".to_owned());
        }
        if let Some(best) = found.first() {
            is_mended.extend(&best.removes);
            confirm(all, position, best);
        }
        place_fixes(all, position, found);
    }
}

/// The candidates of one error. Of edits of lifetimes, one that more errors propose is likelier to remove them all.
fn in_order(all: &[Diagnosis], position: usize) -> Vec<Candidate> {
    let mut candidates = all[position].candidates.clone();
    candidates.sort_by_cached_key(|candidate| {
        let proposes_it =
            |diagnosis: &&Diagnosis| diagnosis.candidates.iter().any(|it| it.patches == candidate.patches);
        let votes = if candidate.effect == Effect::Lifetimes { all.iter().filter(proposes_it).count() } else { 0 };
        (candidate.effect, Reverse(votes))
    });
    candidates
}

/// A fix stands with the first error that it removes. It replaces earlier ones that do only a part of its work.
fn place_fixes(all: &mut [Diagnosis], position: usize, mut found: Vec<Found>) {
    let Some(best) = found.first() else { return };
    for earlier in &mut all[..position] {
        // The later error needs its fix anyway. Only a copy may be one that the user would rather do without.
        let is_a_part = |fix: &Found| {
            let is_as_good = best.candidate.effect != Effect::Copies || fix.candidate.effect == Effect::Copies;
            is_as_good && fix.removes.iter().all(|index| best.removes.contains(index))
        };
        if earlier.fixes.first().is_some_and(is_a_part) {
            earlier.fixes.clear();
        }
    }
    let first = all[..position].iter().position(|it| it.fixes.is_empty() && best.removes.contains(&it.index));
    if first.is_some() {
        // Whatever rustc suggests, it does so for the later error.
        found.iter_mut().for_each(|fix| fix.is_rustcs_too = false);
    }
    all[first.unwrap_or(position)].fixes = found;
}

/// A declaration whose change removes errors is their cause, whichever seemed likelier before.
fn confirm(all: &mut [Diagnosis], position: usize, fix: &Found) {
    let suspect = all[position].causes.get(fix.candidate.cause).filter(|_| fix.candidate.effect == Effect::Lifetimes);
    let Some(suspect) = suspect.cloned() else { return };
    // That the function's own signature can be changed says nothing of why it has to be.
    if matches!(suspect.cause, Cause::Unrelated(_)) {
        all[position].is_own_signature_mended = true;
        return;
    }
    let Some(place) = suspect.last_place().cloned() else { return };
    for diagnosis in all.iter_mut().filter(|diagnosis| fix.removes.contains(&diagnosis.index)) {
        let mut confirmed = match diagnosis.causes.iter().find(|own| own.last_place() == Some(&place)) {
            Some(own) => own.clone(),
            // Its own chain does not show the declaration, so only what is said of that is taken over.
            None => Suspect { words: suspect.cause.words(), ..suspect.clone() },
        };
        confirmed.words.at = Some(place.clone());
        diagnosis.confirmed = Some(confirmed);
    }
}

/// The candidates for one error of the crate as an edit leaves it.
fn candidates_after_edit(original: &Compiled, edited: &Overlay, error: &RustcError) -> Option<Vec<Candidate>> {
    let options = Options { focus: Focus::Errors, control: original.options.control.clone(), ..Options::default() };
    let verdict = Messages { errors: vec![RustcError { index: 0, ..error.clone() }], ..Messages::default() };
    let (compilation, items) =
        compile::compile(edited, original.compilation.name.clone(), Some(verdict), &options, false).ok()?;
    let failing = Grouping::default().add(&compilation, &items).ok()?.failing();
    let context =
        Context::Compiled(Arc::new(Compiled { compilation, items, options, failing, explanations: OnceLock::new() }));
    Some(diagnoses(&context, true).pop()?.candidates)
}
