//! What the checker is given, and what it can find wrong with it.

use std::collections::BTreeSet;

use region_ir::{Element, MemberId, Outlives, PointSet, Problem, Region};

use crate::findings::outcome::{LoanRule, RegionError, Requirement};
use crate::solution::Solution;

/// A claimed solution: plain data, from this solver or any other.
///
/// ```
/// use region_infer::ir::{BodyKind, ProblemBuilder};
/// use region_infer::{Claim, Flaw, certify, solve};
///
/// let mut body = ProblemBuilder::new("f", BodyKind::Function);
/// let (a, b) = (body.universal("'a"), body.universal("'b"));
/// body.outlives(a, b);
/// let problem = body.build()?;
///
/// let mut claim = Claim::from(&solve(&problem));
/// assert_eq!(certify(&problem, &claim), Ok(()));
/// claim.errors.clear();
/// assert!(matches!(certify(&problem, &claim), Err(Flaw::MissedError(_))));
/// # Ok::<(), region_infer::ir::BuildError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// The value of each region, in order.
    pub values: Vec<ClaimedValue>,
    /// For each member constraint, in order, the choice that it holds with.
    pub choices: Vec<Option<Region>>,
    /// The errors, in any order.
    pub errors: Vec<RegionError>,
    /// The requirements, in any order.
    pub requirements: Vec<Requirement>,
    /// The rule by which its loans were checked.
    pub loan_rule: LoanRule,
    /// Whether its errors take in the uses of moved data.
    pub checks_moves: bool,
}

/// A claimed value.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClaimedValue {
    /// Its points.
    pub points: PointSet,
    /// The universal regions whose ends it holds.
    pub ends: BTreeSet<Region>,
    /// Its placeholders.
    pub placeholders: BTreeSet<Region>,
}

impl ClaimedValue {
    /// An element of this value that `other` lacks.
    pub(super) fn beyond(&self, other: &ClaimedValue) -> Option<Element> {
        if let Some(&end) = self.ends.difference(&other.ends).next() {
            return Some(Element::End(end));
        }
        if let Some(&placeholder) = self.placeholders.difference(&other.placeholders).next() {
            return Some(Element::Placeholder(placeholder));
        }
        self.points.difference(&other.points).points().next().map(Element::Point)
    }
}

impl From<&Solution<'_>> for Claim {
    fn from(solution: &Solution<'_>) -> Self {
        let problem = solution.problem();
        let values = problem.regions().map(|region| solution.value(region)).map(|value| ClaimedValue {
            points: value.runs().collect(),
            ends: value.ends().collect(),
            placeholders: value.placeholders().collect(),
        });
        Claim {
            values: values.collect(),
            choices: problem.members().map(|(id, _)| solution.decision(id).choice()).collect(),
            errors: solution.errors().collect(),
            requirements: solution.requirements().collect(),
            loan_rule: solution.loan_rule(),
            checks_moves: solution.checks_moves(),
        }
    }
}

/// What is wrong with a [`Claim`]. It displays with indices, and [`describe`](Self::describe) has names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// It does not have one value for each region and one choice for each member constraint.
    #[error("the claim is about another problem")]
    WrongShape,
    /// A constraint does not hold of the claimed values.
    #[error("region {:?} lacks an element of region {:?}, which it must outlive", .0.longer, .0.shorter)]
    Violated(Outlives),
    /// A value lacks an element that the rules put into it.
    #[error("region {0:?} lacks {1:?}")]
    Missing(Region, Element),
    /// A value holds an element without a reason.
    #[error("region {0:?} holds {1:?} without a reason")]
    Unfounded(Region, Element),
    /// A choice is not one that the constraint can take, or rustc's rule was due and ends otherwise.
    #[error("member constraint {0:?} has the wrong choice")]
    WrongChoice(MemberId),
    /// An error is left out.
    #[error("the error {0:?} is left out")]
    MissedError(RegionError),
    /// An error is none, or is given twice.
    #[error("{0:?} is no error")]
    FalseError(RegionError),
    /// A requirement is left out, or is none.
    #[error("the requirement {0:?} is left out or is none")]
    WrongRequirement(Requirement),
}

impl Flaw {
    /// The flaw in words, with the names that its parts have in `problem`.
    pub fn describe(self, problem: &Problem) -> String {
        let name = |region| problem.region_name(region);
        match self {
            Flaw::WrongShape => self.to_string(),
            Flaw::Violated(Outlives { longer, shorter }) => {
                format!("{} lacks an element of {}, which it must outlive", name(longer), name(shorter))
            }
            Flaw::Missing(region, element) => format!("{} lacks {}", name(region), problem.element_name(element)),
            Flaw::Unfounded(region, element) => {
                format!("{} holds {} without a reason", name(region), problem.element_name(element))
            }
            Flaw::WrongChoice(id) => format!("the member {} has the wrong choice", name(problem.member(id).region)),
            Flaw::MissedError(error) => format!("the error `{}` is left out", error.describe(problem)),
            Flaw::FalseError(error) => format!("`{}` is no error", error.describe(problem)),
            Flaw::WrongRequirement(requirement) => {
                let (longer, shorter) = requirement.names(problem);
                format!("the requirement `{longer}: {shorter}` is left out or is none")
            }
        }
    }
}
