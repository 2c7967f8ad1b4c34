//! Loans that are in scope, each with what keeps it alive.

use region_infer::{Chain, Reason};
use region_ir::{Loan, Point, PointSet};

use crate::diagnostic::{Diagnostic, Level, Remark};
use crate::json::BorrowRecord;
use crate::report::Report;

pub(crate) struct LiveLoan {
    pub(super) loan: Loan,
    /// The point that the chain is about.
    pub(super) point: Point,
    pub(super) chain: Chain,
}

impl Report<'_> {
    /// The point that comes last in the source, or else in the problem. Glue and unwinding have no line.
    pub(super) fn last_point(&self, points: &PointSet) -> Option<Point> {
        if !self.is_program() {
            return points.runs().last()?.points().next_back();
        }
        points.points().max_by_key(|&point| (self.line_of(point), point))
    }

    pub(super) fn live_loan(&self, loan: Loan, point: Point) -> Option<LiveLoan> {
        Some(LiveLoan { loan, point, chain: self.loan_chain(loan, point)? })
    }

    /// A loan at the last point of its scope.
    pub(crate) fn loan_at_its_end(&self, loan: Loan) -> Option<LiveLoan> {
        self.live_loan(loan, self.last_point(&self.solution.loan_scope(loan))?)
    }

    /// The whole chain from the borrow to what keeps it alive.
    pub(crate) fn live_loan_note(&self, title: String, live: &LiveLoan) -> Diagnostic {
        let mut note = Diagnostic::new(Level::Note, title);
        let mut links = vec![self.borrow(live.loan).primary(true)];
        links.extend(self.links_and_ending(&live.chain, "the borrow").into_iter().map(|link| link.primary(false)));
        note.add_chain(links);
        note
    }

    /// Adds only the two ends of each loan's chain: the borrow, and what keeps it alive.
    pub(super) fn add_borrows_in_brief(&self, note: &mut Diagnostic, loans: &[LiveLoan]) {
        for live in loans {
            let mut borrow = self.borrow(live.loan).primary(note.remarks.is_empty());
            borrow.text += &match live.chain.reason {
                Reason::Used { variable, at } => {
                    format!(", until {} is used {}", self.variable(variable), self.whereabouts(at))
                }
                Reason::Dropped { variable, at } => {
                    format!(", until {} is dropped {}", self.variable(variable), self.whereabouts(at))
                }
                Reason::Universal => format!(", for all of {}", self.region(live.chain.to)),
                _ => String::new(),
            };
            add_once(note, borrow);
            if let Some(later_use) = self.later_use(&live.chain) {
                add_once(note, later_use);
            }
        }
    }

    /// The use or the drop at which `chain` ends.
    pub(super) fn later_use(&self, chain: &Chain) -> Option<Remark> {
        let is_used = matches!(chain.reason, Reason::Used { .. } | Reason::Dropped { .. });
        self.ending(chain, "the borrow").into_iter().next().filter(|_| is_used)
    }

    pub(super) fn borrow_record(&self, live: &LiveLoan) -> BorrowRecord {
        BorrowRecord {
            loan: self.loan_facts(live.loan).name.clone(),
            text: self.loan_name(live.loan),
            span: self.borrow(live.loan).place,
            point: self.point_name(live.point),
            chain: self.chain_record(&live.chain),
        }
    }
}

pub(super) fn add_once(note: &mut Diagnostic, remark: Remark) {
    if !note.remarks.iter().any(|other| other.text == remark.text && other.place == remark.place) {
        note.remarks.push(remark);
    }
}
