//! Control flow, variables and loans: what a front end has before it has liveness.

use index_vec::IndexVec;

use crate::index::{Loan, MovePath, Point, Region, Variable};
use crate::point_set::PointSet;

/// The control-flow graph of a body, with its variables and loans.
#[derive(Clone, Debug, Default)]
pub struct Flow {
    /// Sorted, without repeats.
    pub(crate) edges: Vec<(Point, Point)>,
    pub(crate) variables: IndexVec<Variable, VariableFacts>,
    pub(crate) loans: IndexVec<Loan, LoanFacts>,
    pub(crate) move_paths: IndexVec<MovePath, MovePathFacts>,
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

    /// The move paths, in order.
    pub fn move_paths(&self) -> impl ExactSizeIterator<Item = (MovePath, &MovePathFacts)> {
        self.move_paths.iter_enumerated()
    }

    /// What is known of `path`.
    pub fn move_path(&self, path: MovePath) -> &MovePathFacts {
        &self.move_paths[path]
    }
}

/// What a body does with a variable.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct VariableFacts {
    /// Its name, unique among the body's variables.
    pub name: String,
    /// What the source calls it, which need not be unique. If it has no name, it gets one made from this.
    pub label: Option<String>,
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

    /// Like [`new`](Self::new), with a label in place of a name. A shadowed variable can have the same one.
    pub fn labelled(label: impl Into<String>) -> Self {
        VariableFacts { label: Some(label.into()), ..Self::default() }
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
    /// What the source calls it, which need not be unique. If it has no name, it gets one made from this.
    pub label: Option<String>,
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
        LoanFacts { name: name.into(), label: None, region, issued, killed, invalidated }
    }

    /// Like [`new`](Self::new), with a label such as `&x` in place of a name. Other loans can have the same one.
    pub fn labelled(label: impl Into<String>, region: Region, issued: Point) -> Self {
        LoanFacts { label: Some(label.into()), ..LoanFacts::new("", region, issued) }
    }
}

/// What a body does with a variable, or with a piece of one that can be moved alone.
///
/// It starts out initialised, so a local is moved where it is declared. What happens to it also happens
/// to the paths within it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MovePathFacts {
    /// Its name, unique among the body's move paths.
    pub name: String,
    /// What the source calls it, which need not be unique. If it has no name, it gets one made from this.
    pub label: Option<String>,
    /// The path that it lies within.
    pub parent: Option<MovePath>,
    /// Where it becomes initialised.
    pub assigned: PointSet,
    /// Where it stops being initialised, even if it is assigned there too.
    pub moved: PointSet,
    /// Where it has to be initialised.
    pub accessed: PointSet,
}

impl MovePathFacts {
    /// A path that nothing happens to.
    pub fn new(name: impl Into<String>) -> Self {
        MovePathFacts { name: name.into(), ..Self::default() }
    }

    /// Like [`new`](Self::new), with a label in place of a name.
    pub fn labelled(label: impl Into<String>) -> Self {
        MovePathFacts { label: Some(label.into()), ..Self::default() }
    }
}

/// How a type depends on a region in it. Only the location-sensitive loan rule asks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Variance {
    /// Like `'a` in `&'a u8`: a loan in it flows forward with the value.
    Covariant,
    /// Like `'a` in `fn(&'a u8)`: a loan in it flows backward, to where the value came from.
    Contravariant,
    /// Like `'a` in `Cell<&'a u8>`: a loan flows both ways. This can only add errors, so it is the default.
    #[default]
    Invariant,
}

impl Variance {
    /// The variance of something that is `inner` within a type that has this one. It multiplies like signs.
    #[must_use]
    pub fn compose(self, inner: Variance) -> Variance {
        if self == Variance::Invariant || inner == Variance::Invariant {
            Variance::Invariant
        } else if self == inner {
            Variance::Covariant
        } else {
            Variance::Contravariant
        }
    }
}
