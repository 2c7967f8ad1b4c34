//! rustc's way with member constraints: each in turn takes the least choice within its bounds.
//!
//! One walk goes over the SCC DAG, successors first, and carries the ends that each SCC holds. At a
//! member's SCC its constraints are applied in the order written, and the ends of each pick are merged
//! in. So a pick becomes a lower bound of all that outlives the member. No pick is ever taken back.
//! The cost is linear, times the number of the choices' bounds.

use std::sync::OnceLock;

use index_vec::{IndexVec, index_vec};
use region_ir::{MemberId, Region, Scc};

use super::choices::Choices;
use super::representatives::Representatives;
use super::upper_bounds::UpperBounds;
use crate::findings::step::{Cause, Step};
use crate::solution::Solution;
use crate::solution::decision::{Decision, PickHistory, Verdict};
use crate::solution::value::ends;
use crate::storage::budget::OverBudget;
use crate::storage::sets::{Set, Sets, View};

/// Decides every member constraint, given the values without them.
pub(crate) fn choose(solution: &mut Solution<'_>, budget: usize) -> Result<(), OverBudget> {
    let _span = tracing::debug_span!("members").entered();
    let mut chooser = Chooser {
        solution,
        representatives: Representatives::new(solution),
        upper_bounds: UpperBounds::new(solution, budget)?,
        sets: solution.tables.values.sets.clone(),
        free_regions: IndexVec::new(),
    };
    let (mut decisions, history) = chooser.walk();
    OverBudget::unless(!chooser.sets.is_exhausted(), budget)?;
    for (id, decision) in decisions.iter_mut_enumerated() {
        chooser.conclude(id, decision);
    }
    solution.tables.decisions = decisions;
    solution.tables.pick_history = Some(Box::new(history));
    Ok(())
}

struct Chooser<'s> {
    solution: &'s Solution<'s>,
    representatives: Representatives<'s>,
    upper_bounds: UpperBounds,
    /// A copy of the solution's store, so that the sets of its values can be read here too.
    sets: Sets,
    /// The ends and placeholders of each SCC that the walk has passed, with the picks merged in.
    free_regions: IndexVec<Scc, Set>,
}

impl Chooser<'_> {
    /// The rule itself. `held` are the ends that the member holds so far.
    fn pick(&self, id: MemberId, held: View<'_>) -> Vec<(Region, Verdict)> {
        let known = &self.solution.tables.known;
        let member = self.solution.problem.member(id);
        if let Some(placeholder) = self.solution.value(member.region).placeholders().next() {
            return member.choices.iter().map(|&choice| (choice, Verdict::ReachesPlaceholder(placeholder))).collect();
        }

        let mut choices = Choices::new(&member.choices, &self.representatives);
        // Lower bounds: a choice must outlive everything that the member already holds.
        choices.reject(|choice| self.end_not_outlived_by(choice, held).map(Verdict::LowerBound));
        // Upper bounds: everything that must outlive the member must outlive the choice.
        choices.reject(|choice| {
            let mut bounds = self.upper_bounds.of(member.region);
            bounds.find(|&bound| !known.outlives(bound, choice)).map(Verdict::UpperBound)
        });
        // The minimal choice: of those left, the least one that is comparable with all the others.
        choices.keep_minimal(known);
        choices.verdicts()
    }

    /// An end among `held` that the universal region `choice` is not known to outlive.
    fn end_not_outlived_by(&self, choice: Region, held: View<'_>) -> Option<Region> {
        let not_outlived = held.without(self.solution.tables.known.outlived_by(choice));
        not_outlived.map(Region::from_raw).find(|&region| self.solution.problem.kind(region).is_universal())
    }

    /// Picks for every constraint, in dependency order.
    fn walk(&mut self) -> (IndexVec<MemberId, Decision>, PickHistory) {
        let problem = self.solution.problem;
        let values = &self.solution.tables.values;
        let member_count = problem.members().len();
        let mut decisions = index_vec![Decision::default(); member_count];
        let mut history = PickHistory {
            added: values.added.clone(),
            added_before: index_vec![0; member_count],
            graph: OnceLock::new(),
        };

        let mut members: Vec<(Scc, MemberId)> =
            problem.members().map(|(id, member)| (values.sccs.scc(member.region), id)).collect();
        members.sort_unstable();
        let mut members = members.into_iter().peekable();

        for scc in values.sccs.all() {
            let mut held = self.with_picks_of_successors(scc);
            while let Some((_, id)) = members.next_if(|&(member_scc, _)| member_scc == scc) {
                history.added_before[id] = history.added.len();
                let verdicts = self.pick(id, self.sets.view(held));
                if let Some(&(picked, _)) = verdicts.iter().find(|&&(_, verdict)| verdict == Verdict::Picked) {
                    let merged = self.sets.union(held, values.of(picked).free_regions);
                    held = self.sets.settle(merged);
                    let member = problem.member(id).region;
                    history.added.push(Step { longer: member, shorter: picked, cause: Cause::Member(id) });
                }
                decisions[id].verdicts = verdicts;
            }
            self.free_regions.push(held);
        }
        (decisions, history)
    }

    /// What `scc` holds once the picks below it are merged in. The walk has passed all its successors.
    fn with_picks_of_successors(&mut self, scc: Scc) -> Set {
        let values = &self.solution.tables.values;
        let without_picks = |scc| match values.sccs.regions(scc).next() {
            Some(region) => values.of(region).free_regions,
            None => Set::EMPTY,
        };
        let mut held = without_picks(scc);
        for successor in values.sccs.successors(scc) {
            // A successor that no pick has changed is in the value already.
            if self.free_regions[successor] != without_picks(successor) {
                held = self.sets.union(held, self.free_regions[successor]);
            }
        }
        self.sets.settle(held)
    }

    fn held_by(&self, region: Region) -> View<'_> {
        self.sets.view(self.free_regions[self.solution.scc(region)])
    }

    /// Whether two regions are equal after the walk.
    fn are_equal(&self, a: Region, b: Region) -> bool {
        let known = &self.solution.tables.known;
        let ends_of = |region| ends(self.solution.problem, self.held_by(region));
        self.solution.scc(a) == self.solution.scc(b)
            || (known.ends_outlive(ends_of(a), ends_of(b)) && known.ends_outlive(ends_of(b), ends_of(a)))
    }

    /// The constraint holds with the first listed choice that equals the member after the walk.
    fn conclude(&self, id: MemberId, decision: &mut Decision) {
        let problem = self.solution.problem;
        let member = problem.member(id);
        let equals_member = |universal| self.are_equal(universal, member.region);
        let mut listed = member.choices.iter().copied();
        decision.choice = listed.find(|&choice| self.representatives.of_region(choice).is_some_and(equals_member));

        // A later constraint on the same SCC can have made the member grow past this one's pick.
        for (choice, verdict) in &mut decision.verdicts {
            let Some(universal) = self.representatives.of_region(*choice) else { continue };
            if *verdict == Verdict::Picked && !equals_member(universal) {
                if let Some(end) = self.end_not_outlived_by(universal, self.held_by(member.region)) {
                    *verdict = Verdict::Outgrown(end);
                }
            }
        }
        let spell = |&(choice, verdict): &(Region, Verdict)| {
            format!("{}: {}", problem.region_name(choice), verdict.describe(problem))
        };
        tracing::debug!(
            member = %problem.region_name(member.region),
            choice = decision.choice.map(|choice| problem.region_name(choice)).as_deref(),
            verdicts = decision.verdicts.iter().map(spell).collect::<Vec<_>>().join("; "),
            "member constraint decided"
        );
    }
}
