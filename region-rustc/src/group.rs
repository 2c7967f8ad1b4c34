//! Bodies that are solved together.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use region_infer::{OverBudget, Solution, Solver};
use region_ir::Problem;
use region_ir::formats::facts::Extras;
use region_report::{FrontEnd, Report, SourceFile};

use crate::alpha;
use crate::body::{Body, Content, Context};
use crate::body_name::BodyName;
use crate::error::Error;
use crate::pairing::{self, Judged};
use crate::read::{Dump, Purpose, facts};
use crate::run::RustcError;
use crate::source::Sources;
use crate::verify::Comparison;

/// Bodies that are solved together: mostly one, but a function with its closures if rustc has errors in them.
///
/// Nothing is read until it is solved, and groups can be solved on any threads.
///
/// ```
/// use region_rustc::infer::Solver;
/// use region_rustc::report::Format;
/// use region_rustc::{Options, Program};
///
/// let source = "pub fn dangle<'a>() -> &'a u8 { let local = 1; &local }";
/// let program = Program::of_source("dangle.rs", source, &Options::default())?;
/// let errors = program.groups[0].solve(&mut Solver::new(), |_body, report| report.errors(Format::PLAIN))?;
/// assert!(errors[0].starts_with("error[E0515]"));
/// # Ok::<(), region_rustc::Error>(())
/// ```
#[derive(Debug)]
pub struct Group {
    pub(crate) context: Context,
    pub(crate) entries: Vec<Entry>,
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) content: Content,
    /// The errors that rustc places in it.
    pub(crate) errors: Vec<RustcError>,
}

impl Group {
    fn given(content: Content, roots: Vec<PathBuf>) -> Self {
        let context = Context::Given(Arc::new(Sources::new(roots, Vec::new(), &[])));
        Group { context, entries: vec![Entry { content, errors: Vec::new() }] }
    }

    fn given_dump(dump: Dump) -> Self {
        // rustc mostly ran in some directory above its dumps.
        let roots = dump.path().ancestors().skip(1).chain([Path::new("")]).map(Path::to_owned).collect();
        Group::given(Content::Dump { dump, facts: None }, roots)
    }

    /// The body in a file of `-Zdump-mir=nll`, with the graphs that lie beside it.
    pub fn of_dump(path: impl Into<PathBuf>) -> Self {
        Group::given_dump(Dump::File(path.into()))
    }

    /// The body in the text of such a dump.
    pub fn of_dump_text(text: Arc<SourceFile>) -> Self {
        Group::given_dump(Dump::Text(text))
    }

    /// The body in a directory of `-Znll-facts`.
    pub fn of_facts(directory: impl Into<PathBuf>) -> Self {
        let directory = directory.into();
        Group::given(Content::Facts { name: facts::name(&directory), directory }, Vec::new())
    }

    /// Whether it is made of facts alone, which state no variance.
    pub fn is_facts(&self) -> bool {
        self.entries.iter().all(|entry| matches!(entry.content, Content::Facts { .. }))
    }

    /// The names of its bodies, in the order in which they are visited. A damaged dump has none.
    pub fn names(&self) -> Vec<Option<BodyName>> {
        self.entries.iter().map(|entry| Some(BodyName::new(entry.content.name()?, self.context.sources()))).collect()
    }

    /// Solves each body, and collects what `visit` makes of it and of its report. In code that we compiled,
    /// loans are checked by the rule that rustc applied, whatever the solver's.
    ///
    /// # Errors
    /// If a body cannot be read, or is over the solver's budget.
    pub fn solve<T>(
        &self,
        solver: &mut Solver,
        mut visit: impl FnMut(&Body<'_>, Report<'_>) -> T,
    ) -> Result<Vec<T>, Error> {
        self.visit(solver, Purpose::Explaining, |judged| {
            let findings = std::mem::take(&mut judged.findings);
            visit(
                judged.body,
                Report::new(&judged.solution, judged.body).judged(findings, judged.disagreements.clone()),
            )
        })
    }

    /// Like [`solve`](Self::solve), but holds each solution against the one that rustc recorded.
    ///
    /// # Errors
    /// If a body cannot be read, or is over the solver's budget.
    pub fn verify<T>(
        &self,
        solver: &mut Solver,
        mut visit: impl FnMut(&Body<'_>, Report<'_>, Comparison) -> T,
    ) -> Result<Vec<T>, Error> {
        self.visit(solver, Purpose::Verifying, |judged| {
            let report = Report::new(&judged.solution, judged.body);
            let comparison = Comparison::new(judged, &report);
            visit(judged.body, report, comparison)
        })
    }

    fn visit<T>(
        &self,
        solver: &mut Solver,
        purpose: Purpose,
        mut visit: impl FnMut(&mut Judged<'_>) -> T,
    ) -> Result<Vec<T>, Error> {
        let mut placed_errors = Vec::new();
        for (index, entry) in self.entries.iter().enumerate() {
            placed_errors.extend(entry.errors.iter().map(|error| (index, error)));
        }
        let errors: Vec<&RustcError> = placed_errors.iter().map(|&(_, error)| error).collect();
        let mut extras = Extras::default();
        extras.move_paths = solver.checks_moves() && self.context.compilation().is_none();
        let load = |entry| Body::load(entry, &self.context, &errors, purpose, extras);
        let bodies: Vec<Body<'_>> = self.entries.iter().map(|entry| load(&entry.content)).collect::<Result<_, _>>()?;

        let mut family = Vec::new();
        for body in &bodies {
            let over_budget = |error| Error::OverBudget(format!("{}: `{}`", body.source(), body.problem.name()), error);
            let solution = self.solve_by_rustcs_rule(solver, &body.problem).map_err(over_budget)?;
            family.push(Judged {
                body,
                solution,
                findings: Vec::new(),
                disagreements: Vec::new(),
                unpaired: Vec::new(),
            });
        }
        match self.context {
            Context::Compiled(_) => pairing::pair(&mut family, &placed_errors),
            Context::Given(_) => family.iter_mut().for_each(pairing::without_rustc),
        }
        if let (Some(compilation), Purpose::Explaining) = (self.context.compilation(), purpose) {
            alpha::mark_known_limits(&mut family, compilation, solver);
        }
        let mut results = Vec::new();
        for mut judged in family {
            results.push(visit(&mut judged));
            solver.recycle(judged.solution);
        }
        Ok(results)
    }

    /// Where we ran rustc, its loan rule goes before the solver's own.
    fn solve_by_rustcs_rule<'p>(&self, solver: &mut Solver, problem: &'p Problem) -> Result<Solution<'p>, OverBudget> {
        let own_rule = solver.loan_rule();
        let rule = self.context.compilation().map_or(own_rule, |compilation| compilation.loan_rule);
        *solver = std::mem::take(solver).loans(rule);
        let solved = solver.solve(problem);
        *solver = std::mem::take(solver).loans(own_rule);
        solved
    }
}
