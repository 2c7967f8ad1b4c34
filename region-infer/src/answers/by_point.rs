//! The variables and loans at each point, for tools that ask about all of them.

use region_ir::rows::Rows;
use region_ir::{Loan, Point, PointSet, Region, Variable};

use crate::groundwork::liveness::{live_by_drop, live_by_use};
use crate::solution::Solution;

/// What is live and what is borrowed on entry to each point. [`Solution::by_point`] makes it.
///
/// Every answer is computed once, and then looked up. It takes the memory that all the answers take.
///
/// ```
/// use region_infer::ir::{Loan, Point, Variable, formats::notation};
///
/// let text = "edge A -> B -> C\nloan x in '0 at A\n'0: '1\nvar p uses ['1] defined at {A} used at {B}";
/// let bodies = notation::read(text).unwrap();
/// let by_point = region_infer::solve(bodies[0].problem()).by_point();
/// let (b, c) = (Point::new(1), Point::new(2));
/// assert_eq!((by_point.live_by_use(b), by_point.loans_in_scope(b)), (&[Variable::new(0)][..], &[Loan::new(0)][..]));
/// assert!(by_point.loans_in_scope(c).is_empty());
/// ```
#[derive(Clone, Debug)]
pub struct ByPoint {
    live_by_use: Rows<Variable>,
    live_by_drop: Rows<Variable>,
    loans_in_scope: Rows<Loan>,
    /// For each region, an index into `held_loans`. The regions of an SCC share one.
    scc_of_region: Vec<usize>,
    held_loans: Vec<Vec<Loan>>,
}

/// Turns a set of points for each item into a list of items for each point.
fn transposed<T: Copy>(point_count: usize, sets: &[(T, PointSet)]) -> Rows<T> {
    Rows::group(point_count, sets.iter().flat_map(|(item, points)| points.points().map(|point| (point.index(), *item))))
}

impl Solution<'_> {
    /// The live variables and the loans in scope, at every point.
    pub fn by_point(&self) -> ByPoint {
        let points = self.problem.points();
        let all_points = PointSet::from_iter([points.all()]);
        let (mut by_use, mut by_drop, mut scopes) = (Vec::new(), Vec::new(), Vec::new());
        let mut held_loans = vec![Vec::new(); self.sccs().count()];
        if let (Some(flow), Some(cfg)) = (self.problem.flow(), self.cfg()) {
            for (variable, facts) in flow.variables() {
                by_use.push((variable, live_by_use(cfg, facts)));
                by_drop.push((variable, live_by_drop(cfg, facts, &all_points)));
            }
            for (loan, facts) in flow.loans() {
                scopes.push((loan, self.loan_scope(loan)));
                held_loans[self.scc(facts.region).index()].push(loan);
            }
        }
        // An SCC comes after those that it outlives, so going backwards each has all its loans when it passes them on.
        for scc in self.sccs().all().rev() {
            let mut loans = std::mem::take(&mut held_loans[scc.index()]);
            loans.sort_unstable();
            loans.dedup();
            // That `'static` outlives everything passes no value on.
            for region in self.sccs().regions(scc) {
                for step in self.steps(region) {
                    let shorter = self.scc(step.shorter);
                    if shorter != scc {
                        held_loans[shorter.index()].extend(&loans);
                    }
                }
            }
            held_loans[scc.index()] = loans;
        }
        ByPoint {
            live_by_use: transposed(points.count(), &by_use),
            live_by_drop: transposed(points.count(), &by_drop),
            loans_in_scope: transposed(points.count(), &scopes),
            scc_of_region: self.problem.regions().map(|region| self.scc(region).index()).collect(),
            held_loans,
        }
    }
}

impl ByPoint {
    /// The variables whose values may be used at `point` or later, in order.
    pub fn live_by_use(&self, point: Point) -> &[Variable] {
        self.live_by_use.row(point.index())
    }

    /// The variables whose values may be dropped at `point` or later, in order.
    pub fn live_by_drop(&self, point: Point) -> &[Variable] {
        self.live_by_drop.row(point.index())
    }

    /// The loans that are in scope at `point`, in order.
    pub fn loans_in_scope(&self, point: Point) -> &[Loan] {
        self.loans_in_scope.row(point.index())
    }

    /// The loans that constraints carry into `region`, anywhere in the body, in order. At a point, it holds
    /// those of them that are in scope there.
    pub fn loans_held_by(&self, region: Region) -> &[Loan] {
        &self.held_loans[self.scc_of_region[region.index()]]
    }
}
