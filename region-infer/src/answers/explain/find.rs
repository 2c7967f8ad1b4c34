//! Finding chains: one breadth-first search each.

use region_ir::{Element, Loan, MemberId, MovePath, Point, Region};

use super::chain::{Chain, Reason, Ruling};
use crate::findings::outcome::{LoanRule, RegionError};
use crate::findings::step::Step;
use crate::groundwork::liveness::{LiveVariable, Need};
use crate::passes::{checks, moves};
use crate::solution::Solution;
use crate::solution::decision::Verdict;

impl Solution<'_> {
    /// Every step that starts at `region`, except the implied ones of `'static`.
    pub fn steps(&self, region: Region) -> impl Iterator<Item = Step> + '_ {
        let stage = self.final_stage();
        let edges = self.sccs().graph().successors(region);
        edges.filter_map(move |(edge, shorter)| Some(Step { longer: region, shorter, cause: stage.cause(edge)? }))
    }

    /// Why the value of `region` holds `element`, or `None` if it does not.
    pub fn explain(&self, region: Region, element: Element) -> Option<Chain> {
        if !self.contains(region, element) {
            return None;
        }
        let stage = self.final_stage();
        match element {
            Element::End(universal) => stage.between(region, universal, Reason::Universal),
            Element::Placeholder(placeholder) => stage.between(region, placeholder, Reason::Placeholder),
            Element::Point(point) => {
                stage.chain(region, |reached| self.needed_at(reached, point).or_else(|| self.stated_at(reached, point)))
            }
        }
    }

    fn stated_at(&self, region: Region, point: Point) -> Option<Reason> {
        self.problem.live(region).any(|run| run.contains(point)).then_some(Reason::Live(point))
    }

    /// Why `region` is needed at `point`: it is universal, or a variable is used or dropped later.
    fn needed_at(&self, region: Region, point: Point) -> Option<Reason> {
        if self.problem.kind(region).is_universal() {
            return Some(Reason::Universal);
        }
        let (flow, liveness) = (self.problem.flow()?, self.tables.liveness.as_ref()?);
        let LiveVariable { variable, need, points: live } =
            liveness.variables_with(region).find(|variable| variable.points.contains(point))?;
        let facts = flow.variable(variable);
        Some(match need {
            Need::Use => Reason::Used { variable, at: liveness.cfg.nearest(point, &facts.used, live)? },
            Need::Drop => Reason::Dropped { variable, at: liveness.cfg.nearest(point, &facts.dropped, live)? },
        })
    }

    /// What keeps `region` alive at `point`: like [`explain`](Self::explain), but it prefers a later
    /// use or a universal region to a nearer region that is merely stated to be live.
    pub fn explain_alive(&self, region: Region, point: Point) -> Option<Chain> {
        let needed = self.final_stage().chain(region, |reached| self.needed_at(reached, point));
        needed.or_else(|| self.explain(region, Element::Point(point)))
    }

    /// What keeps `loan` live at `point`, by the solver's [`LoanRule`].
    ///
    /// Under [`LoanRule::Alpha`] the chain is the way that the loan really flows: it passes each step at the
    /// point of that constraint's origin, and between two steps it goes along with control flow.
    pub fn explain_loan(&self, loan: Loan, point: Point) -> Option<Chain> {
        let facts = self.problem.flow()?.loan(loan);
        if self.loan_rule() == LoanRule::Nll {
            return self.explain_alive(facts.region, point);
        }
        let flows = self.flows_of(facts);
        let needed = flows.path_to(point, |region| self.needed_at(region, point));
        let (steps, to, reason) = needed.or_else(|| flows.path_to(point, |region| self.stated_at(region, point)))?;
        Some(Chain { from: facts.region, steps, to, reason })
    }

    /// A move from which `path` gets to `point` without being assigned again.
    pub fn explain_move(&self, path: MovePath, point: Point) -> Option<Point> {
        moves::culprit(self.problem.flow()?, self.cfg()?, path, point)
    }

    /// For the longer region of a [`Cause::Universe`](crate::Cause::Universe) step: the chain to a placeholder, and the
    /// chain to a region whose universe cannot name it.
    pub fn explain_universe(&self, region: Region) -> Option<[Chain; 2]> {
        self.member_stage(None).before_picks().universe(region).or_else(|| self.final_stage().universe(region))
    }

    /// Each choice of a member constraint, with the bound that ruled it out.
    pub fn explain_member(&self, member: MemberId) -> Vec<Ruling> {
        let (region, stage) = (self.problem.member(member).region, self.member_stage(Some(member)));
        let chain = |verdict| match verdict {
            Verdict::LowerBound(end) => stage.between(region, end, Reason::Universal),
            Verdict::Outgrown(end) => self.member_stage(None).between(region, end, Reason::Universal),
            Verdict::UpperBound(bound) => stage.before_picks().between(bound, region, Reason::Member),
            Verdict::ReachesPlaceholder(placeholder) => {
                stage.before_picks().between(region, placeholder, Reason::Placeholder)
            }
            _ => None,
        };
        self.decision(member)
            .verdicts()
            .map(|(choice, verdict)| Ruling { choice, verdict, chain: chain(verdict) })
            .collect()
    }

    /// The chains that cause `error`.
    ///
    /// A universal, placeholder or loan error has one; a loan's ends at the later use or the
    /// universal region that keeps it alive. A type test has one for each element that its bound
    /// lacks. A member error has those of [`explain_member`](Self::explain_member). A move error has
    /// none; see [`explain_move`](Self::explain_move).
    pub fn explain_error(&self, error: RegionError) -> Vec<Chain> {
        match error {
            RegionError::Universal { longer, shorter } => Vec::from_iter(self.explain(longer, Element::End(shorter))),
            RegionError::Placeholder { placeholder, element } => Vec::from_iter(self.explain(placeholder, element)),
            RegionError::Member(member) => {
                self.explain_member(member).into_iter().filter_map(|ruling| ruling.chain).collect()
            }
            RegionError::TypeTest(test) => {
                let test = self.problem.type_test(test);
                let mut elements = checks::missing_elements(self, &test.bound, test.region).unwrap_or_default();
                elements.sort_unstable();
                elements.dedup();
                elements.into_iter().filter_map(|element| self.explain(test.region, element)).collect()
            }
            RegionError::Loan { loan, point } => Vec::from_iter(self.explain_loan(loan, point)),
            RegionError::Move { .. } => Vec::new(),
        }
    }
}
