//! Loans that are in scope, each with what keeps it alive.

use region_infer::{Chain, Reason};
use region_ir::{Loan, Point, PointSet};

use crate::diagnostic::{Diagnostic, Level, Remark};
use crate::json::BorrowRecord;
use crate::json::explained;
use crate::report::Report;
use crate::wording::chains;
use crate::wording::loans;
use crate::wording::names;

pub(crate) struct LiveLoan {
    pub(super) loan: Loan,
    /// The point that the chain is about.
    pub(super) point: Point,
    pub(super) chain: Chain,
}

/// The point that comes last in the source, or else in the problem. Glue and unwinding have no line.
pub(super) fn last_point(report: &Report<'_>, points: &PointSet) -> Option<Point> {
    if !report.is_program() {
        return points.runs().last()?.points().next_back();
    }
    points.points().max_by_key(|&point| (names::line_of(report, point), point))
}

pub(super) fn live_loan(report: &Report<'_>, loan: Loan, point: Point) -> Option<LiveLoan> {
    Some(LiveLoan { loan, point, chain: loans::loan_chain(report, loan, point)? })
}

/// A loan at the last point of its scope.
pub(crate) fn loan_at_its_end(report: &Report<'_>, loan: Loan) -> Option<LiveLoan> {
    live_loan(report, loan, last_point(report, &report.solution.loan_scope(loan))?)
}

/// The whole chain from the borrow to what keeps it alive.
pub(crate) fn live_loan_note(report: &Report<'_>, title: String, live: &LiveLoan) -> Diagnostic {
    let mut note = Diagnostic::new(Level::Note, title);
    let mut links = vec![loans::borrow(report, live.loan).primary(true)];
    links.extend(
        chains::links_and_ending(report, &live.chain, "the borrow").into_iter().map(|link| link.primary(false)),
    );
    note.add_chain(links);
    note
}

/// Adds only the two ends of each loan's chain: the borrow, and what keeps it alive.
pub(super) fn add_borrows_in_brief(report: &Report<'_>, note: &mut Diagnostic, loans: &[LiveLoan]) {
    for live in loans {
        let mut borrow = loans::borrow(report, live.loan).primary(note.remarks.is_empty());
        borrow.text += &match live.chain.reason {
            Reason::Used { variable, at } => {
                format!(", until {} is used {}", names::variable(report, variable), names::whereabouts(report, at))
            }
            Reason::Dropped { variable, at } => {
                format!(", until {} is dropped {}", names::variable(report, variable), names::whereabouts(report, at))
            }
            Reason::Universal => format!(", for all of {}", names::region(report, live.chain.to)),
            _ => String::new(),
        };
        add_once(note, borrow);
        if let Some(later_use) = later_use(report, &live.chain) {
            add_once(note, later_use);
        }
    }
}

/// The use or the drop at which `chain` ends.
pub(super) fn later_use(report: &Report<'_>, chain: &Chain) -> Option<Remark> {
    let is_used = matches!(chain.reason, Reason::Used { .. } | Reason::Dropped { .. });
    chains::ending(report, chain, "the borrow").into_iter().next().filter(|_| is_used)
}

pub(super) fn borrow_record(report: &Report<'_>, live: &LiveLoan) -> BorrowRecord {
    BorrowRecord {
        loan: loans::loan_facts(report, live.loan).name.clone(),
        text: loans::loan_name(report, live.loan),
        span: loans::borrow(report, live.loan).place,
        point: names::point_name(report, live.point),
        chain: explained::chain_record(report, &live.chain),
    }
}

pub(super) fn add_once(note: &mut Diagnostic, remark: Remark) {
    if !note.remarks.iter().any(|other| other.text == remark.text && other.place == remark.place) {
        note.remarks.push(remark);
    }
}
