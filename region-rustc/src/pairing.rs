//! Which of the solver's errors is which of rustc's.
//!
//! rustc decides whether a program is wrong, so there is one finding for each of its errors. It reports less
//! than it finds: [`is_folded_into`] has the rules by which it does. What is left of ours is a disagreement,
//! and so is a lifetime error of rustc's that is left without a partner.

use std::cmp::Reverse;

use region_infer::{Cause, Chain, LoanRule, Reason, RegionError, Solution};
use region_ir::{Element, Loan, Point, Region};
use region_report::{Finding, FrontEnd, Item, Place, Role};
use rustc_hash::FxHashSet;

use crate::body::Body;
use crate::causes::{places, steps};
use crate::lower::members::Members;
use crate::mir::{Local, StatementKind};
use crate::original::original;
use crate::toolchain::{Class, RustcError};

/// A solved body, and what is to be reported of it.
pub(crate) struct Judged<'a> {
    pub(crate) body: &'a Body<'a>,
    pub(crate) solution: Solution<'a>,
    pub(crate) findings: Vec<Finding>,
    /// The error of rustc's that each finding is.
    pub(crate) errors: Vec<&'a RustcError>,
    /// The errors that only the solver finds.
    pub(crate) disagreements: Vec<RegionError>,
    /// The errors that only rustc finds.
    pub(crate) unpaired: Vec<&'a RustcError>,
}

impl<'a> Judged<'a> {
    pub(crate) fn new(body: &'a Body<'a>, solution: Solution<'a>) -> Self {
        let (findings, errors, disagreements, unpaired) = Default::default();
        Judged { body, solution, findings, errors, disagreements, unpaired }
    }
}

/// One of the solver's errors, with what tells it from the others.
struct Candidate {
    body: usize,
    error: RegionError,
    /// The places that rustc could point at for it.
    places: Vec<Place>,
    conflict: Option<Conflict>,
    is_paired: bool,
}

/// The two sides of a loan error.
struct Conflict {
    borrowed: Option<Local>,
    borrow: Option<Place>,
    access: Option<Place>,
    /// Whether the access is the end of what is borrowed: a drop, the end of its storage, or an exit.
    is_an_end: bool,
    is_cleanup: bool,
}

impl Candidate {
    fn new(index: usize, judged: &Judged<'_>, error: RegionError) -> Self {
        let (body, solution) = (judged.body, &judged.solution);
        let mut conflict = None;
        let places = match error {
            RegionError::Loan { loan, point } => {
                let sides = conflict.insert(Conflict::new(body, loan, point));
                // For `let ref x = 7`, rustc points at the temporary and not at the borrow.
                let borrowed = sides.borrowed.and_then(|local| body.lowered.mir().locals.get(&local));
                let temporary = borrowed.filter(|it| it.name.is_none()).and_then(|it| it.place.as_ref());
                sides.borrow.iter().chain(&sides.access).chain(temporary).cloned().collect()
            }
            RegionError::Universal { longer, shorter } => places_between(solution, longer, Some(shorter)),
            RegionError::Placeholder { placeholder, .. } => {
                [places_between(solution, placeholder, None), places_of_chains(solution, error)].concat()
            }
            RegionError::Member(id) => Vec::from_iter(body.place(Item::Member(id))),
            _ => Vec::new(),
        };
        Candidate { body: index, error, places, conflict, is_paired: false }
    }

    /// How well it fits an error of rustc's, if it can be the same at all. The fields of the result are in the
    /// order of their weight as evidence.
    fn fit(&self, judged: &Judged<'_>, theirs: &RustcError) -> Option<Fit> {
        let is_member = matches!(self.error, RegionError::Member(_));
        let is_alike = match theirs.class() {
            Class::Loan => self.conflict.is_some(),
            Class::Member => is_member,
            Class::Regions => self.conflict.is_none() && !is_member,
            Class::Escape => !is_member,
            Class::TypeTest | Class::Other => false,
        };
        let (marked, primary) = (theirs.places(), theirs.primary());
        // Code from another crate's macro has no place that rustc shows.
        let is_hidden = |place: &Place| !judged.body.lowered.sources().is_own(&place.file);
        let is_near = |place: &Place| is_hidden(place) || marked.iter().any(|other| other.nests_with(place));
        let has_evidence = self.places.iter().any(is_near) || (is_member && theirs.class() == Class::Member);
        if !is_alike || !has_evidence {
            return None;
        }
        let mut names_them = false;
        if let RegionError::Universal { longer, shorter } = self.error
            && let (Some(longer), Some(shorter)) =
                (judged.body.lowered.problem.label(longer), judged.body.lowered.problem.label(shorter))
        {
            names_them = theirs.rendered().contains(&format!("`{longer}` must outlive `{shorter}`"));
        }
        let borrowed = self.conflict.as_ref().and_then(|it| places::local_name(&judged.body.lowered, it.borrowed?));
        let mut quoted = theirs.diagnostic.message.split('`').skip(1).step_by(2);
        let distinct: FxHashSet<&Place> = self.places.iter().collect();
        Some(Fit {
            names_them,
            has_the_primary: self.places.iter().any(|place| primary.contains(place)),
            marked_places: distinct.iter().filter(|place| marked.contains(place)).count(),
            names_the_variable: quoted.any(|path| path.split('.').next() == borrowed.as_deref()),
            is_normal_path: !self.conflict.as_ref().is_some_and(|conflict| conflict.is_cleanup),
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// Whether rustc names the two lifetimes, in this order.
    names_them: bool,
    has_the_primary: bool,
    marked_places: usize,
    /// The borrows of a closure's captures all have the closure's place, and differ only in this.
    names_the_variable: bool,
    is_normal_path: bool,
}

impl Conflict {
    fn new(body: &Body<'_>, loan: Loan, point: Point) -> Self {
        let issued = body.lowered.problem.flow().map(|flow| flow.loan(loan).issued);
        let (borrow, access) =
            (issued.and_then(|issued| body.lowered.mir().statement(issued)), body.lowered.mir().statement(point));
        let is_an_end = matches!(
            access.map(|access| &access.kind),
            Some(StatementKind::Drop(_) | StatementKind::StorageDead(_) | StatementKind::Return | StatementKind::Exit)
        );
        Conflict {
            borrowed: borrow.and_then(|statement| statement.borrow()).map(|borrow| borrow.place.local),
            borrow: borrow.and_then(|statement| statement.place.clone()),
            access: access.and_then(|statement| statement.place.clone()),
            is_an_end,
            is_cleanup: access.is_some_and(|statement| statement.is_cleanup),
        }
    }
}

/// The places of the constraints on all paths from `longer`, or only on those that lead to `shorter`.
fn places_between(solution: &Solution<'_>, longer: Region, shorter: Option<Region>) -> Vec<Place> {
    let mut places = Vec::new();
    let mut reached = FxHashSet::from_iter([longer]);
    let mut stack = vec![longer];
    while let Some(region) = stack.pop() {
        for step in solution.steps(region) {
            if shorter.is_some_and(|shorter| !solution.contains(step.shorter, Element::End(shorter))) {
                continue;
            }
            if let Cause::Outlives(id) = step.cause {
                places.extend(solution.problem().origin(id).span.map(Place::from));
            }
            if reached.insert(step.shorter) {
                stack.push(step.shorter);
            }
        }
    }
    places
}

fn places_of_chains(solution: &Solution<'_>, error: RegionError) -> Vec<Place> {
    let mut places = Vec::new();
    for cause in solution.cited_by_error(error) {
        if let Cause::Outlives(id) = cause {
            places.extend(solution.problem().origin(id).span.map(Place::from));
        }
    }
    places.sort();
    places.dedup();
    places
}

/// Whether rustc leaves `ours` out when it has reported `told`.
fn is_folded_into(ours: &Candidate, told: &Candidate, judged: &Judged<'_>) -> bool {
    if ours.body != told.body {
        return false;
    }
    if let (Some(this), Some(that)) = (&ours.conflict, &told.conflict) {
        // It reports one borrow for each access, and one end for each borrow, whatever the path.
        let is_the_same_access = this.access == that.access;
        let is_another_end = this.borrow == that.borrow && this.is_an_end && that.is_an_end;
        // Nor does it report the activation of a two-phase borrow whose reservation it has refused.
        let is_its_activation = matches!(
            (ours.error, told.error),
            (RegionError::Loan { point, .. }, RegionError::Loan { point: reserved, .. })
                if activates(judged.body, point, reserved)
        );
        // Nor does it say that a borrow which it has refused lasts too long.
        let is_refused_already = this.is_an_end && this.borrow == that.access;
        return this.borrowed == that.borrowed
            && (is_the_same_access || is_another_end || is_its_activation || is_refused_already);
    }
    match (ours.error, told.error) {
        // It reports the first thing that a lifetime fails to outlive.
        (RegionError::Universal { longer, .. }, RegionError::Universal { longer: other, .. }) => longer == other,
        // It makes a placeholder each time it relates two types, and prints equal messages once.
        (RegionError::Placeholder { .. }, RegionError::Placeholder { .. }) => {
            ours.places.iter().any(|place| told.places.contains(place))
        }
        // It reports the first lifetime that a hidden type must not have.
        (RegionError::Member(_), RegionError::Member(_)) => true,
        _ => false,
    }
}

/// Whether the statement at `point` takes the reference that the one at `reserved` makes.
fn activates(body: &Body<'_>, point: Point, reserved: Point) -> bool {
    let borrow = body.lowered.mir().statement(reserved).filter(|statement| statement.borrow().is_some());
    let reference = borrow.and_then(|statement| statement.destination()?.as_local());
    let (Some(reference), Some(statement)) = (reference, body.lowered.mir().statement(point)) else { return false };
    statement.call().is_some()
        && statement.operands().iter().any(|it| it.place().is_some_and(|place| place.local == reference))
}

/// Whether rustc never got to `ours`. It looks at the member constraints only in a body without an error
/// between lifetimes, and applies no choice unless all of them hold.
fn is_never_checked(ours: &Candidate, candidates: &[Candidate], judged: &Judged<'_>) -> bool {
    let Members::Unchosen(without_members) = &judged.body.lowered.members else { return false };
    let mut of_this_body = candidates.iter().filter(|other| other.body == ours.body);
    if matches!(ours.error, RegionError::Member(_)) {
        let is_between_lifetimes = |other: &Candidate| other.is_paired && other.conflict.is_none();
        let has_a_type_test = judged.unpaired.iter().any(|error| error.class() == Class::TypeTest);
        return has_a_type_test || of_this_body.any(is_between_lifetimes);
    }
    of_this_body.any(|other| matches!(other.error, RegionError::Member(_)))
        && region_infer::solve(without_members).errors().all(|error| error != ours.error)
}

/// Fills in the findings of a function and its closures. With each of rustc's `errors` comes the index of
/// the body that its spans put it in.
pub(crate) fn pair<'a>(family: &mut [Judged<'a>], errors: &[(usize, &'a RustcError)]) {
    let mut candidates = Vec::new();
    for (index, judged) in family.iter().enumerate() {
        candidates.extend(judged.solution.errors().map(|error| Candidate::new(index, judged, error)));
    }
    for (&(owner, error), partner) in errors.iter().zip(partners(family, &candidates, errors)) {
        let judged = &mut family[partner.map_or(owner, |index| candidates[index].body)];
        let mut finding = Finding::default();
        let original = finding.original.insert(original(error, judged.body.lowered.sources()));
        if let Some(index) = partner {
            candidates[index].is_paired = true;
            if let RegionError::Loan { loan, point } = candidates[index].error {
                let shows_a_later_use = original.diagnostic.remarks.iter().any(|remark| remark.role == Role::Use);
                finding.chain = loan_chain(judged, loan, point, shows_a_later_use);
            }
            finding.error = Some(candidates[index].error);
        } else {
            judged.unpaired.push(error);
        }
        judged.findings.push(finding);
        judged.errors.push(error);
    }

    let mut told: Vec<&Candidate> = candidates.iter().filter(|candidate| candidate.is_paired).collect();
    for candidate in candidates.iter().filter(|candidate| !candidate.is_paired) {
        let judged = &mut family[candidate.body];
        let is_folded = told.iter().any(|other| is_folded_into(candidate, other, judged));
        if !is_folded && !is_never_checked(candidate, &candidates, judged) {
            judged.disagreements.push(candidate.error);
            told.push(candidate);
        }
    }
}

/// For each of rustc's errors, the index of the candidate that it is. The surest pairs are made first.
fn partners(family: &[Judged<'_>], candidates: &[Candidate], errors: &[(usize, &RustcError)]) -> Vec<Option<usize>> {
    let mut pairs = Vec::new();
    for (theirs, (_, error)) in errors.iter().enumerate() {
        for (ours, candidate) in candidates.iter().enumerate() {
            pairs.extend(candidate.fit(&family[candidate.body], error).map(|fit| (Reverse(fit), theirs, ours)));
        }
    }
    pairs.sort();
    let mut partners = vec![None; errors.len()];
    let mut taken: Vec<usize> = Vec::new();
    for &(_, theirs, ours) in &pairs {
        let is_told = |&other: &usize| {
            other == ours || is_folded_into(&candidates[ours], &candidates[other], &family[candidates[ours].body])
        };
        if partners[theirs].is_none() && !taken.iter().any(is_told) {
            partners[theirs] = Some(ours);
            taken.push(ours);
        }
    }
    // One statement can break a loan twice, and one expression can be refused for two bounds. A lifetime that
    // fails to outlive another is one error of rustc's, so there a second is a disagreement.
    for &(_, theirs, ours) in &pairs {
        let is_used_up = taken.contains(&ours) && matches!(candidates[ours].error, RegionError::Universal { .. });
        if partners[theirs].is_none() && !is_used_up {
            partners[theirs] = Some(ours);
            taken.push(ours);
        }
    }
    partners
}

/// What keeps a loan alive. Where rustc blames a lifetime of the signature, the chain goes on to that.
fn loan_chain(judged: &Judged<'_>, loan: Loan, point: Point, shows_a_later_use: bool) -> Option<Chain> {
    let solution = &judged.solution;
    let region = solution.problem().flow()?.loan(loan).region;
    let nearest = solution.explain_loan(loan, point)?;
    let is_the_result = matches!(nearest.reason, Reason::Used { variable, .. } if steps::local_of(&judged.body.lowered, variable) == Some(Local::RESULT));
    // Under Alpha, any other chain may be one that the loan never flows along.
    if (shows_a_later_use && !is_the_result) || solution.loan_rule() == LoanRule::Alpha {
        return Some(nearest);
    }
    let to_the_ends = solution.value(region).ends().filter_map(|end| solution.explain(region, Element::End(end)));
    to_the_ends.min_by_key(|chain| chain.steps.len()).or(Some(nearest))
}

/// The findings of a body that rustc has not judged for us. rustc makes a placeholder each time it relates
/// two types, and one expression can need several.
pub(crate) fn without_rustc(judged: &mut Judged<'_>) {
    let mut told = Vec::new();
    for error in judged.solution.errors() {
        if matches!(error, RegionError::Placeholder { .. }) && judged.body.is_dumped() {
            let places = places_of_chains(&judged.solution, error);
            if told.contains(&places) {
                continue;
            }
            told.push(places);
        }
        judged.findings.push(error.into());
    }
}
