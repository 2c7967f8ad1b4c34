//! Why a member constraint took the choice that it took, or none.

use region_infer::{MemberPolicy, SearchOutcome, Solution, Verdict};
use region_ir::{MemberId, Region};

use super::chains;
use super::names;
use crate::diagnostic::{Diagnostic, Level, Remark};
use crate::front_end::{Item, Topic};
use crate::report::Report;
use crate::text::abridged;

pub(crate) fn verdict(report: &Report<'_>, member: MemberId, choice: Region, verdict: Verdict) -> String {
    let member = names::region(report, report.problem.member(member).region);
    let choice = names::region(report, choice);
    match verdict {
        Verdict::Picked => format!("{choice} is taken"),
        Verdict::Outgrown(end) => {
            let end = names::region(report, end);
            format!("{choice} is taken, but then {member} must outlive {end}, and {choice} is not known to")
        }
        Verdict::LowerBound(end) => {
            let end = names::region(report, end);
            format!("{choice} is too short: {member} must outlive {end}, and {choice} is not known to")
        }
        Verdict::UpperBound(bound) => {
            let bound = names::region(report, bound);
            format!("{choice} is too long: {bound} must outlive {member}, and is not known to outlive {choice}")
        }
        Verdict::Incomparable(rival) => {
            format!(
                "{choice} is left out: neither it nor {} is known to outlive the other",
                names::region(report, rival)
            )
        }
        Verdict::PassedOver(taken) => format!("{choice} would fit, but {} is taken", names::region(report, taken)),
        Verdict::ReachesPlaceholder(placeholder) => {
            format!("{choice} is not tried: {member} outlives the placeholder {}", names::region(report, placeholder))
        }
        Verdict::NotUniversal => format!("{choice} cannot be taken: it equals no universal region"),
        _ => format!("{choice} is ruled out"),
    }
}

/// Adds a note for each choice, which cites the links of the bound that ruled it out.
pub(crate) fn explain_choices(report: &Report<'_>, diagnostic: &mut Diagnostic, member: MemberId) {
    let text = match report.solution.decision(member).choice() {
        Some(choice) => format!("this holds with {}", names::region(report, choice)),
        None => "no choice fits".to_owned(),
    };
    if diagnostic.remarks.is_empty() {
        diagnostic
            .remarks
            .push(Remark::new(text, names::place_of_constraint(report, Item::Member(member))).primary(true));
    }
    for ruling in report.solution.explain_member(member) {
        let mut note = verdict(report, member, ruling.choice, ruling.verdict);
        let mut links = Vec::new();
        if let Some(chain) = &ruling.chain {
            if matches!(ruling.verdict, Verdict::UpperBound(_)) {
                links = report.front_end.tell(Topic::Start(chain.from, chain.steps.first())).unwrap_or_default();
            }
            links.extend(chains::links(report, chain));
        }
        let numbers = diagnostic.add_chain(links.into_iter().map(|link| link.primary(false)));
        if !numbers.is_empty() {
            note += &format!("; see {}", abridged(numbers.iter().map(|number| format!("({number})")), usize::MAX));
        }
        diagnostic.add(Level::Note, note);
    }
}

/// A note on a member constraint's choices.
pub(crate) fn choices(report: &Report<'_>, member: MemberId) -> Diagnostic {
    let title = format!("the choices of {}", names::region(report, report.problem.member(member).region));
    let mut diagnostic = Diagnostic::new(Level::Note, title);
    explain_choices(report, &mut diagnostic, member);
    diagnostic
}

/// What a search for other member choices has to say of this body's errors.
pub(crate) fn search_advice(report: &Report<'_>) -> Option<String> {
    report.search_advice.get_or_init(|| search_for_advice(report)).clone()
}

fn search_for_advice(report: &Report<'_>) -> Option<String> {
    report.problem.members().next()?;
    match report.solution.search_outcome() {
        SearchOutcome::NotRun => {
            let searched = report.solver().members(MemberPolicy::Search).solve(report.problem).ok()?;
            (searched.search_outcome() == SearchOutcome::Found).then(|| missed_solution(report, &searched))
        }
        SearchOutcome::NoSolution => {
            Some("the search found that no choices leave this body without an error".to_owned())
        }
        SearchOutcome::LimitReached => {
            let limit = report.search_limit;
            let remedy = report.switches.search_limit.map(|switch| format!("; raise it with `{switch}`"));
            let remedy = remedy.unwrap_or_default();
            Some(format!("the search reached its limit of {limit} steps, so choices that work may exist{remedy}"))
        }
        _ => None,
    }
}

fn missed_solution(report: &Report<'_>, searched: &Solution<'_>) -> String {
    let mut changes = Vec::new();
    for (id, member) in report.problem.members() {
        let Some(choice) = searched.decision(id).choice() else { continue };
        let change = if report.is_program() {
            format!("{} for {}", names::region(report, choice), names::region(report, member.region))
        } else {
            format!("`{} = {}`", names::region_name(report, member.region), names::region_name(report, choice))
        };
        if Some(choice) != report.solution.decision(id).choice() && changes.last() != Some(&change) {
            changes.push(change);
        }
    }
    let remedy = report.switches.search.map(|switch| format!(", and `{switch}` finds it")).unwrap_or_default();
    format!("rustc's rule misses a solution: {} would work{remedy}", abridged(changes, 8))
}
