//! Control flow, variables and loans: what a front end has before it has liveness.

use index_vec::IndexVec;

use crate::{Loan, Point, PointSet, Region, Variable};

/// The control-flow graph of a body, with its variables and loans.
#[derive(Clone, Debug, Default)]
pub struct Flow {
    /// Sorted, without repeats.
    pub(crate) edges: Vec<(Point, Point)>,
    pub(crate) variables: IndexVec<Variable, VariableFacts>,
    pub(crate) loans: IndexVec<Loan, LoanFacts>,
}

impl Flow {
    /// The edges as `(from, to)`, sorted and without repeats.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = (Point, Point)> + Clone + '_ {
        self.edges.iter().copied()
    }

    /// The variables, in order.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = (Variable, &VariableFacts)> {
        self.variables.iter_enumerated()
    }

    /// What is known of `variable`.
    pub fn variable(&self, variable: Variable) -> &VariableFacts {
        &self.variables[variable]
    }

    /// The loans, in order.
    pub fn loans(&self) -> impl ExactSizeIterator<Item = (Loan, &LoanFacts)> {
        self.loans.iter_enumerated()
    }

    /// What is known of `loan`.
    pub fn loan(&self, loan: Loan) -> &LoanFacts {
        &self.loans[loan]
    }
}

/// What a body does with a variable.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct VariableFacts {
    /// Its name, unique among the body's variables.
    pub name: String,
    /// The regions that a later use keeps live.
    pub use_regions: Vec<Region>,
    /// The regions that a later drop keeps live.
    pub drop_regions: Vec<Region>,
    /// Where it is overwritten as a whole.
    pub defined: PointSet,
    /// Where it is used.
    pub used: PointSet,
    /// Where it is dropped.
    pub dropped: PointSet,
    /// What of it may be initialised. A variable without parts always may be.
    pub parts: Vec<Part>,
}

impl VariableFacts {
    /// A variable that nothing happens to.
    pub fn new(name: impl Into<String>) -> Self {
        VariableFacts { name: name.into(), ..Self::default() }
    }
}

/// A variable, or a piece of it that can be moved alone. It starts out uninitialised.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// Where it becomes initialised.
    pub assigned: PointSet,
    /// Where it stops being initialised, unless it is assigned there too.
    pub moved: PointSet,
}

impl Part {
    /// A part that is assigned and moved at these points.
    pub fn new(assigned: PointSet, moved: PointSet) -> Self {
        Part { assigned, moved }
    }
}

/// What a body does with a loan.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LoanFacts {
    /// Its name, unique among the body's loans.
    pub name: String,
    /// The region of the reference that it creates.
    pub region: Region,
    /// Where the borrow is taken.
    pub issued: Point,
    /// Where the borrowed path comes to mean something else, which ends the loan.
    pub killed: PointSet,
    /// Where the body does something that the loan forbids.
    pub invalidated: PointSet,
}

impl LoanFacts {
    /// A loan that is never killed or invalidated.
    pub fn new(name: impl Into<String>, region: Region, issued: Point) -> Self {
        let (killed, invalidated) = Default::default();
        LoanFacts { name: name.into(), region, issued, killed, invalidated }
    }
}
