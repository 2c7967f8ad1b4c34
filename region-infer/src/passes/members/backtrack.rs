//! Backtracking over member choices, keeping every linked pair consistent after each decision.
//!
//! A group's search can be resumed for its next solution. Groups whose links form a tree never
//! backtrack. The problem as a whole is NP-hard, which is why steps are counted.

use std::collections::VecDeque;

use index_vec::{IndexVec, index_vec};
use region_ir::{MemberId, Region};

use super::choices::Candidate;

pub(super) struct OutOfSteps;

/// The steps that the search may still take.
pub(super) struct Steps(u64);

impl Steps {
    pub(super) fn new(limit: u64) -> Self {
        Steps(limit)
    }

    pub(super) fn take(&mut self, count: usize) -> Result<(), OutOfSteps> {
        self.0 = self.0.checked_sub(count as u64).ok_or(OutOfSteps)?;
        Ok(())
    }
}

/// How the other member of a link stands to this one.
#[derive(Clone, Copy)]
enum Relation {
    Longer,
    Shorter,
    /// A type test depends on both. That limits no pair, but puts them into one group.
    TestedTogether,
}

#[derive(Clone, Copy)]
struct Link {
    other: MemberId,
    relation: Relation,
}

/// The members with their candidates, and the links between them.
pub(super) struct Network<F> {
    candidates: IndexVec<MemberId, Vec<Candidate>>,
    /// For each candidate, whether the decisions so far leave it open.
    is_open: IndexVec<MemberId, Vec<bool>>,
    links: IndexVec<MemberId, Vec<Link>>,
    /// Whether one universal region may be made to outlive another.
    may_outlive: F,
}

/// A member that has been given one of its candidates.
#[derive(Clone, Copy)]
struct Assignment {
    candidate: usize,
    /// The length of the trail before it was made.
    trail_length: usize,
}

/// A candidate that was ruled out, and is open again when the search goes back.
struct Closed {
    member: MemberId,
    candidate: usize,
}

/// Members that depend on each other, and how far their search has come.
#[derive(Default)]
pub(super) struct Group {
    members: Vec<MemberId>,
    has_started: bool,
    /// Those of the first members, in order.
    assignments: Vec<Assignment>,
    trail: Vec<Closed>,
}

impl<F: Fn(Region, Region) -> bool> Network<F> {
    pub(super) fn new(candidates: IndexVec<MemberId, Vec<Candidate>>, may_outlive: F) -> Self {
        let is_open = candidates.iter().map(|of_member| vec![true; of_member.len()]).collect();
        Network { links: index_vec![Vec::new(); candidates.len()], candidates, is_open, may_outlive }
    }

    pub(super) fn must_outlive(&mut self, longer: MemberId, shorter: MemberId) {
        self.links[longer].push(Link { other: shorter, relation: Relation::Shorter });
        self.links[shorter].push(Link { other: longer, relation: Relation::Longer });
    }

    pub(super) fn keep_together(&mut self, a: MemberId, b: MemberId) {
        self.links[a].push(Link { other: b, relation: Relation::TestedTogether });
        self.links[b].push(Link { other: a, relation: Relation::TestedTogether });
    }

    /// The connected groups, each with its members ordered by `rank`, and the index of each member's group.
    pub(super) fn groups<K: Ord>(&self, rank: impl Fn(MemberId) -> K) -> (Vec<Group>, IndexVec<MemberId, usize>) {
        const NO_GROUP: usize = usize::MAX;
        let mut groups = Vec::new();
        let mut group_of = index_vec![NO_GROUP; self.links.len()];
        for first in self.links.indices() {
            if group_of[first] != NO_GROUP {
                continue;
            }
            let mut members = Vec::new();
            let mut stack = vec![first];
            while let Some(member) = stack.pop() {
                if group_of[member] == NO_GROUP {
                    group_of[member] = groups.len();
                    members.push(member);
                    stack.extend(self.links[member].iter().map(|link| link.other));
                }
            }
            members.sort_by_key(|&member| (rank(member), member));
            groups.push(Group { members, ..Group::default() });
        }
        (groups, group_of)
    }

    /// The choices of the solution that `advance` last found.
    pub(super) fn choices<'a>(&'a self, group: &'a Group) -> impl Iterator<Item = (MemberId, Region)> + 'a {
        let assigned = group.members.iter().zip(&group.assignments);
        assigned.map(|(&member, assignment)| (member, self.candidates[member][assignment.candidate].listed))
    }

    /// Moves on to the group's next solution, and tells whether there was one.
    pub(super) fn advance(&mut self, group: &mut Group, steps: &mut Steps) -> Result<bool, OutOfSteps> {
        // A search that is resumed treats its last solution as a dead end.
        let mut is_consistent = false;
        if !group.has_started {
            group.has_started = true;
            is_consistent = self.narrow(group.members.iter().copied().collect(), &mut group.trail, steps)?;
        }
        loop {
            // Go on to the next member, or else back to the next candidate of the last one.
            let mut first_untried = 0;
            if !is_consistent {
                let Some(failed) = group.assignments.pop() else { return Ok(false) };
                for closed in group.trail.drain(failed.trail_length..) {
                    self.is_open[closed.member][closed.candidate] = true;
                }
                first_untried = failed.candidate + 1;
            }
            let Some(&member) = group.members.get(group.assignments.len()) else { return Ok(true) };

            let candidate_count = self.candidates[member].len();
            steps.take(candidate_count)?;
            is_consistent = match (first_untried..candidate_count).find(|&index| self.is_open[member][index]) {
                Some(candidate) => self.assign(group, member, candidate, steps)?,
                None => false,
            };
        }
    }

    /// Closes the member's other candidates, and tells whether every member still has one then.
    fn assign(
        &mut self,
        group: &mut Group,
        member: MemberId,
        candidate: usize,
        steps: &mut Steps,
    ) -> Result<bool, OutOfSteps> {
        group.assignments.push(Assignment { candidate, trail_length: group.trail.len() });
        for (index, is_open) in self.is_open[member].iter_mut().enumerate() {
            if *is_open && index != candidate {
                *is_open = false;
                group.trail.push(Closed { member, candidate: index });
            }
        }
        self.narrow([member].into(), &mut group.trail, steps)
    }

    fn open_regions(&self, member: MemberId) -> Vec<Region> {
        let with_states = self.candidates[member].iter().zip(&self.is_open[member]);
        with_states.filter(|&(_, &is_open)| is_open).map(|(candidate, _)| candidate.universal).collect()
    }

    /// Closes each candidate that no open one of a `changed` neighbour goes with, until nothing changes.
    /// False if that leaves some member without any.
    fn narrow(
        &mut self,
        mut changed: VecDeque<MemberId>,
        trail: &mut Vec<Closed>,
        steps: &mut Steps,
    ) -> Result<bool, OutOfSteps> {
        while let Some(member) = changed.pop_front() {
            let open = self.open_regions(member);
            if open.is_empty() {
                return Ok(false);
            }
            for &Link { other, relation } in &self.links[member] {
                let trail_length = trail.len();
                steps.take(open.len() * self.candidates[other].len())?;
                for (index, theirs) in self.candidates[other].iter().enumerate() {
                    let goes_with = |&ours: &Region| match relation {
                        Relation::Longer => (self.may_outlive)(theirs.universal, ours),
                        Relation::Shorter => (self.may_outlive)(ours, theirs.universal),
                        Relation::TestedTogether => true,
                    };
                    if self.is_open[other][index] && !open.iter().any(goes_with) {
                        self.is_open[other][index] = false;
                        trail.push(Closed { member: other, candidate: index });
                    }
                }
                if trail.len() > trail_length {
                    changed.push_back(other);
                }
            }
        }
        Ok(true)
    }
}
