//! What is said of each error of a crate: its cause, once for all the errors that have it, and its fixes.

use std::sync::{Arc, OnceLock};

use region_infer::Solver;
use region_report::{Explanation, Fix, Place, Remark};
use rustc_hash::FxHashMap;

use crate::causes::{Case, Cause, Solved, Words, steps};
use crate::context::{Compiled, Context};
use crate::fixes::{self, Candidate, Effect, Found, Search};
use crate::grouping::Grouping;
use crate::lower::Purpose;
use crate::options::{Focus, Options};
use crate::pairing::Judged;
use crate::toolchain::{Messages, Overlay, RustcError};
use crate::{compile, family};

/// All that was found out about one error, apart from the body that it was found in.
#[derive(Default)]
struct Diagnosis {
    index: usize,
    /// The borrow and its later use, which rustc has mostly labelled already.
    ends: Vec<Remark>,
    /// The kind and the words of each cause, with the one to tell first.
    causes: Vec<(&'static str, Words)>,
    /// What is told where no cause is known.
    steps: Vec<Remark>,
    /// That a loop puts the two sides in their order, which is told beside any cause.
    round: Option<String>,
    candidates: Vec<Candidate>,
    fixes: Vec<Found>,
    notes: Vec<String>,
}

impl Diagnosis {
    fn of(case: &Case<'_>, wants_fixes: bool) -> Self {
        let causes = Cause::all(case);
        let borrow = case.sides.as_ref().and_then(|sides| steps::of_borrow(case.body, sides.loan));
        let is_a_round = |cause: &&Cause| matches!(cause, Cause::NextRound(_));
        Diagnosis {
            index: case.rustc.index,
            ends: borrow.into_iter().chain(steps::of_ending(case)).collect(),
            causes: causes.iter().map(|cause| (cause.name(), cause.words_in(case))).collect(),
            steps: steps::few(case),
            round: causes.iter().skip(1).find(is_a_round).and_then(|cause| cause.words().note),
            candidates: if wants_fixes { fixes::candidates(case, &causes) } else { Vec::new() },
            ..Diagnosis::default()
        }
    }

    fn key(&self) -> Option<&Place> {
        self.causes.first()?.1.at.as_ref()
    }
}

fn diagnoses(context: &Context, wants_fixes: bool) -> Vec<Diagnosis> {
    let of_family = |family: &mut [Judged<'_>], _: &Solver| {
        let solved: Vec<Solved<'_>> =
            family.iter().map(|it| Solved { body: &it.body.lowered, solution: &it.solution }).collect();
        let mut found = Vec::new();
        for (judged, &own) in family.iter().zip(&solved) {
            for (finding, rustc) in judged.findings.iter().zip(&judged.errors) {
                let case = Case::new(own, &solved, rustc, finding.error, finding.chain.clone());
                found.push(case.map_or(Diagnosis { index: rustc.index, ..Diagnosis::default() }, |case| {
                    Diagnosis::of(&case, wants_fixes)
                }));
            }
        }
        found
    };
    let (mut all, mut solver) = (Vec::new(), Solver::new());
    for entries in context.compiled().iter().flat_map(|compiled| &compiled.failing) {
        // A group that cannot be read is reported when it is solved for its own sake.
        all.extend(family::solve(context, entries, &mut solver, Purpose::Explaining, of_family).unwrap_or_default());
    }
    all
}

/// The explanation of each of the crate's errors, by its index.
pub(crate) fn explanations(context: &Context, compiled: &Compiled) -> FxHashMap<usize, Explanation> {
    let mut all = diagnoses(context, compiled.options.fixes);
    if compiled.options.focus == Focus::Errors {
        // cargo prints them in rustc's order.
        all.sort_by_key(|diagnosis| diagnosis.index);
    }
    if compiled.options.fixes {
        find_fixes(compiled, &mut all);
    }
    let mut explanations = FxHashMap::default();
    for (position, diagnosis) in all.iter().enumerate() {
        let is_alike = |other: &&Diagnosis| other.key().is_some() && other.key() == diagnosis.key();
        let (earlier, later) =
            (all[..position].iter().filter(is_alike).count(), all[position + 1..].iter().filter(is_alike).count());
        let mut explanation = explain(diagnosis, earlier > 0);
        if let Some(place) = diagnosis.key().filter(|_| earlier > 0) {
            let subject = if later > 0 {
                "this error has the same cause".to_owned()
            } else {
                format!("these {} errors have one cause", earlier + 1)
            };
            explanation.notes.insert(0, format!("{subject}, at {}:{}", place.file, place.line));
        }
        explanations.insert(diagnosis.index, explanation);
    }
    explanations
}

fn explain(diagnosis: &Diagnosis, is_told_already: bool) -> Explanation {
    let mut explanation = Explanation::default();
    explanation.ends.clone_from(&diagnosis.ends);
    match diagnosis.causes.first() {
        Some(_) if is_told_already => explanation.ends.clear(),
        Some((_, words)) if !words.remarks.is_empty() || words.note.is_some() => {
            explanation.links.clone_from(&words.remarks);
            explanation.notes.extend(words.note.iter().chain(&diagnosis.round).cloned());
        }
        _ => explanation.links.clone_from(&diagnosis.steps),
    }
    if let Some((kind, words)) = diagnosis.causes.first() {
        explanation.kind = Some(kind);
        explanation.place = words.at.clone().or_else(|| words.remarks.last()?.place.clone());
    }
    explanation.notes.extend(diagnosis.notes.iter().cloned());
    for Found { candidate, removes, is_rustcs_too } in &diagnosis.fixes {
        let mut fix = Fix::new(&candidate.title, candidate.patches.clone());
        (fix.keeps_behaviour, fix.removes) = (candidate.effect == Effect::Lifetimes, removes.len());
        (fix.is_the_compilers, fix.public_item) = (*is_rustcs_too, candidate.public_item.clone());
        explanation.fixes.push(fix);
    }
    explanation
}

fn find_fixes(compiled: &Compiled, all: &mut [Diagnosis]) {
    let follow =
        |edited: &Overlay, error: &RustcError| candidates_after_edit(compiled, edited, error).unwrap_or_default();
    let mut search = Search::new(&compiled.compilation, &follow);
    let mut is_mended = Vec::new();
    for position in 0..all.len() {
        let error = &compiled.compilation.errors[all[position].index];
        if is_mended.contains(&error.index) || !error.is_about_lifetimes() || search.is_exhausted {
            continue;
        }
        let (mut found, failing) = search.fixes(error, &all[position].candidates);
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
            // That the function's own signature can be changed says nothing of why it has to be.
            let is_of_its_own_signature =
                all[position].causes.get(best.candidate.cause).is_some_and(|(kind, _)| *kind == "unrelated");
            if best.candidate.effect == Effect::Lifetimes && !is_of_its_own_signature {
                confirm(all, position, best);
            }
        }
        // A fix stands with the first error that it removes.
        let is_removed = |it: &Diagnosis| found.first().is_some_and(|best| best.removes.contains(&it.index));
        let first = all[..position].iter().position(|it| it.fixes.is_empty() && is_removed(it));
        if first.is_some() {
            // Whatever rustc suggests, it does so for the later error.
            found.iter_mut().for_each(|fix| fix.is_rustcs_too = false);
        }
        all[first.unwrap_or(position)].fixes = found;
    }
}

/// A declaration whose change removes errors is their cause, whichever seemed likelier before.
fn confirm(all: &mut [Diagnosis], position: usize, fix: &Found) {
    let Some(place) = all[position]
        .causes
        .get(fix.candidate.cause)
        .map(|(_, words)| words.remarks.last().and_then(|it| it.place.clone()))
    else {
        return;
    };
    for diagnosis in all.iter_mut().filter(|diagnosis| fix.removes.contains(&diagnosis.index)) {
        let is_it =
            |(_, words): &(&str, Words)| place.is_some() && words.remarks.last().map(|it| &it.place) == Some(&place);
        if let Some(index) = diagnosis.causes.iter().position(is_it) {
            diagnosis.causes[..=index].rotate_right(1);
            diagnosis.causes[0].1.at.clone_from(&place);
        }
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
