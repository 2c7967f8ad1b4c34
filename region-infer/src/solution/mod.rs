//! The answer for one body, and the questions that can be put to it.

pub(crate) mod decision;
pub(crate) mod value;

use std::sync::OnceLock;

use index_vec::IndexVec;
use region_graph::Sccs;
use region_ir::{Element, MemberId, Point, PointSet, Problem, Region, Scc};

use crate::findings::list::Findings;
use crate::findings::outcome::{LoanRule, RegionError, Requirement, Warning};
use crate::groundwork::known::Known;
use crate::groundwork::liveness::Liveness;
use crate::groundwork::located::LocatedGraph;
use crate::groundwork::propagation::Values;
use crate::solution::value::Value;
use crate::storage::budget::OverBudget;
use crate::storage::cfg::Cfg;
use decision::{Decision, PickHistory, SearchOutcome};

/// Each region's least value, the member choices, and what the checks found.
///
/// It displays as plain text, so `insta::assert_snapshot!(solve(&problem))` is a whole test.
///
/// Methods that take an index panic if it belongs to another body.
///
/// ```
/// use region_infer::ir::{BodyKind, Element, ProblemBuilder};
///
/// let mut body = ProblemBuilder::new("f", BodyKind::Function);
/// let (borrow, reference) = (body.variable(), body.variable());
/// let later_use = body.point("Use");
/// body.live(reference, later_use);
/// body.outlives(borrow, reference);
/// let problem = body.build()?;
///
/// let solution = region_infer::solve(&problem);
/// assert!(solution.contains(borrow, Element::Point(later_use)));
/// assert!(solution.to_string().contains("'?1 = {Use}"));
/// # Ok::<(), region_infer::ir::BuildError>(())
/// ```
#[derive(Clone)]
pub struct Solution<'p> {
    pub(crate) problem: &'p Problem,
    pub(crate) tables: Box<Tables>,
}

/// All that the passes write. A `Solver` hands it from one body to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tables {
    pub(crate) known: Known,
    pub(crate) liveness: Option<Liveness>,
    pub(crate) values: Values,
    pub(crate) decisions: IndexVec<MemberId, Decision>,
    pub(crate) pick_history: Option<Box<PickHistory>>,
    pub(crate) findings: Findings,
    pub(crate) search: SearchOutcome,
    pub(crate) loan_rule: LoanRule,
    pub(crate) checks_moves: bool,
    pub(crate) located_graph: OnceLock<Box<LocatedGraph>>,
}

impl<'p> Solution<'p> {
    /// Computes the values, with each member that has a choice so far made equal to it.
    pub(crate) fn propagate(&mut self, budget: usize) -> Result<(), OverBudget> {
        let tables = &mut *self.tables;
        tables.located_graph.take();
        let equalities = decision::equalities(self.problem, &tables.decisions);
        tables.values.compute(self.problem, tables.liveness.as_ref(), &equalities, budget);
        OverBudget::unless(!tables.values.sets.is_exhausted() && !tables.known.sets.is_exhausted(), budget)
    }

    /// The problem that it solves.
    pub fn problem(&self) -> &'p Problem {
        self.problem
    }

    /// The value of `region`.
    #[inline]
    pub fn value(&self, region: Region) -> Value<'_> {
        let values = &self.tables.values;
        let packed = values.of(region);
        Value {
            problem: self.problem,
            points: values.sets.view(packed.points),
            free_regions: values.sets.view(packed.free_regions),
        }
    }

    /// Whether the value of `region` holds `element`.
    pub fn contains(&self, region: Region, element: Element) -> bool {
        self.value(region).contains(element)
    }

    /// Whether `longer` outlives `shorter`, by their values and the known relations: each end of
    /// `shorter` is known to be outlived by an end of `longer`, `longer` has all of its points, and
    /// `longer` has all of its placeholders or outlives `'static`.
    pub fn outlives(&self, longer: Region, shorter: Region) -> bool {
        self.element_not_outlived(longer, shorter).is_none()
    }

    /// Why `longer` does not outlive `shorter`: an element that `shorter` holds and `longer` does not cover.
    /// For `{P}` against `{P, Q}` that is `Q`.
    pub(crate) fn element_not_outlived(&self, longer: Region, shorter: Region) -> Option<Element> {
        if self.scc(longer) == self.scc(shorter) {
            return None;
        }
        let (longer, shorter) = (self.value(longer), self.value(shorter));
        let outlives_end = |end: Region| longer.ends().any(|own| self.tables.known.outlives(own, end));
        let mut missing_placeholder = None;
        for region in shorter.free_regions.without(longer.free_regions).map(Region::from_raw) {
            if !self.problem.kind(region).is_universal() {
                missing_placeholder.get_or_insert(region);
            } else if !outlives_end(region) {
                return Some(Element::End(region));
            }
        }
        if missing_placeholder.is_some() && !outlives_end(Region::STATIC) {
            return missing_placeholder.map(Element::Placeholder);
        }
        let missing_point = shorter.points.without(longer.points).next()?;
        Some(Element::Point(Point::from_raw(missing_point)))
    }

    /// Whether each of the two outlives the other.
    pub fn equals(&self, a: Region, b: Region) -> bool {
        self.outlives(a, b) && self.outlives(b, a)
    }

    /// The SCC of `region`.
    #[inline]
    pub fn scc(&self, region: Region) -> Scc {
        self.tables.values.sccs.scc(region)
    }

    /// The SCCs of the final graph, which has the edges of the member choices and of the universe
    /// rule after the problem's own.
    pub fn sccs(&self) -> &Sccs {
        &self.tables.values.sccs
    }

    /// The points where `region` is live, as stated or through variables. Computed on each call.
    pub fn live(&self, region: Region) -> PointSet {
        if self.problem.kind(region).is_universal() {
            return PointSet::from_iter([self.problem.points().all()]);
        }
        let variables = self.tables.liveness.iter().flat_map(|liveness| liveness.variables_with(region));
        self.problem.live(region).chain(variables.flat_map(|variable| variable.points.runs())).collect()
    }

    pub(crate) fn cfg(&self) -> Option<&Cfg> {
        Some(&self.tables.liveness.as_ref()?.cfg)
    }

    /// The rule by which its loans were checked.
    pub fn loan_rule(&self) -> LoanRule {
        self.tables.loan_rule
    }

    /// Whether uses of moved data were looked for.
    pub fn checks_moves(&self) -> bool {
        self.tables.checks_moves
    }

    /// The signs that the problem does not say what its author meant.
    pub fn warnings(&self) -> impl Iterator<Item = Warning> + use<> {
        let lacks_edges = self.problem.flow().is_some_and(|flow| flow.loans().len() > 0 && flow.edges().len() == 0);
        lacks_edges.then_some(Warning::LoansWithoutControlFlow).into_iter()
    }

    /// What a member constraint chose, and why its other choices fell.
    pub fn decision(&self, member: MemberId) -> &Decision {
        &self.tables.decisions[member]
    }

    /// Whether the member choices were searched for, and how that ended.
    pub fn search_outcome(&self) -> SearchOutcome {
        self.tables.search
    }

    /// The errors, each once: those of universal regions, placeholders, members, type tests, loans, moves.
    #[inline]
    pub fn errors(&self) -> impl ExactSizeIterator<Item = RegionError> + Clone + '_ {
        self.tables.findings.errors.iter().copied()
    }

    /// What this closure requires of its creator, each once and in order.
    pub fn requirements(&self) -> impl ExactSizeIterator<Item = Requirement> + Clone + '_ {
        self.tables.findings.requirements.iter().copied()
    }
}
