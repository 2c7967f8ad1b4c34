//! The limits on member choices, read off the body's values without any choice.
//!
//! Once every member equals a universal region, a path between two universal regions is fine if each
//! stretch between neighbouring members or universal regions on it is, because `known` is transitive.
//! So a member's bounds limit its own choice, and a member that reaches another through plain variables
//! limits the pair.

use index_vec::IndexVec;
use region_ir::{BodyKind, MemberId, Region, Scc, TypeTestId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::backtrack::{Network, OutOfSteps, Steps};
use super::choices::{Candidate, Choices};
use super::representatives::Representatives;
use super::upper_bounds::UpperBounds;
use crate::passes::checks::NonLocalBounds;
use crate::solution::Solution;
use crate::solution::decision::{Decision, Verdict};
use crate::storage::budget::OverBudget;

pub(super) struct SearchSpace<'s> {
    /// The body solved without any choice.
    base: &'s Solution<'s>,
    representatives: Representatives<'s>,
    upper_bounds: UpperBounds,
    /// The regions whose failures a closure hands to its creator.
    excused: FxHashSet<Region>,
    /// The constraints on each SCC that has no universal region.
    members: FxHashMap<Scc, Vec<MemberId>>,
}

impl<'s> SearchSpace<'s> {
    pub(super) fn new(base: &'s Solution<'s>, budget: usize) -> Result<Self, OverBudget> {
        let mut non_local = NonLocalBounds::new(base);
        let excused = base.problem.universals().filter(|&region| !non_local.largest_below(region).is_empty()).collect();
        let representatives = Representatives::new(base);
        let mut members = FxHashMap::<Scc, Vec<MemberId>>::default();
        for (id, member) in base.problem.members() {
            if representatives.of_region(member.region).is_none() {
                members.entry(base.scc(member.region)).or_default().push(id);
            }
        }
        Ok(SearchSpace { base, representatives, upper_bounds: UpperBounds::new(base, budget)?, excused, members })
    }

    /// Whether needing `longer: shorter` is no error. This is transitive.
    pub(super) fn may_outlive(&self, longer: Region, shorter: Region) -> bool {
        self.base.tables.known.outlives(longer, shorter) || self.excused.contains(&longer)
    }

    /// Why `member` cannot equal the universal region `choice`, if only what `outlives` accepts may be needed.
    fn objection(&self, member: Region, choice: Region, outlives: impl Fn(Region, Region) -> bool) -> Option<Verdict> {
        let value = self.base.value(member);
        if let Some(placeholder) = value.placeholders().next() {
            // No universal region can name a placeholder, so the choice would have to outlive `'static`.
            if !outlives(choice, Region::STATIC) {
                return Some(Verdict::ReachesPlaceholder(placeholder));
            }
        }
        if let Some(end) = value.ends().find(|&end| !outlives(choice, end)) {
            return Some(Verdict::LowerBound(end));
        }
        self.upper_bounds.of(member).find(|&bound| !outlives(bound, choice)).map(Verdict::UpperBound)
    }

    /// A constraint's choices within its bounds, best first, and a decision that says why the others are out.
    fn candidates_of(&self, id: MemberId) -> (Vec<Candidate>, Decision) {
        let known = &self.base.tables.known;
        let member = self.base.problem.member(id);
        let mut choices = Choices::new(&member.choices, &self.representatives);
        choices.reject(|choice| {
            self.objection(member.region, choice, |longer, shorter| self.may_outlive(longer, shorter))
        });

        // Best is what asks nothing of a closure's creator, and then what is smallest.
        let mut candidates: Vec<Candidate> = choices.candidates().collect();
        candidates.sort_by_cached_key(|&Candidate { listed, universal }| {
            let is_known = |longer, shorter| known.outlives(longer, shorter);
            let asks_the_creator = self.objection(member.region, universal, is_known).is_some();
            let size: usize = known.outlived_by(universal).runs().map(|run| run.len()).sum();
            (asks_the_creator, size, universal, listed)
        });
        (candidates, Decision { choice: None, verdicts: choices.verdicts() })
    }

    pub(super) fn candidates(&self) -> (IndexVec<MemberId, Vec<Candidate>>, IndexVec<MemberId, Decision>) {
        self.base.problem.members().map(|(id, _)| self.candidates_of(id)).unzip()
    }

    /// Tells the network which members limit each other. Returns a member for each type test that depends on any.
    pub(super) fn link(
        &self,
        network: &mut Network<impl Fn(Region, Region) -> bool>,
        steps: &mut Steps,
    ) -> Result<FxHashMap<TypeTestId, MemberId>, OutOfSteps> {
        for (&scc, members) in &self.members {
            // The members of one SCC are equal, so the first can stand for all of them.
            for pair in members.windows(2) {
                network.must_outlive(pair[0], pair[1]);
                network.must_outlive(pair[1], pair[0]);
            }
            for shorter in self.nearest_members(self.base.sccs().successors(scc), steps)? {
                network.must_outlive(members[0], shorter);
            }
        }

        let mut member_of_test = FxHashMap::default();
        // In a closure, a type test that fails is a requirement and no error.
        if self.base.problem.body_kind() == BodyKind::Closure {
            return Ok(member_of_test);
        }
        for (id, test) in self.base.problem.type_tests() {
            let regions = test.bound.regions().chain([test.region]);
            let members = self.nearest_members(regions.map(|region| self.base.scc(region)), steps)?;
            for pair in members.windows(2) {
                network.keep_together(pair[0], pair[1]);
            }
            if let Some(&first) = members.first() {
                member_of_test.insert(id, first);
            }
        }
        Ok(member_of_test)
    }

    /// The members that `starts` are, or reach through plain variables.
    fn nearest_members(
        &self,
        starts: impl Iterator<Item = Scc>,
        steps: &mut Steps,
    ) -> Result<Vec<MemberId>, OutOfSteps> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut stack: Vec<Scc> = starts.collect();
        while let Some(scc) = stack.pop() {
            steps.take(1)?;
            if self.representatives.of_scc(scc).is_some() || !seen.insert(scc) {
                continue;
            }
            match self.members.get(&scc) {
                Some(members) => found.push(members[0]),
                None => stack.extend(self.base.sccs().successors(scc)),
            }
        }
        Ok(found)
    }
}
