//! Backtracking over member choices, keeping every linked pair consistent after each decision.
//!
//! A group's search can be resumed for its next solution. Groups whose links form a tree never
//! backtrack; the problem as a whole is NP-hard, hence the count of steps.

use std::collections::VecDeque;

use index_vec::{IndexVec, index_vec};
use region_ir::{MemberId, Region};

pub(super) struct OutOfSteps;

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

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    /// The choice as listed.
    pub(super) listed: Region,
    /// The universal region that it stands for.
    pub(super) universal: Region,
}

/// How the other member of a link stands to this one.
#[derive(Clone, Copy)]
enum Link {
    Longer,
    Shorter,
    /// A type test depends on both.
    Tested,
}

pub(super) struct Network<A> {
    candidates: IndexVec<MemberId, Vec<Candidate>>,
    possible: IndexVec<MemberId, Vec<bool>>,
    links: IndexVec<MemberId, Vec<(MemberId, Link)>>,
    allows: A,
}

/// Members that depend on each other, and how far their search has come.
#[derive(Default)]
pub(super) struct Group {
    members: Vec<MemberId>,
    started: bool,
    /// For each decided member: the candidates tried, and the trail's length before.
    decisions: Vec<(usize, usize)>,
    /// The candidates struck out, to be restored on the way back.
    trail: Vec<(MemberId, usize)>,
}

impl<A> Network<A> {
    pub(super) fn must_outlive(&mut self, longer: MemberId, shorter: MemberId) {
        self.links[longer].push((shorter, Link::Shorter));
        self.links[shorter].push((longer, Link::Longer));
    }

    pub(super) fn keep_together(&mut self, a: MemberId, b: MemberId) {
        self.links[a].push((b, Link::Tested));
        self.links[b].push((a, Link::Tested));
    }
}

impl<A: Fn(Region, Region) -> bool> Network<A> {
    pub(super) fn new(candidates: IndexVec<MemberId, Vec<Candidate>>, allows: A) -> Self {
        let possible = candidates.iter().map(|it| vec![true; it.len()]).collect();
        Network { links: index_vec![Vec::new(); candidates.len()], candidates, possible, allows }
    }

    /// The connected groups, each with its members ordered by `rank`, and each member's group.
    pub(super) fn groups<K: Ord>(&self, rank: impl Fn(MemberId) -> K) -> (Vec<Group>, IndexVec<MemberId, usize>) {
        let (mut groups, mut group_of) = (Vec::new(), index_vec![usize::MAX; self.links.len()]);
        for first in self.links.indices() {
            let (mut stack, mut members) = (vec![first], Vec::new());
            while let Some(member) = stack.pop() {
                if group_of[member] == usize::MAX {
                    group_of[member] = groups.len();
                    members.push(member);
                    stack.extend(self.links[member].iter().map(|it| it.0));
                }
            }
            if !members.is_empty() {
                members.sort_by_key(|&it| (rank(it), it));
                groups.push(Group { members, ..Group::default() });
            }
        }
        (groups, group_of)
    }

    /// The choices of the solution that `advance` last found.
    pub(super) fn choices<'a>(&'a self, group: &'a Group) -> impl Iterator<Item = (MemberId, Region)> + 'a {
        let decided = group.members.iter().zip(&group.decisions);
        decided.map(|(&member, &(tried, _))| (member, self.candidates[member][tried - 1].listed))
    }

    /// Moves on to the group's next solution, and tells whether there was one.
    pub(super) fn advance(&mut self, group: &mut Group, steps: &mut Steps) -> Result<bool, OutOfSteps> {
        let is_first = !std::mem::replace(&mut group.started, true);
        let mut consistent =
            is_first && self.narrow(group.members.iter().copied().collect(), &mut group.trail, steps)?;
        loop {
            if consistent && group.decisions.len() == group.members.len() {
                return Ok(true);
            } else if consistent {
                group.decisions.push((0, group.trail.len()));
            }
            let Some((tried, mark)) = group.decisions.pop() else { return Ok(false) };
            for (member, index) in group.trail.drain(mark..) {
                self.possible[member][index] = true;
            }
            let member = group.members[group.decisions.len()];
            let possible = &mut self.possible[member];
            steps.take(possible.len())?;
            consistent = false;
            if let Some(next) = (tried..possible.len()).find(|&it| possible[it]) {
                group.decisions.push((next + 1, mark));
                let others = (0..possible.len()).filter(|&it| it != next && std::mem::take(&mut possible[it]));
                group.trail.extend(others.map(|it| (member, it)));
                consistent = self.narrow([member].into(), &mut group.trail, steps)?;
            }
        }
    }

    fn left(&self, member: MemberId) -> impl Iterator<Item = Region> + '_ {
        self.candidates[member].iter().zip(&self.possible[member]).filter(|it| *it.1).map(|it| it.0.universal)
    }

    /// Strikes out the candidates that a changed neighbour has nothing to go with. False if that
    /// leaves some member without any.
    fn narrow(
        &mut self,
        mut changed: VecDeque<MemberId>,
        trail: &mut Vec<(MemberId, usize)>,
        steps: &mut Steps,
    ) -> Result<bool, OutOfSteps> {
        while let Some(member) = changed.pop_front() {
            let left: Vec<Region> = self.left(member).collect();
            if left.is_empty() {
                return Ok(false);
            }
            for &(other, link) in &self.links[member] {
                let before = trail.len();
                steps.take(left.len() * self.candidates[other].len())?;
                for (index, theirs) in self.candidates[other].iter().enumerate() {
                    let fits = |&mine: &Region| match link {
                        Link::Longer => (self.allows)(theirs.universal, mine),
                        Link::Shorter => (self.allows)(mine, theirs.universal),
                        Link::Tested => true,
                    };
                    if self.possible[other][index] && !left.iter().any(fits) {
                        self.possible[other][index] = false;
                        trail.push((other, index));
                    }
                }
                changed.extend((trail.len() > before).then_some(other));
            }
        }
        Ok(true)
    }
}
