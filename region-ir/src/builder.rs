//! The one way to make a [`Problem`].

use std::ops::RangeInclusive;

use crate::constraint::{Bound, Member, Outlives, TypeTest};
use crate::flow::{Flow, LoanFacts, MovePathFacts, VariableFacts, Variance};
use crate::index::{Loan, MemberId, MovePath, OutlivesId, Point, Region, TypeTestId, Universe, Variable};
use crate::origin::Origin;
use crate::point_set::PointRun;
use crate::points::Points;
use crate::problem::{BodyKind, Problem, RegionKind};
use crate::validate::{BuildError, validate};

/// Room for the regions and constraints of most bodies, so that their lists need not grow.
const USUAL_SIZE: usize = 32;

/// Collects a body's regions and constraints. No method fails; [`build`](Self::build) checks it all.
///
/// To add to an existing problem, start from `ProblemBuilder::from(problem)`. Its indices stay valid.
///
/// ```
/// use region_ir::{BodyKind, ProblemBuilder};
///
/// // fn first(x: &'_ u8, y: &'_ u8) -> &'_ u8, in a language that lets it be written so.
/// let mut body = ProblemBuilder::new("first", BodyKind::Function);
/// let [x, y, result] = ["'_"; 3].map(|label| body.labelled_universal(label));
/// body.outlives(x, result);
/// let problem = body.build()?;
/// assert_eq!(problem.labelled_name(y), "'?2 ('_)");
/// # Ok::<(), region_ir::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct ProblemBuilder {
    problem: Problem,
    /// The first mistake that could not be stored for validation to find.
    mistake: Option<BuildError>,
}

impl ProblemBuilder {
    /// A body that has only `'static`.
    #[inline]
    pub fn new(name: impl Into<String>, kind: BodyKind) -> Self {
        let mut problem = Problem::blank(name.into(), kind);
        problem.kinds.raw.reserve_exact(USUAL_SIZE);
        problem.universals.reserve_exact(USUAL_SIZE / 4);
        problem.outlives.raw.reserve_exact(USUAL_SIZE);
        problem.live.reserve_exact(USUAL_SIZE);
        ProblemBuilder::with_static(problem)
    }

    /// Like [`new`](Self::new), but in the memory of a problem that is no longer needed.
    #[inline]
    pub fn reusing(mut spent: Problem, name: &str, kind: BodyKind) -> Self {
        spent.clear();
        spent.name.push_str(name);
        spent.body_kind = kind;
        ProblemBuilder::with_static(spent)
    }

    #[inline]
    fn with_static(problem: Problem) -> Self {
        let mut builder = ProblemBuilder { problem, mistake: None };
        builder.region(RegionKind::Static, Universe::ROOT);
        builder
    }

    /// Renames the body.
    pub fn rename(&mut self, name: impl Into<String>) {
        self.problem.name = name.into();
    }

    #[inline]
    pub(crate) fn region(&mut self, kind: RegionKind, universe: Universe) -> Region {
        let region = self.problem.kinds.push(kind);
        if universe != Universe::ROOT {
            self.problem.universes.resize(region.index(), Universe::ROOT);
            self.problem.universes.push(universe);
        }
        if kind.is_universal() {
            self.problem.universals.push(region);
        } else if kind == RegionKind::Placeholder {
            self.problem.placeholders.push(region);
        }
        region
    }

    /// Declares a universal region of this body. Solving is fastest when these come first.
    pub fn universal(&mut self, name: &str) -> Region {
        let region = self.region(RegionKind::Local, Universe::ROOT);
        self.name(region, name);
        region
    }

    /// Declares a universal region that belongs to the creator of this closure.
    pub fn external(&mut self, name: &str) -> Region {
        let region = self.region(RegionKind::External, Universe::ROOT);
        self.name(region, name);
        region
    }

    /// Like [`universal`](Self::universal), without a name. The label may repeat, and an empty one is none.
    #[inline]
    pub fn labelled_universal(&mut self, label: &str) -> Region {
        self.labelled(RegionKind::Local, label)
    }

    /// Like [`external`](Self::external), without a name. The label may repeat, and an empty one is none.
    #[inline]
    pub fn labelled_external(&mut self, label: &str) -> Region {
        self.labelled(RegionKind::External, label)
    }

    #[inline]
    fn labelled(&mut self, kind: RegionKind, label: &str) -> Region {
        let region = self.region(kind, Universe::ROOT);
        if !label.is_empty() {
            self.label(region, label);
        }
        region
    }

    /// Declares a placeholder, in a universe above the root.
    #[inline]
    pub fn placeholder(&mut self, universe: Universe) -> Region {
        self.region(RegionKind::Placeholder, universe)
    }

    /// Declares an inference variable in the root universe.
    #[inline]
    pub fn variable(&mut self) -> Region {
        self.variable_in(Universe::ROOT)
    }

    /// Declares an inference variable.
    #[inline]
    pub fn variable_in(&mut self, universe: Universe) -> Region {
        self.region(RegionKind::Variable, universe)
    }

    /// Gives `region` a name, which no other region may have.
    pub fn name(&mut self, region: Region, name: &str) {
        if self.declares(region) {
            self.problem.names.set(region.index(), name);
        }
    }

    /// Records what the source code calls `region`. Labels need not be unique.
    pub fn label(&mut self, region: Region, label: &str) {
        if self.declares(region) {
            self.problem.labels.set(region.index(), label);
        }
    }

    /// States the variance of `region` in the type that has it. Without this it is invariant.
    pub fn variance(&mut self, region: Region, variance: Variance) {
        if self.declares(region) {
            let variances = &mut self.problem.variances;
            variances.resize(variances.len().max(region.index() + 1), Variance::Invariant);
            variances[region.index()] = variance;
        }
    }

    fn declares(&mut self, region: Region) -> bool {
        let is_declared = region < self.problem.region_count();
        if !is_declared {
            self.mistake.get_or_insert(BuildError::UnknownRegion(region));
        }
        is_declared
    }

    /// Declares a point with a name of its own. Values are smallest when points are declared in
    /// the order in which they run.
    pub fn point(&mut self, name: &str) -> Point {
        self.problem.points.push_named(name)
    }

    /// Like [`point`](Self::point), without a name. The label may repeat, and an empty one is none.
    /// Such points are called `bb0[0]`, `bb0[1]` and so on, after any [`statements`](Self::statements).
    #[inline]
    pub fn labelled_point(&mut self, label: &str) -> Point {
        let point = self.problem.points.push_next_statement();
        if !label.is_empty() {
            self.problem.point_labels.set(point.index(), label);
        }
        point
    }

    /// Declares the points `bbN[I]` for some statements of a block.
    /// They must come after all statements declared before, by block and then by statement.
    #[inline]
    pub fn statements(&mut self, block: u32, statements: RangeInclusive<u32>) -> PointRun {
        self.problem.points.push_statements(block, statements).unwrap_or_else(|| {
            self.mistake.get_or_insert(BuildError::StatementsOutOfOrder { block });
            PointRun::from_indices(0..0)
        })
    }

    #[cfg(feature = "formats")]
    pub(crate) fn set_points(&mut self, points: Points) {
        self.problem.points = points;
    }

    /// The points declared so far.
    pub fn points(&self) -> &Points {
        &self.problem.points
    }

    /// States that `region` is live at a point or a run of points.
    #[inline]
    pub fn live(&mut self, region: Region, points: impl Into<PointRun>) {
        let run = points.into();
        if !run.is_empty() {
            self.problem.live.push((region, run));
        }
    }

    /// Lets the body assume `longer: shorter` of two universal regions.
    #[inline]
    pub fn known(&mut self, longer: Region, shorter: Region) {
        self.problem.known.push(Outlives { longer, shorter });
    }

    /// Requires `longer: shorter`.
    #[inline]
    pub fn outlives(&mut self, longer: Region, shorter: Region) -> OutlivesId {
        self.problem.outlives.push(Outlives { longer, shorter })
    }

    /// Requires `longer: shorter`, and records why and at which point.
    pub fn outlives_from(&mut self, longer: Region, shorter: Region, origin: Origin<'_>) -> OutlivesId {
        let id = self.outlives(longer, shorter);
        self.problem.origins.set(id.index(), origin);
        id
    }

    /// Removes the outlives constraints that `keep` refuses. The others are numbered anew, in their order.
    pub fn retain_outlives(&mut self, mut keep: impl FnMut(Outlives, Origin<'_>) -> bool) {
        let constraints = std::mem::take(&mut self.problem.outlives);
        let origins = std::mem::take(&mut self.problem.origins);
        for (index, &outlives) in constraints.iter().enumerate() {
            if keep(outlives, origins.get(index)) {
                self.outlives_from(outlives.longer, outlives.shorter, origins.get(index));
            }
        }
    }

    /// Requires `region` to equal one of `choices`.
    pub fn member(&mut self, region: Region, choices: impl IntoIterator<Item = Region>) -> MemberId {
        self.problem.members.push(Member { region, choices: choices.into_iter().collect() })
    }

    /// Like [`member`](Self::member), and records why.
    pub fn member_from(
        &mut self,
        region: Region,
        choices: impl IntoIterator<Item = Region>,
        origin: Origin<'_>,
    ) -> MemberId {
        let id = self.member(region, choices);
        self.problem.member_origins.set(id.index(), origin);
        id
    }

    /// Requires the type `subject` to outlive `region`, which it does if `bound` holds.
    pub fn type_test(&mut self, subject: impl Into<String>, region: Region, bound: Bound) -> TypeTestId {
        self.problem.type_tests.push(TypeTest { subject: subject.into(), region, bound })
    }

    /// Like [`type_test`](Self::type_test), and records why.
    pub fn type_test_from(
        &mut self,
        subject: impl Into<String>,
        region: Region,
        bound: Bound,
        origin: Origin<'_>,
    ) -> TypeTestId {
        let id = self.type_test(subject, region, bound);
        self.problem.type_test_origins.set(id.index(), origin);
        id
    }

    #[inline]
    fn flow(&mut self) -> &mut Flow {
        self.problem.flow.get_or_insert_default()
    }

    /// States that control can pass from one point to another.
    #[inline]
    pub fn edge(&mut self, from: Point, to: Point) {
        self.flow().edges.push((from, to));
    }

    /// The edges of control flow that are stated so far.
    pub fn edges(&self) -> impl Iterator<Item = (Point, Point)> + '_ {
        self.problem.flow.iter().flat_map(|flow| flow.edges.iter().copied())
    }

    /// Adds a variable of the program, from which liveness follows.
    pub fn program_variable(&mut self, mut variable: VariableFacts) -> Variable {
        let variables = &mut self.flow().variables;
        name_after_label(&mut variable.name, variable.label.as_deref(), variables.len());
        variables.push(variable)
    }

    /// Adds a loan.
    pub fn loan(&mut self, mut loan: LoanFacts) -> Loan {
        let loans = &mut self.flow().loans;
        name_after_label(&mut loan.name, loan.label.as_deref(), loans.len());
        loans.push(loan)
    }

    /// Adds a move path, for a solver that looks for uses of moved data.
    pub fn move_path(&mut self, mut path: MovePathFacts) -> MovePath {
        let paths = &mut self.flow().move_paths;
        name_after_label(&mut path.name, path.label.as_deref(), paths.len());
        paths.push(path)
    }

    /// Checks what was collected.
    ///
    /// # Errors
    /// The first way in which it is not a valid problem.
    #[inline]
    pub fn build(mut self) -> Result<Problem, BuildError> {
        if let Some(mistake) = self.mistake {
            return Err(mistake);
        }
        if let Some(flow) = &mut self.problem.flow {
            sort_edges(&mut flow.edges);
            flow.edges.dedup();
        }
        validate(&self.problem)?;
        tidy_liveness(&mut self.problem);
        Ok(self.problem)
    }
}

/// A front end mostly states the edges point by point, and then only those of each branch have to be sorted.
fn sort_edges(edges: &mut [(Point, Point)]) {
    if !edges.is_sorted_by_key(|&(from, _)| from) {
        edges.sort_unstable();
        return;
    }
    for from_one_point in edges.chunk_by_mut(|(from, _), (next_from, _)| from == next_from) {
        from_one_point.sort_unstable();
    }
}

/// What has only a label gets the name `LABEL#INDEX`.
fn name_after_label(name: &mut String, label: Option<&str>, index: usize) {
    if let Some(label) = label.filter(|_| name.is_empty()) {
        *name = format!("{label}#{index}");
    }
}

/// Leaves maximal runs, sorted by region, and none of a universal region.
fn tidy_liveness(problem: &mut Problem) {
    let Problem { live, kinds, .. } = problem;
    let has_a_gap = |(region, run): &(Region, PointRun), (next_region, next_run): &(Region, PointRun)| {
        (region, run.indices().end) < (next_region, next_run.indices().start)
    };
    // A front end mostly states it so already.
    if !live.is_sorted_by(has_a_gap) {
        live.sort_unstable();
        live.dedup_by(|(next_region, next_run), (region, run)| region == next_region && run.absorb(*next_run));
    }
    let last_universal = problem.universals[problem.universals.len() - 1];
    if live.first().is_some_and(|&(first_region, _)| first_region <= last_universal) {
        live.retain(|&(region, _)| !kinds[region].is_universal());
    }
}

impl From<Problem> for ProblemBuilder {
    fn from(problem: Problem) -> Self {
        ProblemBuilder { problem, mistake: None }
    }
}
