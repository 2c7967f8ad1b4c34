//! What is said of each error of a crate: its cause, once for all the errors that have it, and its fixes.

mod mending;

use region_infer::Solver;
use region_report::{Explanation, Fix, Place, Remark};
use rustc_hash::FxHashMap;

use crate::causes::kinds::MissingBound;
use crate::causes::{Case, Cause, Solved, Words, signature, steps};
use crate::context::{Compiled, Context};
use crate::family;
use crate::fixes::{self, Candidate, Effect, Found};
use crate::items::Items;
use crate::items::code::Code;
use crate::lower::{Lowered, Purpose};
use crate::options::Focus;
use crate::pairing::Judged;
use crate::toolchain::RustcError;

/// A cause that holds of an error, and what would be told of it there.
#[derive(Clone)]
struct Suspect {
    cause: Cause,
    words: Words,
}

impl Suspect {
    fn last_place(&self) -> Option<&Place> {
        self.words.remarks.last()?.place.as_ref()
    }
}

/// All that was found out about one error, apart from the body that it was found in.
#[derive(Default)]
struct Diagnosis {
    index: usize,
    /// The borrow and its later use, which rustc has mostly labelled already.
    ends: Vec<Remark>,
    /// Where the borrow is taken, if it is about one.
    borrow: Option<Place>,
    /// The likeliest comes first.
    causes: Vec<Suspect>,
    /// One whose change rustc has seen to remove the error.
    confirmed: Option<Suspect>,
    /// What is told where no cause is known.
    steps: Vec<Remark>,
    signature: signature::Unmarked,
    /// Whether an edit of the function's own signature removes the error.
    is_own_signature_mended: bool,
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
            borrow: case.sides.as_ref().map(|sides| sides.borrowed_at.clone()),
            ends: borrow.into_iter().chain(steps::of_ending(case)).collect(),
            causes: causes.iter().map(|cause| Suspect { cause: cause.clone(), words: cause.words_in(case) }).collect(),
            steps: steps::few(case),
            signature: signature::Unmarked::of(case),
            round: causes.iter().skip(1).find(is_a_round).and_then(|cause| cause.words().note),
            candidates: if wants_fixes { fixes::candidates(case, &causes) } else { Vec::new() },
            ..Diagnosis::default()
        }
    }

    /// For an error of which the solver has no chain. Only a missing bound can be told without one.
    fn without_chain(body: &Lowered<'_>, rustc: &RustcError, wants_fixes: bool) -> Self {
        let cause = MissingBound::find(body, rustc).map(Cause::MissingBound);
        Diagnosis {
            index: rustc.index,
            causes: Vec::from_iter(cause.map(|cause| Suspect { words: cause.words(), cause })),
            candidates: if wants_fixes { fixes::outlives(body, rustc) } else { Vec::new() },
            ..Diagnosis::default()
        }
    }

    fn told(&self) -> Option<&Suspect> {
        self.confirmed.as_ref().or(self.causes.first())
    }

    /// Where the cause surely lies elsewhere, the function's own signature would only make the message longer.
    fn needs_own_signature(&self) -> bool {
        self.is_own_signature_mended || !self.is_sure()
    }

    fn is_sure(&self) -> bool {
        self.confirmed.is_some() || self.told().is_some_and(|told| told.cause.is_wrong_in_itself())
    }

    /// Whether the mistake may as well lie in another declaration on the chain than the one that is told.
    fn has_a_rival(&self) -> bool {
        let Some(told) = self.told().and_then(|told| told.words.at.as_ref()) else { return false };
        let mut places = self.causes.iter().filter_map(|suspect| suspect.words.at.as_ref());
        !self.is_sure() && places.any(|other| (&other.file, other.line) != (&told.file, told.line))
    }

    /// Where the cause lies that this error has in common with `other`, if it has one.
    fn shared_cause(&self, other: &Diagnosis) -> Option<&Place> {
        let (own, others) = (self.told()?, other.told()?);
        if let Some(place) = &own.words.at {
            return (others.words.at == own.words.at).then_some(place);
        }
        // What is no mistake in itself is still one cause where it keeps one borrow alive.
        let is_the_same_borrow = self.borrow.is_some() && self.borrow == other.borrow;
        own.last_place().filter(|_| is_the_same_borrow && own.words.remarks == others.words.remarks)
    }
}

fn diagnoses(context: &Context, wants_fixes: bool) -> Vec<Diagnosis> {
    let of_family = |family: &mut [Judged<'_>], _: &Solver| {
        let solved: Vec<Solved<'_>> =
            family.iter().map(|it| Solved { body: &it.body.lowered, solution: &it.solution }).collect();
        let mut found = Vec::new();
        for (judged, &own) in family.iter().zip(&solved) {
            for (finding, rustc) in judged.findings.iter().zip(&judged.errors) {
                found.push(match Case::new(own, &solved, rustc, finding.error, finding.chain.clone()) {
                    Some(case) => Diagnosis::of(&case, wants_fixes),
                    None => Diagnosis::without_chain(own.body, rustc, wants_fixes),
                });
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
        mending::find_fixes(compiled, &mut all);
    }
    let mut explanations = FxHashMap::default();
    for (position, diagnosis) in all.iter().enumerate() {
        let is_alike = |other: &&Diagnosis| diagnosis.shared_cause(other).is_some();
        let first = all[..position].iter().find_map(|other| diagnosis.shared_cause(other));
        let mut explanation = explain(diagnosis, first.is_some());
        explanation.fixes = diagnosis.fixes.iter().map(|found| offer(&compiled.items, found)).collect();
        if let Some(place) = first {
            let alike: Vec<&Diagnosis> = all.iter().filter(is_alike).collect();
            let is_the_last = !all[position + 1..].iter().any(|other| is_alike(&other));
            let subject = match (alike.iter().any(|it| it.has_a_rival()), is_the_last) {
                (false, false) => "this error has the same cause".to_owned(),
                (false, true) => format!("these {} errors have one cause", alike.len()),
                (true, false) => "this error rests on the same declaration".to_owned(),
                (true, true) => format!("these {} errors rest on one declaration", alike.len()),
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
    match diagnosis.told() {
        Some(_) if is_told_already => explanation.ends.clear(),
        Some(Suspect { words, .. }) => {
            explanation.links.clone_from(&words.remarks);
            explanation.notes.extend(words.note.iter().chain(&diagnosis.round).cloned());
        }
        None => explanation.links.clone_from(&diagnosis.steps),
    }
    if !is_told_already && diagnosis.needs_own_signature() {
        diagnosis.signature.add_to(&mut explanation.links);
    }
    if let Some(told) = diagnosis.told() {
        explanation.kind = Some(told.cause.name());
        explanation.place = told.words.at.as_ref().or(told.last_place()).cloned();
    }
    explanation.notes.extend(diagnosis.notes.iter().cloned());
    explanation
}

fn offer(items: &Items, Found { candidate, removes, is_rustcs_too }: &Found) -> Fix {
    let mut fix = Fix::new(&candidate.title, candidate.patches.clone());
    (fix.removes, fix.is_the_compilers) = (removes.len(), *is_rustcs_too);
    fix.public_item.clone_from(&candidate.public_item);
    if candidate.effect == Effect::Lifetimes {
        // `unsafe` code may be sound only with the lifetimes that its signature has, and compiles with any.
        let mut edited = candidate.patches.iter().filter_map(|patch| items.function_around(&patch.place));
        match edited.find(|function| Code::of(items, function).has_unsafe_block) {
            Some(function) => fix.title += &format!(", if the `unsafe` code in `{}` allows it", function.name),
            None => fix.keeps_behaviour = true,
        }
    }
    fix
}
