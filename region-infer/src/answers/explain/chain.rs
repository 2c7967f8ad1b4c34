//! What an explanation is made of.

use region_ir::{Point, Region, Variable};

use crate::findings::step::Step;
use crate::solution::decision::Verdict;

/// Why the last region of a [`Chain`] ends it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It is stated to be live at this point.
    Live(Point),
    /// It is live because of a later use of a variable.
    Used {
        /// The variable.
        variable: Variable,
        /// The nearest use.
        at: Point,
    },
    /// It is live because of a later drop of a variable.
    Dropped {
        /// The variable.
        variable: Variable,
        /// The nearest drop.
        at: Point,
    },
    /// It is universal, and so holds every point and its own end.
    Universal,
    /// It is a placeholder, and so holds itself.
    Placeholder,
    /// It is the member region that was asked about.
    Member,
    /// Its universe is too low to name a placeholder that the first region reaches.
    LowUniverse,
}

/// A shortest chain of constraints from one region to the region that is the reason.
///
/// ```
/// use region_infer::ir::{BodyKind, Element, ProblemBuilder};
/// use region_infer::{Reason, solve};
///
/// let mut body = ProblemBuilder::new("f", BodyKind::Function);
/// let (borrow, reference) = (body.variable(), body.variable());
/// let later_use = body.point("Use");
/// body.live(reference, later_use);
/// body.outlives(borrow, reference);
/// let problem = body.build()?;
///
/// let chain = solve(&problem).explain(borrow, Element::Point(later_use)).unwrap();
/// assert_eq!((chain.steps.len(), chain.to, chain.reason), (1, reference, Reason::Live(later_use)));
/// # Ok::<(), region_infer::ir::BuildError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chain {
    /// The first region.
    pub from: Region,
    /// The steps; each starts where the one before ends. None if the first region is the reason.
    pub steps: Vec<Step>,
    /// The last region.
    pub to: Region,
    /// Why the chain ends there.
    pub reason: Reason,
}

/// One choice of a member constraint, with the bound that ruled it out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ruling {
    /// The choice.
    pub choice: Region,
    /// What became of it.
    pub verdict: Verdict,
    /// Where the verdict names a bound or a placeholder, the chain between that and the member.
    pub chain: Option<Chain>,
}
