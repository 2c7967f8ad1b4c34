//! What the checks find: errors, and requirements on a closure's creator.

use region_ir::{Element, Loan, MemberId, MovePath, Outlives, Point, Problem, Region, TypeTestId};

/// A way in which a body breaks the rules. [`Solution::explain_error`](crate::Solution::explain_error) says why.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum RegionError {
    /// `longer: shorter` is needed of two universal regions, and is not known.
    Universal {
        /// The region that may not live long enough.
        longer: Region,
        /// The region that it would have to outlive.
        shorter: Region,
    },
    /// A placeholder holds something besides itself.
    Placeholder {
        /// The placeholder.
        placeholder: Region,
        /// One thing that it should not hold.
        element: Element,
    },
    /// A member region equals none of its choices.
    Member(MemberId),
    /// A type is not known to outlive a region.
    TypeTest(TypeTestId),
    /// A loan is invalidated while it is in scope. Its explanation ends at what keeps it alive.
    Loan {
        /// The loan.
        loan: Loan,
        /// Where it is invalidated.
        point: Point,
    },
    /// A move path is accessed where it may be uninitialised. Only [`Solver::moves`](crate::Solver::moves) looks for these.
    Move {
        /// The move path.
        path: MovePath,
        /// Where it is accessed.
        point: Point,
    },
}

/// Where a loan counts as live. Region values, and all errors but those of loans, are the same under both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoanRule {
    /// At every point in the value of its region.
    #[default]
    Nll,
    /// Polonius Alpha: only where it has flowed into a region that is live there. It asks for each
    /// region's variance and each constraint's point, and accepts all that NLL does.
    Alpha,
}

/// A sign that a problem does not say what its author meant. It is no error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// There are loans, but no edge of control flow.
    #[error("it has loans but no control-flow edge, so no loan is ever in scope")]
    LoansWithoutControlFlow,
}

/// What a closure cannot prove, and leaves to its creator. Its regions are `'static` or external.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Requirement {
    /// One region must outlive another.
    Region(Outlives),
    /// A type must outlive a region.
    Type {
        /// The first test of that type to need it.
        test: TypeTestId,
        /// The region.
        shorter: Region,
    },
}

impl Requirement {
    /// The name of the region or the type that must outlive, and the name of the region that it must outlive.
    pub fn names(self, problem: &Problem) -> (String, String) {
        let name = |region| problem.region_name(region).into_owned();
        match self {
            Requirement::Region(Outlives { longer, shorter }) => (name(longer), name(shorter)),
            Requirement::Type { test, shorter } => (problem.type_test(test).subject.clone(), name(shorter)),
        }
    }
}
