//! A loan error: the borrow, the conflict, the later use, and what connects them.

use region_infer::{Chain, LoanRule, Reason};
use region_ir::{Loan, LoanFacts, Point};

use crate::diagnostic::{Diagnostic, Level, Remark, Role};
use crate::finding::Finding;
use crate::front_end::{Item, Topic};
use crate::report::Report;

impl<'a> Report<'a> {
    pub(crate) fn loan_facts(&self, loan: Loan) -> &'a LoanFacts {
        self.problem.flow().expect("a body with a loan has control flow").loan(loan)
    }

    pub(crate) fn loans(&self) -> impl Iterator<Item = Loan> + use<'a> {
        self.problem.flow().into_iter().flat_map(|flow| flow.loans()).map(|(loan, _)| loan)
    }

    /// What a loan borrows, as a noun phrase.
    pub(crate) fn borrowed(&self, loan: Loan) -> Option<String> {
        let by_places = || {
            self.front_end.borrows().and_then(|borrows| Some(format!("`{}`", borrows.name(borrows.borrowed(loan)?.0))))
        };
        self.front_end.name(Item::Loan(loan)).or_else(by_places)
    }

    pub(crate) fn loan_name(&self, loan: Loan) -> String {
        match self.borrowed(loan) {
            Some(borrowed) => format!("the borrow of {borrowed}"),
            None => format!("the loan `{}`", self.written_loan_name(loan)),
        }
    }

    fn written_loan_name(&self, loan: Loan) -> &'a str {
        let facts = self.loan_facts(loan);
        facts.label.as_ref().unwrap_or(&facts.name)
    }

    /// Where a loan is issued.
    pub(crate) fn borrow(&self, loan: Loan) -> Remark {
        if let Some(remark) = self.front_end.tell(Topic::Borrow(loan)).and_then(|told| told.into_iter().next()) {
            return remark;
        }
        let facts = self.loan_facts(loan);
        let here = self.here(facts.issued);
        let text = match self.borrowed(loan) {
            Some(borrowed) => format!("{borrowed} is borrowed {here}"),
            None => format!("`{}` is issued {here}, in {}", self.written_loan_name(loan), self.region(facts.region)),
        };
        let place = self.front_end.place(Item::Loan(loan)).or_else(|| self.place_of(facts.issued));
        Remark::new(text, place).role(Role::Borrow)
    }

    /// What keeps a loan alive at `point`.
    pub(crate) fn loan_chain(&self, loan: Loan, point: Point) -> Option<Chain> {
        self.solution.explain_loan(loan, point)
    }

    /// The chain of a finding that is the error of `loan` at `point`.
    pub(crate) fn loan_chain_of(&self, finding: &Finding, loan: Loan, point: Point) -> Option<Chain> {
        finding.chain.clone().or_else(|| self.loan_chain(loan, point))
    }

    pub(crate) fn loan_title(&self, loan: Loan, point: Point) -> String {
        if let Some(conflict) = self.front_end.borrows().and_then(|borrows| borrows.conflict(loan, point)) {
            return conflict.to_string();
        }
        format!("{} is invalidated {} while it is in scope", self.loan_name(loan), self.whereabouts(point))
    }

    pub(crate) fn explain_loan_error(&self, diagnostic: &mut Diagnostic, finding: &Finding, loan: Loan, point: Point) {
        let mut links = vec![self.borrow(loan)];
        if let Some(chain) = self.loan_chain_of(finding, loan, point) {
            links.extend(self.links(&chain));
            let mut ending = self.ending(&chain, if self.is_program() { "the borrow" } else { "the loan" });
            if let (Some(later_use), Reason::Used { at, .. }) = (ending.first_mut(), chain.reason)
                && self.is_in_a_later_round(loan, point, at)
            {
                later_use.text += ", when the loop comes round";
            }
            links.extend(ending);
        }
        diagnostic.add_chain(links.into_iter().map(|link| link.primary(false)));
        if finding.original.is_none() {
            let conflict = self.front_end.borrows().and_then(|borrows| borrows.conflict(loan, point));
            let event = conflict.map_or("it is invalidated".to_owned(), |conflict| conflict.event());
            let text = format!("{event} {}", self.here(point));
            diagnostic.remarks.push(self.remark_at(point, Item::Invalidation(loan), text).primary(true));
        }
    }

    /// Where Polonius Alpha lets go of a loan that NLL has in scope at `point`. Without variances it is not asked.
    pub(crate) fn release(&self, finding: &Finding, loan: Loan, point: Point) -> Option<Point> {
        let can_tell = self.solution.loan_rule() == LoanRule::Nll && self.problem.has_variances();
        if can_tell { self.solution.loan_release(loan, point) } else { finding.release }
    }

    /// Says that the other loan rule has no such error. Only a front end can know what a compiler makes of that.
    pub(crate) fn explain_limit(&self, diagnostic: &mut Diagnostic, finding: &Finding, loan: Loan, conflict: Point) {
        let Some(release) = self.release(finding, loan, conflict) else { return };
        let path = match (self.line_of(release), self.line_of(conflict)) {
            (Some(released), Some(used)) if released == used => format!("on the path that reaches line {used}"),
            (Some(released), Some(used)) => format!("on the path from line {released} to line {used}"),
            _ if self.is_program() => "on the path that reaches the conflict".to_owned(),
            _ if release == conflict => format!("on the path that reaches {}", self.point_name(conflict)),
            _ => format!("on the path from {} to {}", self.point_name(release), self.point_name(conflict)),
        };
        let mut verdict = match finding.release {
            Some(_) => "this is a known limit of the NLL borrow checker; Polonius Alpha accepts this function",
            None => "with the variances as they are stated, the loan rule of Polonius Alpha has no such error",
        }
        .to_owned();
        if let Some(alpha) = self.switches.alpha {
            verdict += &format!(", as `{alpha}` shows");
        }
        diagnostic.add(Level::Note, format!("{path}, nothing holds the borrow any more"));
        diagnostic.add(Level::Note, crate::text::wrapped(&verdict));
    }

    /// Whether `later_use` stands above the `conflict` in the source, and the loan gets there by a jump back.
    fn is_in_a_later_round(&self, loan: Loan, conflict: Point, later_use: Point) -> bool {
        let (Some(conflict_place), Some(use_place)) = (self.place_of(conflict), self.place_of(later_use)) else {
            return false;
        };
        if use_place.file != conflict_place.file || use_place.end_line >= conflict_place.line {
            return false;
        }
        let scope = self.solution.loan_scope(loan);
        let mut edges = self.problem.flow().into_iter().flat_map(|flow| flow.edges());
        edges.any(|(from, to)| to <= conflict && to < from && scope.contains(from) && scope.contains(to))
    }
}
