//! What rustc writes into its facts and does not enforce. Only the dump of the same body tells it apart.
//!
//! - Every loan of local data is invalidated where a `yield` resumes. That holds only in a
//!   coroutine that can move, and never in an `async` body.
//! - A shared loan is invalidated where a two-phase borrow is reserved. It may live on until the
//!   borrow is activated, which invalidates it again.
//! - Every region in a variable's type counts as used, and every drop as one of something initialised.

use rustc_hash::FxHashMap;

use crate::formats::dump::Mir;
use crate::points::leading_number;
use crate::rows::Rows;
use crate::{LoanFacts, Part, Point, PointName, PointSet, Problem, Region, VariableFacts};

pub(super) struct Overstated {
    /// Where a pinned coroutine goes on after a `yield`.
    pub(super) resumptions: PointSet,
    /// For each mutable borrow, where its reference is moved: if it has two phases, its activation.
    activations: FxHashMap<Point, Point>,
    shared_borrows: PointSet,
}

impl Overstated {
    pub(super) fn new(problem: &Problem, mir: &Mir<'_>) -> Self {
        let points = problem.points();
        let is_pinned =
            mir.local("_1").is_some_and(|state| state.ty.starts_with("{async") || state.ty.starts_with("{static"));
        let (mut resumptions, mut shared_borrows) = (PointSet::new(), PointSet::new());
        let mut mutable_borrows = Vec::new();
        let mut moves = FxHashMap::default();
        for point in points.all().points() {
            let Some(statement) = mir.statement(points.name(point)) else { continue };
            let resumed_block = statement.text.rsplit_once("resume: bb").and_then(|(_, block)| leading_number(block));
            if let Some((block, _)) = resumed_block.filter(|_| is_pinned) {
                resumptions.extend(points.find(PointName::Statements { block, first: 0, last: 0 }));
            }
            for (local, _) in statement.text.split("move _").skip(1).filter_map(leading_number) {
                moves.insert(local, point);
            }
            let Some((destination, borrow)) = statement.text.split_once(" = &") else { continue };
            let is_mutable = borrow.split(['(', '_']).next().is_some_and(|qualifiers| qualifiers.contains("mut "));
            if !is_mutable {
                shared_borrows.insert(point);
            } else if let Some((local, "")) = destination.strip_prefix('_').and_then(leading_number) {
                mutable_borrows.push((point, local));
            }
        }
        let activations =
            mutable_borrows.into_iter().filter_map(|(point, local)| Some((point, *moves.get(&local)?))).collect();
        Overstated { resumptions, activations, shared_borrows }
    }

    /// Removes the reservations of two-phase borrows from what invalidates a shared loan.
    pub(super) fn correct_loans(&self, loans: &mut [LoanFacts]) {
        let issue_points: PointSet = loans.iter().map(|loan| loan.issued).collect();
        for loan in loans.iter_mut().filter(|loan| self.shared_borrows.contains(loan.issued)) {
            let is_reservation = |point: Point| {
                let Some(&activation) = self.activations.get(&point) else { return false };
                // Only an activation makes the move of a reference invalidate what taking it did. A borrow
                // from behind a shared reference (E0596) issues no loan, and so is never activated.
                loan.invalidated.contains(activation) || !issue_points.contains(point)
            };
            loan.invalidated = loan.invalidated.points().filter(|&point| !is_reservation(point)).collect();
        }
    }
}

/// Confines uses and drops to the dump's liveness, so that joining changes no value.
pub(super) fn correct_variables(problem: &Problem, variables: &mut [VariableFacts]) {
    let live = |region: Region| -> PointSet { problem.live(region).collect() };
    let outlives_a_universal = regions_outliving_a_universal(problem);
    let all = PointSet::from_iter([problem.points().all()]);
    for variable in variables {
        // rustc leaves out a region that an opaque type or a projection does not capture, or that a
        // bound such as `+ 'static` makes needless. It also records no liveness for a region that
        // outlives a universal one. That holds every point anyway, so it can stay.
        let used = &variable.used;
        variable.use_regions.retain(|&region| outlives_a_universal[region.index()] || used.is_subset(&live(region)));

        // rustc knows more exactly than its facts what is initialised.
        if !variable.drop_regions.is_empty() {
            let alive =
                variable.drop_regions.iter().fold(all.clone(), |alive, &region| alive.intersection(&live(region)));
            variable.dropped = variable.dropped.intersection(&alive);
            variable.parts = vec![Part::new(alive.clone(), all.difference(&alive))];
        }
    }
}

/// For each region, whether a path of constraints leads from it to a universal region.
fn regions_outliving_a_universal(problem: &Problem) -> Vec<bool> {
    let reversed = problem.outlives().map(|outlives| (outlives.shorter.index(), outlives.longer));
    let longer_regions = Rows::group(problem.region_count(), reversed);
    let mut is_reached = vec![false; problem.region_count()];
    let mut stack: Vec<Region> = problem.universals().collect();
    while let Some(region) = stack.pop() {
        if !is_reached[region.index()] {
            is_reached[region.index()] = true;
            stack.extend(longer_regions.row(region.index()));
        }
    }
    is_reached
}
