//! A loan error: the borrow, the conflict, the later use, and what connects them.

use region_infer::{Chain, LoanRule, Reason};
use region_ir::{Loan, LoanFacts, Point};

use super::chains;
use super::names;
use crate::diagnostic::{Diagnostic, Level, Remark, Role};
use crate::finding::Finding;
use crate::front_end::{Item, Topic};
use crate::report::Report;

pub(crate) fn loan_facts<'a>(report: &Report<'a>, loan: Loan) -> &'a LoanFacts {
    report.problem.flow().expect("a body with a loan has control flow").loan(loan)
}

pub(crate) fn loans<'a>(report: &Report<'a>) -> impl Iterator<Item = Loan> + use<'a> {
    report.problem.flow().into_iter().flat_map(|flow| flow.loans()).map(|(loan, _)| loan)
}

/// What a loan borrows, as a noun phrase.
pub(crate) fn borrowed(report: &Report<'_>, loan: Loan) -> Option<String> {
    let by_places = || {
        report.front_end.borrows().and_then(|borrows| Some(format!("`{}`", borrows.name(borrows.borrowed(loan)?.0))))
    };
    report.front_end.name(Item::Loan(loan)).or_else(by_places)
}

pub(crate) fn loan_name(report: &Report<'_>, loan: Loan) -> String {
    match borrowed(report, loan) {
        Some(borrowed) => format!("the borrow of {borrowed}"),
        None => format!("the loan `{}`", written_loan_name(report, loan)),
    }
}

fn written_loan_name<'a>(report: &Report<'a>, loan: Loan) -> &'a str {
    let facts = loan_facts(report, loan);
    facts.label.as_ref().unwrap_or(&facts.name)
}

/// Where a loan is issued.
pub(crate) fn borrow(report: &Report<'_>, loan: Loan) -> Remark {
    if let Some(remark) = report.front_end.tell(Topic::Borrow(loan)).and_then(|told| told.into_iter().next()) {
        return remark;
    }
    let facts = loan_facts(report, loan);
    let here = names::here(report, facts.issued);
    let text = match borrowed(report, loan) {
        Some(borrowed) => format!("{borrowed} is borrowed {here}"),
        None => format!(
            "`{}` is issued {here}, in {}",
            written_loan_name(report, loan),
            names::region(report, facts.region)
        ),
    };
    let place = report.front_end.place(Item::Loan(loan)).or_else(|| names::place_of(report, facts.issued));
    Remark::new(text, place).role(Role::Borrow)
}

/// What keeps a loan alive at `point`.
pub(crate) fn loan_chain(report: &Report<'_>, loan: Loan, point: Point) -> Option<Chain> {
    report.solution.explain_loan(loan, point)
}

/// The chain of a finding that is the error of `loan` at `point`.
pub(crate) fn loan_chain_of(report: &Report<'_>, finding: &Finding, loan: Loan, point: Point) -> Option<Chain> {
    finding.chain.clone().or_else(|| loan_chain(report, loan, point))
}

pub(crate) fn loan_title(report: &Report<'_>, loan: Loan, point: Point) -> String {
    if let Some(conflict) = report.front_end.borrows().and_then(|borrows| borrows.conflict(loan, point)) {
        return conflict.to_string();
    }
    format!("{} is invalidated {} while it is in scope", loan_name(report, loan), names::whereabouts(report, point))
}

pub(crate) fn explain_loan_error(
    report: &Report<'_>,
    diagnostic: &mut Diagnostic,
    finding: &Finding,
    loan: Loan,
    point: Point,
) {
    let mut links = vec![borrow(report, loan)];
    if let Some(chain) = loan_chain_of(report, finding, loan, point) {
        links.extend(chains::links(report, &chain));
        let mut ending = chains::ending(report, &chain, if report.is_program() { "the borrow" } else { "the loan" });
        if let (Some(later_use), Reason::Used { at, .. }) = (ending.first_mut(), chain.reason)
            && is_in_a_later_round(report, loan, point, at)
        {
            later_use.text += ", when the loop comes round";
        }
        links.extend(ending);
    }
    diagnostic.add_chain(links.into_iter().map(|link| link.primary(false)));
    if finding.original.is_none() {
        let conflict = report.front_end.borrows().and_then(|borrows| borrows.conflict(loan, point));
        let event = conflict.map_or("it is invalidated".to_owned(), |conflict| conflict.event());
        let text = format!("{event} {}", names::here(report, point));
        diagnostic.remarks.push(names::remark_at(report, point, Item::Invalidation(loan), text).primary(true));
    }
}

/// Where Polonius Alpha lets go of a loan that NLL has in scope at `point`. Without variances it is not asked.
pub(crate) fn release(report: &Report<'_>, finding: &Finding, loan: Loan, point: Point) -> Option<Point> {
    let can_tell = report.solution.loan_rule() == LoanRule::Nll && report.problem.has_variances();
    if can_tell { report.solution.loan_release(loan, point) } else { finding.release }
}

/// Says that the other loan rule has no such error. Only a front end can know what a compiler makes of that.
pub(crate) fn explain_limit(
    report: &Report<'_>,
    diagnostic: &mut Diagnostic,
    finding: &Finding,
    loan: Loan,
    conflict: Point,
) {
    let Some(release) = release(report, finding, loan, conflict) else { return };
    let path = match (names::line_of(report, release), names::line_of(report, conflict)) {
        (Some(released), Some(used)) if released == used => format!("on the path that reaches line {used}"),
        (Some(released), Some(used)) => format!("on the path from line {released} to line {used}"),
        _ if report.is_program() => "on the path that reaches the conflict".to_owned(),
        _ if release == conflict => format!("on the path that reaches {}", names::point_name(report, conflict)),
        _ => format!(
            "on the path from {} to {}",
            names::point_name(report, release),
            names::point_name(report, conflict)
        ),
    };
    let mut verdict = match finding.release {
        Some(_) => "this is a known limit of the NLL borrow checker; Polonius Alpha accepts this function",
        None => "with the variances as they are stated, the loan rule of Polonius Alpha has no such error",
    }
    .to_owned();
    if let Some(alpha) = report.switches.alpha {
        verdict += &format!(", as `{alpha}` shows");
    }
    diagnostic.add(Level::Note, format!("{path}, nothing holds the borrow any more"));
    diagnostic.add(Level::Note, crate::text::wrapped(&verdict));
}

/// Whether `later_use` stands above the `conflict` in the source, and the loan gets there by a jump back.
fn is_in_a_later_round(report: &Report<'_>, loan: Loan, conflict: Point, later_use: Point) -> bool {
    let (Some(conflict_place), Some(use_place)) =
        (names::place_of(report, conflict), names::place_of(report, later_use))
    else {
        return false;
    };
    if use_place.file != conflict_place.file || use_place.end_line >= conflict_place.line {
        return false;
    }
    let scope = report.solution.loan_scope(loan);
    let mut edges = report.problem.flow().into_iter().flat_map(|flow| flow.edges());
    edges.any(|(from, to)| to <= conflict && to < from && scope.contains(from) && scope.contains(to))
}
