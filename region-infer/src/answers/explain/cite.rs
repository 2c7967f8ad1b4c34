//! All that an explanation rests on, followed through universe steps and member choices.

use std::collections::BTreeSet;

use region_ir::{Element, MemberId, Point, Region};
use rustc_hash::FxHashSet;

use super::chain::{Chain, Reason};
use crate::findings::outcome::RegionError;
use crate::findings::step::Cause;
use crate::solution::Solution;

impl Solution<'_> {
    /// The outlives and member constraints that `chain` rests on: its own, those behind its universe
    /// steps, and those that decided the choices in it.
    pub fn cited_by_chain(&self, chain: &Chain) -> impl Iterator<Item = Cause> + use<> {
        self.cited(vec![chain.clone()], Vec::new())
    }

    /// The outlives and member constraints that `error` rests on. For a loan, they include those
    /// that keep it alive on the way to the point where it is invalidated.
    pub fn cited_by_error(&self, error: RegionError) -> impl Iterator<Item = Cause> + use<> {
        let mut chains = self.explain_error(error);
        let mut members = Vec::new();
        match (error, self.problem.flow()) {
            (RegionError::Member(member), _) => members.push(member),
            (RegionError::Loan { loan, .. }, Some(flow)) => {
                chains.extend(self.covering(flow.loan(loan).region, self.loan_scope(loan).points()));
            }
            _ => {}
        }
        self.cited(chains, members)
    }

    /// Chains that together put all of `points` into `region`.
    fn covering(&self, region: Region, points: impl Iterator<Item = Point>) -> Vec<Chain> {
        let mut chains = Vec::new();
        let mut covered = self.live(region);
        for point in points {
            if covered.contains(point) {
                continue;
            }
            if let Some(chain) = self.explain(region, Element::Point(point)) {
                covered.extend(self.live(chain.to).runs());
                chains.push(chain);
            }
        }
        chains
    }

    /// Follows `chains` and `members` until nothing new is cited.
    fn cited(
        &self,
        mut chains: Vec<Chain>,
        mut members: Vec<MemberId>,
    ) -> std::collections::btree_set::IntoIter<Cause> {
        let (mut causes, mut escaping) = (BTreeSet::new(), FxHashSet::default());
        loop {
            if let Some(chain) = chains.pop() {
                for step in chain.steps {
                    match step.cause {
                        Cause::Outlives(_) => causes.extend([step.cause]),
                        Cause::Member(member) => members.push(member),
                        Cause::Universe if escaping.insert(step.longer) => {
                            chains.extend(self.explain_universe(step.longer).into_iter().flatten());
                        }
                        Cause::Universe | Cause::Static => {}
                    }
                }
            } else if let Some(member) = members.pop() {
                if causes.insert(Cause::Member(member)) {
                    chains.extend(self.behind_decision(member));
                }
            } else {
                return causes.into_iter();
            }
        }
    }

    /// The bounds of a member's choices, what ties a variable choice to its universal region, and
    /// what makes the member and its choices as large as they are when they are compared.
    fn behind_decision(&self, member: MemberId) -> Vec<Chain> {
        let constraint = self.problem.member(member);
        let after_picks = self.member_stage(None);
        let before_picks = after_picks.before_picks();
        let mut chains: Vec<Chain> =
            self.explain_member(member).into_iter().filter_map(|ruling| ruling.chain).collect();

        for &choice in &constraint.choices {
            if !self.problem.kind(choice).is_universal() {
                let between = |from, to| before_picks.between(from, to, Reason::Universal);
                let cycle =
                    self.value(choice).ends().find_map(|end| Some([between(choice, end)?, between(end, choice)?]));
                chains.extend(cycle.into_iter().flatten());
            }
        }
        for &region in constraint.choices.iter().chain([&constraint.region]) {
            for end in self.value(region).ends() {
                chains.extend(after_picks.between(region, end, Reason::Universal));
            }
        }

        // Members on one cycle are applied in the order written, and otherwise the shorter first. So it also
        // matters whether the other members in these chains reach this one.
        let mut other_members = BTreeSet::new();
        for step in chains.iter().flat_map(|chain| &chain.steps) {
            if let Cause::Member(_) = step.cause {
                other_members.insert(step.longer);
            }
        }
        for other in other_members {
            chains.extend(before_picks.between(other, constraint.region, Reason::Member));
        }
        chains
    }
}
