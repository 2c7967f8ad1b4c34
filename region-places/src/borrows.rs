//! Questions about the places of a body, once it is solved.

use std::fmt;

use region_infer::Solution;
use region_ir::rows::Rows;
use region_ir::{Element, Loan, Point, Region};

use crate::action::{Access, Action, Borrow, Event, Issue};
use crate::conflict::{self, conflicts};
use crate::dominators::Dominators;
use crate::tree::{Place, Tree};

/// What [`Places`](crate::Places) has made of a body. Its methods panic when given a place of another body.
#[derive(Clone, Debug)]
pub struct Borrows {
    pub(crate) tree: Tree,
    /// A row for each variable.
    pub(crate) events: Rows<Event>,
    pub(crate) issues: Vec<Issue>,
    /// The loan of each issue, in rising order.
    pub(crate) loans: Vec<Loan>,
    pub(crate) exits: Vec<Point>,
    pub(crate) dominators: Dominators,
}

/// What breaks a loan at a point. It displays as a sentence: ``cannot assign to `pair`, since `pair.0` is borrowed``.
#[derive(Clone, Copy, Debug)]
pub struct Conflict<'b> {
    tree: &'b Tree,
    issue: Issue,
    accessed: Place,
    action: Action,
}

impl Borrows {
    /// What the source would call `place`: `(*list).items[_]`.
    pub fn name(&self, place: Place) -> String {
        self.tree.name(place)
    }

    /// The place that `loan` borrows, and how. `None` for a loan that was added to the body directly.
    pub fn borrowed(&self, loan: Loan) -> Option<(Place, Borrow)> {
        let issue = self.issues[self.loans.binary_search(&loan).ok()?];
        Some((issue.place, issue.borrow))
    }

    /// What is done at `point` that `loan` forbids.
    pub fn conflict(&self, loan: Loan, point: Point) -> Option<Conflict<'_>> {
        let index = self.loans.binary_search(&loan).ok()?;
        let (tree, issue) = (&self.tree, self.issues[index]);
        let events = self.events.row(tree.nodes[issue.place].variable);
        if let Some(event) = events.iter().find(|event| event.point == point && self.breaks(index, event)) {
            return Some(Conflict { tree, issue, accessed: event.place, action: event.action });
        }
        let path = tree.path(issue.place);
        let accessed = path.first().map_or(issue.place, |&(variable, _)| variable);
        let dies = self.exits.contains(&point) && conflict::dies_at_exit(&path);
        dies.then_some(Conflict { tree, issue, accessed, action: Action::Access(Access::EndStorage) })
    }

    fn breaks(&self, index: usize, event: &Event) -> bool {
        let (tree, issue) = (&self.tree, self.issues[index]);
        let is_allowed = match issue.borrow {
            Borrow::TwoPhase(activated) if conflict::is_reading(event.action) => {
                self.dominators.is_waiting(issue.point, activated, event.point)
            }
            _ => event.action == Action::Activate(index),
        };
        tree.nodes[issue.place].variable == tree.nodes[event.place].variable
            && !is_allowed
            && conflicts(tree, issue.borrow, &tree.path(issue.place), event.action, &tree.path(event.place))
    }

    /// The loans that would forbid `access` to `place` at `point`, whether the program does that or not.
    pub fn blocking<'a>(
        &'a self,
        solution: &'a Solution<'_>,
        point: Point,
        place: Place,
        access: Access,
    ) -> impl Iterator<Item = Loan> + 'a {
        let event = Event { point, place, action: Action::Access(access) };
        let forbidding = self.loans.iter().enumerate().filter(move |&(index, _)| self.breaks(index, &event));
        forbidding.map(|(_, &loan)| loan).filter(move |&loan| solution.loan_scope(loan).contains(point))
    }

    /// Whether, from `point` on, `longer` lasts for as long as `shorter` does without a break.
    ///
    /// That can be so where [`Solution::outlives`] is not, since `shorter` may be alive elsewhere too.
    pub fn outlives_at(&self, solution: &Solution<'_>, point: Point, longer: Region, shorter: Region) -> bool {
        let problem = solution.problem();
        let holds = |region, point| solution.contains(region, Element::Point(point));
        if solution.value(shorter).ends().next().is_some() {
            return solution.outlives(longer, shorter);
        }
        let edges: Vec<(Point, Point)> = problem.flow().into_iter().flat_map(|flow| flow.edges()).collect();
        let successors = Rows::group(problem.points().count(), edges.iter().map(|&(from, to)| (from.index(), to)));
        let mut is_seen = vec![false; problem.points().count()];
        let mut pending = vec![point];
        while let Some(next) = pending.pop() {
            if holds(shorter, next) && !std::mem::replace(&mut is_seen[next.index()], true) {
                if !holds(longer, next) {
                    return false;
                }
                pending.extend(successors.row(next.index()));
            }
        }
        true
    }
}

impl Conflict<'_> {
    /// The place that the loan borrows, and how.
    pub fn borrowed(&self) -> (Place, Borrow) {
        (self.issue.place, self.issue.borrow)
    }

    /// The place that something is done to.
    pub fn accessed(&self) -> Place {
        self.accessed
    }

    /// What is done to it. To borrow it counts as a [`Read`](Access::Read), or else as a [`DeepWrite`](Access::DeepWrite).
    pub fn access(&self) -> Access {
        match self.action {
            Action::Access(access) => access,
            Action::Share | Action::FixVariant => Access::Read,
            Action::Lock | Action::Reserve | Action::Activate(_) => Access::DeepWrite,
        }
    }

    /// What is done, as a clause: `` `pair` is assigned ``.
    pub fn event(&self) -> String {
        format!("`{}` {}", self.tree.name(self.accessed), self.verbs().1)
    }

    /// What to put after "cannot", with `_` for the place; and what to say of the place.
    fn verbs(&self) -> (&'static str, &'static str) {
        match self.action {
            Action::Share | Action::FixVariant => ("borrow _", "is borrowed"),
            Action::Lock | Action::Reserve | Action::Activate(_) => ("borrow _ mutably", "is borrowed mutably"),
            Action::Access(Access::Write) => ("assign to _", "is assigned"),
            Action::Access(Access::DeepWrite) => ("change _", "is changed"),
            Action::Access(Access::Move) => ("move out of _", "is moved"),
            Action::Access(Access::Drop) => ("drop _", "is dropped"),
            Action::Access(Access::EndStorage) => ("let _ go out of scope", "goes out of scope"),
            Action::Access(_) => ("use _", "is used"),
        }
    }
}

impl fmt::Display for Conflict<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, after) = self.verbs().0.split_once('_').unwrap_or_default();
        let subject = if self.accessed == self.issue.place {
            "it".to_owned()
        } else {
            format!("`{}`", self.tree.name(self.issue.place))
        };
        let state = match self.issue.borrow {
            Borrow::Shared => "borrowed",
            Borrow::Mutable | Borrow::TwoPhase(_) => "borrowed mutably",
            Borrow::Variant => "being matched on",
        };
        write!(formatter, "cannot {before}`{}`{after}, since {subject} is {state}", self.tree.name(self.accessed))
    }
}
