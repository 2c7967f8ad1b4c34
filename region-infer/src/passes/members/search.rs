//! The search for member choices that leave no error.
//!
//! `search_space` says which choices are possible and which members limit each other. Linked members
//! form a group, and `backtrack` solves each group apart. The body is then solved with those choices. If
//! a type test fails, the group that it depends on moves on to its next solution.
//!
//! Such choices cause no universal error, and placeholder and loan errors do not depend on which
//! choice is taken. So where rustc's rule has such an error too, the search lets it stand.

use region_ir::Element;
use rustc_hash::FxHashSet;

use super::backtrack::{Network, OutOfSteps, Steps};
use super::search_space::SearchSpace;
use crate::findings::outcome::RegionError;
use crate::passes::checks;
use crate::solution::Solution;
use crate::solution::decision::{Decision, SearchOutcome, Verdict};
use crate::storage::budget::OverBudget;

/// Why a search ends without an answer.
enum Stop {
    NothingToMend,
    Steps,
    Memory(OverBudget),
}

impl From<OutOfSteps> for Stop {
    fn from(_: OutOfSteps) -> Self {
        Stop::Steps
    }
}

impl From<OverBudget> for Stop {
    fn from(error: OverBudget) -> Self {
        Stop::Memory(error)
    }
}

/// Replaces `solution` by one with better choices, if it has an error that other choices would mend.
pub(crate) fn search(solution: &mut Solution<'_>, limit: u64, budget: usize) -> Result<(), OverBudget> {
    let may_depend_on_choices = |error| matches!(error, RegionError::Member(_) | RegionError::TypeTest(_));
    if !solution.errors().any(may_depend_on_choices) {
        return Ok(());
    }
    let _span = tracing::debug_span!("search").entered();
    let mut base = solution.clone();
    base.tables.decisions.clear();
    base.propagate(budget)?;
    let outcome = match find(&base, solution, &mut Steps::new(limit), budget) {
        Ok(Some(found)) => {
            solution.tables = found.tables;
            SearchOutcome::Found
        }
        Ok(None) => SearchOutcome::NoSolution,
        Err(Stop::NothingToMend) => SearchOutcome::NotRun,
        Err(Stop::Steps) => SearchOutcome::LimitReached,
        Err(Stop::Memory(error)) => return Err(error),
    };
    tracing::debug!(?outcome, "search ended");
    solution.tables.search = outcome;
    Ok(())
}

/// `base` is the body solved without any choice, and `greedy` by rustc's rule.
fn find<'p>(
    base: &Solution<'p>,
    greedy: &Solution<'_>,
    steps: &mut Steps,
    budget: usize,
) -> Result<Option<Solution<'p>>, Stop> {
    let problem = base.problem;
    let space = SearchSpace::new(base, budget)?;
    let (candidates, mut decisions) = space.candidates();
    let mut network = Network::new(candidates, |longer, shorter| space.may_outlive(longer, shorter));
    let member_of_test = space.link(&mut network, steps)?;

    let depends_on_choices = |error: &RegionError| match error {
        RegionError::Member(_) => true,
        RegionError::TypeTest(test) => member_of_test.contains_key(test),
        _ => false,
    };
    let (mendable, unrelated): (Vec<_>, Vec<_>) = greedy.errors().partition(depends_on_choices);
    if mendable.is_empty() {
        return Err(Stop::NothingToMend);
    }
    let unrelated: FxHashSet<RegionError> = unrelated.into_iter().map(identity).collect();
    let (mut groups, group_of) = network.groups(|id| base.scc(problem.member(id).region));

    let mut trial = base.clone();
    // The order of rustc's picks has no bearing on choices that were searched for.
    if let Some(history) = &mut trial.tables.pick_history {
        history.added.clone_from(&base.tables.values.added);
        history.added_before.raw.fill(history.added.len());
    }

    let mut unsolved: FxHashSet<usize> = (0..groups.len()).collect();
    while !unsolved.is_empty() {
        for index in unsolved.drain() {
            let group = &mut groups[index];
            if !network.advance(group, steps)? {
                return Ok(None);
            }
            for (id, choice) in network.choices(group) {
                decisions[id].choice = Some(choice);
            }
        }

        // The trial borrows the decisions while it is solved.
        steps.take(problem.region_count() + problem.outlives().len())?;
        std::mem::swap(&mut trial.tables.decisions, &mut decisions);
        trial.propagate(budget)?;
        checks::run(&mut trial, budget)?;
        std::mem::swap(&mut trial.tables.decisions, &mut decisions);
        for error in trial.errors() {
            if unrelated.contains(&identity(error)) {
                continue;
            }
            // Only a type test can come out otherwise with other choices.
            let RegionError::TypeTest(test) = error else { return Ok(None) };
            let Some(&member) = member_of_test.get(&test) else { return Ok(None) };
            unsolved.insert(group_of[member]);
        }
    }
    for decision in &mut decisions {
        pass_over_the_rest(decision);
    }
    trial.tables.decisions = decisions;
    Ok(Some(trial))
}

/// So far every candidate counts as picked. Only the one that was taken stays so.
fn pass_over_the_rest(decision: &mut Decision) {
    let Some(taken) = decision.choice else { return };
    for (choice, verdict) in &mut decision.verdicts {
        if *verdict == Verdict::Picked && *choice != taken {
            *verdict = Verdict::PassedOver(taken);
        }
    }
}

/// An error without the element that a placeholder error happens to name, which choices can change.
fn identity(error: RegionError) -> RegionError {
    match error {
        RegionError::Placeholder { placeholder, .. } => {
            RegionError::Placeholder { placeholder, element: Element::Placeholder(placeholder) }
        }
        other => other,
    }
}
