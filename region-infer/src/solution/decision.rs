//! What is decided about member constraints. The passes in `members` write it, and a solution keeps it.

use std::sync::OnceLock;

use index_vec::IndexVec;
use region_graph::ConstraintGraph;
use region_ir::{MemberId, Problem, Region};

use crate::findings::step::{Cause, Step};

/// How member constraints are settled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MemberPolicy {
    /// rustc's rule: each constraint in turn takes the least choice within its bounds. The result
    /// depends on their order, and can be an error where a solution exists.
    #[default]
    Rustc,
    /// rustc's rule and, where that leaves an error, a search for choices that leave none.
    Search,
}

/// How the search of [`MemberPolicy::Search`] ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchOutcome {
    /// It was not asked for, or rustc's rule left no error that members could bear on.
    #[default]
    NotRun,
    /// It found choices that cause no error, and the solution has them. Errors that no choice bears on remain.
    Found,
    /// Every set of choices leaves an error. The solution is that of rustc's rule.
    NoSolution,
    /// It reached its step limit, so a solution may still exist. The solution is that of rustc's rule.
    LimitReached,
}

/// What became of one choice of a member constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It was taken.
    Picked,
    /// It was taken, but the member then had to outlive this universal region, which the choice is
    /// not known to outlive.
    Outgrown(Region),
    /// It is a variable that equals no universal region.
    NotUniversal,
    /// The member reaches this placeholder, so nothing is taken.
    ReachesPlaceholder(Region),
    /// The member outlives this universal region, and the choice is not known to.
    LowerBound(Region),
    /// This universal region outlives the member, and is not known to outlive the choice.
    UpperBound(Region),
    /// Neither it nor this other choice is known to outlive the other.
    Incomparable(Region),
    /// This other choice was taken: the least that fits, or the one that the search found.
    PassedOver(Region),
}

/// What a member constraint chose, and why its other choices fell.
///
/// ```
/// use region_infer::ir::{BodyKind, ProblemBuilder, Region};
/// use region_infer::{Verdict, solve};
///
/// let mut body = ProblemBuilder::new("hide", BodyKind::Function);
/// let (a, hidden) = (body.universal("'a"), body.variable());
/// body.outlives(a, hidden);
/// let member = body.member(hidden, [Region::STATIC, a]);
/// let problem = body.build()?;
///
/// let solution = solve(&problem);
/// assert_eq!(solution.decision(member).choice(), Some(a));
/// let verdicts = [(Region::STATIC, Verdict::UpperBound(a)), (a, Verdict::Picked)];
/// assert!(solution.decision(member).verdicts().eq(verdicts));
/// # Ok::<(), region_infer::ir::BuildError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decision {
    pub(crate) choice: Option<Region>,
    pub(crate) verdicts: Vec<(Region, Verdict)>,
}

impl Decision {
    /// The choice that the constraint holds with, or `None` if it is an error.
    ///
    /// That is the first listed choice that equals the member in the end. Later constraints can
    /// make it another than the one picked.
    pub fn choice(&self) -> Option<Region> {
        self.choice
    }

    /// Each choice in the order listed, with what became of it.
    pub fn verdicts(&self) -> impl ExactSizeIterator<Item = (Region, Verdict)> + '_ {
        self.verdicts.iter().copied()
    }
}

/// How the graph grew while the member constraints were applied one by one. It is kept for explanations.
#[derive(Clone, Debug)]
pub(crate) struct PickHistory {
    /// The edges after the problem's own: those of the rule of universes, then one for each pick.
    pub(crate) added: Vec<Step>,
    /// How many of them there were when each constraint was applied.
    pub(crate) added_before: IndexVec<MemberId, usize>,
    /// The graph with all of them, built when an explanation needs it.
    pub(crate) graph: OnceLock<ConstraintGraph>,
}

/// `'m: choice` and `choice: 'm`, for each constraint that holds.
#[inline]
pub(crate) fn equalities(problem: &Problem, decisions: &IndexVec<MemberId, Decision>) -> Vec<Step> {
    let mut steps = Vec::new();
    for (id, decision) in decisions.iter_enumerated() {
        if let Some(choice) = decision.choice {
            let member = problem.member(id).region;
            steps.push(Step { longer: member, shorter: choice, cause: Cause::Member(id) });
            steps.push(Step { longer: choice, shorter: member, cause: Cause::Member(id) });
        }
    }
    steps
}
