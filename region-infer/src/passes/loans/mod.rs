//! Loans: where each is in scope, and whether it is invalidated there.
//!
//! A loan issued at `P` is in scope at `Q` if a path leads from `P` to `Q` on which the loan is live at
//! every point after `P`, and no point before `Q` kills it. The two [`LoanRule`]s differ only in where
//! a loan is live. The pass reads finished values, and changes none.

mod alpha;
mod together;

use region_ir::{Flow, Loan, LoanFacts, Point, PointSet};

use alpha::Flows;

use crate::findings::list::Findings;
use crate::findings::outcome::{LoanRule, RegionError};
use crate::groundwork::located::LocatedGraph;
use crate::solution::Solution;
use crate::storage::cfg::{Barriers, Cfg, Direction};

/// From this many suspects on, walking them together is quicker than one by one.
const MANY_LOANS: usize = 16;

impl Solution<'_> {
    /// The points on entry to which `loan` is in scope, by the solver's [`LoanRule`]. Computed on each call.
    pub fn loan_scope(&self, loan: Loan) -> PointSet {
        self.loan_scope_by(self.tables.loan_rule, loan)
    }

    /// Like [`loan_scope`](Self::loan_scope), by either rule.
    pub fn loan_scope_by(&self, rule: LoanRule, loan: Loan) -> PointSet {
        let (Some(flow), Some(cfg)) = (self.problem.flow(), self.cfg()) else { return PointSet::new() };
        let facts = flow.loan(loan);
        let live = match rule {
            LoanRule::Nll => self.value(facts.region).runs().collect(),
            LoanRule::Alpha => self.flows_of(facts).live_points(),
        };
        let all_points = PointSet::from_iter([self.problem.points().all()]);
        scope(cfg, facts, &all_points.difference(&live))
    }

    /// For a loan that NLL has in scope at `point` and Alpha does not: the first point on the way there
    /// at which nothing holds it any more.
    pub fn loan_release(&self, loan: Loan, point: Point) -> Option<Point> {
        let held = self.loan_scope_by(LoanRule::Alpha, loan);
        let in_scope_by_nll = self.loan_scope_by(LoanRule::Nll, loan);
        if held.contains(point) {
            return None;
        }
        let goal = PointSet::from_iter([point]);
        let starts = self.cfg()?.successors(self.problem.flow()?.loan(loan).issued).iter();
        let path = starts
            .filter(|&&start| in_scope_by_nll.contains(start))
            .find_map(|&start| self.cfg()?.shortest_path(start, &goal, &in_scope_by_nll))?;
        path.into_iter().find(|&passed| !held.contains(passed))
    }

    /// Where the loan flows under [`LoanRule::Alpha`].
    pub(crate) fn flows_of(&self, loan: &LoanFacts) -> Flows<'_> {
        let cfg = self.cfg().expect("a body with a loan has control flow");
        let graph = self.tables.located_graph.get_or_init(|| {
            let live = self.problem.regions().map(|region| self.live(region)).collect();
            Box::new(LocatedGraph::new(self.problem, &self.tables.values.added, live))
        });
        Flows::search(graph, cfg, loan)
    }
}

fn scope(cfg: &Cfg, loan: &LoanFacts, not_live: &PointSet) -> PointSet {
    if loan.killed.contains(loan.issued) {
        return PointSet::new();
    }
    cfg.reach(
        Direction::Forward,
        cfg.successors(loan.issued).iter().copied(),
        Barriers { closed: not_live, dead_ends: &loan.killed },
    )
}

pub(crate) fn check(solution: &Solution<'_>, flow: &Flow, cfg: &Cfg, findings: &mut Findings) {
    for warning in solution.warnings() {
        tracing::warn!(body = solution.problem.name(), "{warning}");
    }
    let _span = tracing::debug_span!("loans").entered();
    // Only a loan that is invalidated within its region can be in scope there.
    let is_suspect = |loan: &LoanFacts| {
        let mut runs = solution.value(loan.region).runs();
        runs.any(|run| loan.invalidated.first_from(run.first()).is_some_and(|point| run.contains(point)))
    };
    let suspects: Vec<(Loan, &LoanFacts)> =
        flow.loans().filter(|(_, facts)| !facts.invalidated.is_empty() && is_suspect(facts)).collect();

    for group in suspects.chunks(together::WIDTH) {
        let conflicts_by_nll = if group.len() >= MANY_LOANS {
            together::conflicts(solution, cfg, group)
        } else {
            group
                .iter()
                .map(|&(loan, facts)| facts.invalidated.intersection(&solution.loan_scope_by(LoanRule::Nll, loan)))
                .collect()
        };
        for (&(loan, _), mut conflicts) in group.iter().zip(conflicts_by_nll) {
            // A scope under Alpha lies within that under NLL, so what NLL accepts needs no search.
            if solution.tables.loan_rule == LoanRule::Alpha && !conflicts.is_empty() {
                conflicts = conflicts.intersection(&solution.loan_scope_by(LoanRule::Alpha, loan));
            }
            for point in conflicts.points() {
                findings.add_error(RegionError::Loan { loan, point });
            }
        }
    }
}
