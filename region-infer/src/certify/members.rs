//! Member constraints. Choices that settle every constraint are their own proof. A member error is right only
//! if rustc's rule arrives at it, so then the rule is replayed, with a search for each constraint.

use std::collections::BTreeSet;

use region_ir::{Member, Outlives, Problem, Region};
use rustc_hash::FxHashSet;

use super::claim::{ClaimedValue, Flaw};
use super::fixpoint::Graph;
use super::rules::Known;
use crate::solution::decision::MemberPolicy;

/// The equalities of the claimed `choices`, if those are right.
pub(super) fn check(
    problem: &Problem,
    starts: &[ClaimedValue],
    known: &Known,
    choices: &[Option<Region>],
    policy: MemberPolicy,
) -> Result<Vec<Outlives>, Flaw> {
    if choices.is_empty() {
        return Ok(Vec::new());
    }
    let mut graph = Graph::new(problem, &Vec::from_iter(problem.outlives()));
    let base = Base { problem, known, values: graph.solve(problem, starts), graph };
    let must_follow_rustc = policy == MemberPolicy::Rustc || choices.contains(&None);
    let by_rule = must_follow_rustc.then(|| base.replay());
    let mut edges = Vec::new();
    for ((id, member), &choice) in problem.members().zip(choices) {
        if by_rule.as_ref().is_some_and(|expected| expected[id.index()] != choice) {
            return Err(Flaw::WrongChoice(id));
        }
        let Some(choice) = choice else { continue };
        if !member.choices.contains(&choice) || base.stands_for(choice).is_none() {
            return Err(Flaw::WrongChoice(id));
        }
        edges.push(Outlives { longer: member.region, shorter: choice });
        edges.push(Outlives { longer: choice, shorter: member.region });
    }
    Ok(edges)
}

/// The body without its member constraints.
struct Base<'a> {
    problem: &'a Problem,
    known: &'a Known,
    graph: Graph,
    values: Vec<ClaimedValue>,
}

/// A member, and the universal region that it has taken.
struct Pick {
    member: Region,
    choice: Region,
}

/// A universal region, and all that it must outlive.
struct Reach {
    universal: Region,
    reached: FxHashSet<Region>,
}

impl Base<'_> {
    /// The first universal region that is on a cycle with `choice`.
    fn stands_for(&self, choice: Region) -> Option<Region> {
        if self.problem.kind(choice).is_universal() {
            return Some(choice);
        }
        self.values[choice.index()].ends.iter().copied().find(|&end| self.graph.reached(end).contains(&choice))
    }

    /// The ends of `region`, with those of the picks of the members that it reaches.
    fn ends(&self, region: Region, picks: &[Pick]) -> BTreeSet<Region> {
        let reached = self.graph.reached(region);
        let mut ends = self.values[region.index()].ends.clone();
        for pick in picks {
            if reached.contains(&pick.member) {
                ends.extend(&self.values[pick.choice.index()].ends);
            }
        }
        ends
    }

    fn least_choice(&self, member: &Member, picks: &[Pick], reaches: &[Reach]) -> Option<Region> {
        let known = self.known;
        let mut left: Vec<Region> = member.choices.iter().filter_map(|&choice| self.stands_for(choice)).collect();
        for lower_bound in self.ends(member.region, picks) {
            left.retain(|&choice| known.outlives(choice, lower_bound));
        }
        for upper_bound in reaches.iter().filter(|reach| reach.reached.contains(&member.region)) {
            left.retain(|&choice| known.outlives(upper_bound.universal, choice));
        }
        let is_comparable =
            |&choice: &Region| left.iter().all(|&other| known.outlives(choice, other) || known.outlives(other, choice));
        let comparable: Vec<Region> = left.iter().copied().filter(is_comparable).collect();
        comparable.iter().copied().find(|&choice| comparable.iter().all(|&other| known.outlives(other, choice)))
    }

    /// The choice that each constraint holds with under rustc's rule.
    fn replay(&self) -> Vec<Option<Region>> {
        let reach = |universal| Reach { universal, reached: self.graph.reached(universal) };
        let reaches: Vec<Reach> = self.problem.universals().map(reach).collect();

        // This is a dependency order: a region reaches more than any that it reaches and is not equal to.
        let mut members: Vec<&Member> = self.problem.members().map(|(_, member)| member).collect();
        members.sort_by_cached_key(|member| self.graph.reached(member.region).len());
        let mut picks = Vec::new();
        for member in members {
            if !self.values[member.region.index()].placeholders.is_empty() {
                continue;
            }
            if let Some(choice) = self.least_choice(member, &picks, &reaches) {
                picks.push(Pick { member: member.region, choice });
            }
        }

        let are_equal = |a, b| {
            let (a, b) = (self.ends(a, &picks), self.ends(b, &picks));
            self.known.cover(&a, &b) && self.known.cover(&b, &a)
        };
        let mut choices = Vec::new();
        for (_, member) in self.problem.members() {
            let holds = |&choice: &Region| self.stands_for(choice).is_some() && are_equal(member.region, choice);
            choices.push(member.choices.iter().copied().find(holds));
        }
        choices
    }
}
