//! Rule 4: rustc's way with member constraints.
//!
//! One walk over the SCC DAG, successors first, carries each SCC's ends. At a member's SCC the
//! constraints are applied in the order written: a choice must be known to outlive the ends so far
//! and to be outlived by the upper bounds. Of the choices comparable with all others left, the
//! least is picked, and its ends are merged in. The cost is linear, times the choices' bounds.

use std::sync::OnceLock;

use index_vec::{IndexVec, index_vec};
use region_graph::ConstraintGraph;
use region_ir::{MemberId, Region, Scc};

use super::upper_bounds::UpperBounds;
use super::{Decision, Representatives, Verdict};
use crate::sets::{Set, Sets, View};
use crate::value::ends;
use crate::{Cause, OverBudget, Solution, Step};

/// The graph as the walk saw it, kept for explanations.
#[derive(Clone, Debug)]
pub(crate) struct Walk {
    /// The edges after the problem's own: those of the universe rule, then one for each pick.
    pub(crate) added: Vec<Step>,
    /// How many of them there were when each constraint was applied.
    pub(crate) added_before: IndexVec<MemberId, usize>,
    pub(crate) graph: OnceLock<ConstraintGraph>,
}

/// Decides every member constraint, given the values without them.
pub(crate) fn choose(solution: &mut Solution<'_>, budget: usize) -> Result<(), OverBudget> {
    let _span = tracing::debug_span!("members").entered();
    let mut chooser = Chooser {
        solution,
        representatives: Representatives::new(solution),
        upper_bounds: UpperBounds::new(solution, budget)?,
        // A copy, in which the sets of the values without members keep their names.
        sets: solution.tables.values.sets.clone(),
        marks: IndexVec::new(),
    };
    let (mut decisions, walk) = chooser.walk();
    OverBudget::unless(!chooser.sets.is_exhausted(), budget)?;
    for (id, decision) in decisions.iter_mut_enumerated() {
        chooser.conclude(id, decision);
    }
    (solution.tables.decisions, solution.tables.member_walk) = (decisions, Some(Box::new(walk)));
    Ok(())
}

struct Chooser<'s> {
    solution: &'s Solution<'s>,
    representatives: Representatives,
    upper_bounds: UpperBounds,
    sets: Sets,
    /// Each SCC's ends and placeholders, with the picks merged in.
    marks: IndexVec<Scc, Set>,
}

impl Chooser<'_> {
    fn walk(&mut self) -> (IndexVec<MemberId, Decision>, Walk) {
        let (problem, values) = (self.solution.problem, &self.solution.tables.values);
        let mut order: Vec<_> = problem.members().map(|(id, it)| (values.sccs.scc(it.region), id)).collect();
        order.sort_unstable();
        let mut decisions = index_vec![Decision::default(); order.len()];
        let mut walk =
            Walk { added: values.added.clone(), added_before: index_vec![0; order.len()], graph: OnceLock::new() };
        let mut order = order.into_iter().peekable();
        let unpicked = |scc| values.sccs.regions(scc).next().map_or(Set::EMPTY, |it| values.of(it).marks);
        for scc in values.sccs.all() {
            let mut marks = unpicked(scc);
            for next in values.sccs.successors(scc).filter(|&it| self.marks[it] != unpicked(it)) {
                marks = self.sets.union(marks, self.marks[next]);
            }
            marks = self.sets.settle(marks);
            while let Some((_, id)) = order.next_if(|it| it.0 == scc) {
                walk.added_before[id] = walk.added.len();
                decisions[id].verdicts = self.verdicts(id, self.sets.view(marks));
                if let Some(&(shorter, _)) = decisions[id].verdicts.iter().find(|it| it.1 == Verdict::Picked) {
                    let merged = self.sets.union(marks, values.of(shorter).marks);
                    marks = self.sets.settle(merged);
                    walk.added.push(Step { longer: problem.member(id).region, shorter, cause: Cause::Member(id) });
                }
            }
            self.marks.push(marks);
        }
        (decisions, walk)
    }

    /// An end among `marks` that the universal region `choice` is not known to outlive.
    fn end_beyond(&self, marks: View<'_>, choice: Region) -> Option<Region> {
        let beyond = marks.without(self.solution.tables.known.outlived_by(choice));
        beyond.map(Region::from_raw).find(|&it| self.solution.problem.kind(it).is_universal())
    }

    fn verdicts(&self, id: MemberId, marks: View<'_>) -> Vec<(Region, Verdict)> {
        let (solution, known) = (self.solution, &self.solution.tables.known);
        let member = solution.problem.member(id);
        if let Some(placeholder) = solution.value(member.region).placeholders().next() {
            return member.choices.iter().map(|&it| (it, Verdict::ReachesPlaceholder(placeholder))).collect();
        }
        let within_bounds = |choice: Region| {
            let universal = self.representatives.of_choice(solution, choice).ok_or(Verdict::NotUniversal)?;
            if let Some(end) = self.end_beyond(marks, universal) {
                return Err(Verdict::LowerBound(end));
            }
            let mut bounds = self.upper_bounds.of(member.region);
            bounds.find(|&it| !known.outlives(it, universal)).map_or(Ok(universal), |it| Err(Verdict::UpperBound(it)))
        };
        let bounded: Vec<_> = member.choices.iter().map(|&it| within_bounds(it)).collect();
        let left = || member.choices.iter().zip(&bounded).filter_map(|(&listed, it)| Some((listed, it.ok()?)));
        let comparable = |universal: Region| {
            let rival = left().find(|it| !known.outlives(it.1, universal) && !known.outlives(universal, it.1));
            rival.map_or(Ok(universal), |it| Err(Verdict::Incomparable(it.0)))
        };
        let ordered: Vec<_> = bounded.iter().map(|it| it.and_then(comparable)).collect();
        let candidates = ordered.iter().enumerate().filter_map(|(index, it)| Some((index, it.ok()?)));
        let least = candidates.reduce(|least, it| if known.outlives(it.1, least.1) { least } else { it });
        let verdict = |index: usize| match (ordered[index], least) {
            (Err(verdict), _) => verdict,
            (Ok(_), Some((least, _))) if least != index => Verdict::PassedOver(member.choices[least]),
            (Ok(_), _) => Verdict::Picked,
        };
        member.choices.iter().enumerate().map(|(index, &choice)| (choice, verdict(index))).collect()
    }

    /// The constraint holds with the first listed choice that equals the member after the walk.
    fn conclude(&self, id: MemberId, decision: &mut Decision) {
        let (solution, problem) = (self.solution, self.solution.problem);
        let member = problem.member(id);
        let marks = |region| self.sets.view(self.marks[solution.scc(region)]);
        let outlives = |a, b| solution.tables.known.ends_outlive(ends(problem, marks(a)), ends(problem, marks(b)));
        let equals = |it| {
            solution.scc(it) == solution.scc(member.region)
                || (outlives(it, member.region) && outlives(member.region, it))
        };
        let universal = |choice| self.representatives.of_choice(solution, choice);
        decision.choice = member.choices.iter().copied().find(|&it| universal(it).is_some_and(equals));

        for (choice, verdict) in decision.verdicts.iter_mut().filter(|it| it.1 == Verdict::Picked) {
            let unequal = universal(*choice).filter(|&it| !equals(it));
            let beyond = unequal.and_then(|it| self.end_beyond(marks(member.region), it));
            *verdict = beyond.map_or(Verdict::Picked, Verdict::Outgrown);
        }
        tracing::debug!(
            member = %problem.region_name(member.region),
            choice = decision.choice.map(|it| problem.region_name(it)).as_deref(),
            verdicts = ?decision.verdicts,
            "member constraint decided"
        );
    }
}
