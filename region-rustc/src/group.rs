//! Bodies that are solved together.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use region_infer::Solver;
use region_report::{Report, SourceFile};

use crate::body::Body;
use crate::body_name::BodyName;
use crate::context::{Content, Context, Entry};
use crate::error::Error;
use crate::items::{Conditions, Items};
use crate::lower::{Dump, Purpose, facts};
use crate::pairing::Judged;
use crate::toolchain::Sources;
use crate::verify::Comparison;
use crate::{alpha, diagnosis, family, given};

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

impl Group {
    fn given(content: Content, roots: Vec<PathBuf>) -> Self {
        let items = Items::new(Arc::new(Sources::new(roots, Vec::new(), &[])), None, Conditions::default());
        let context = Context::Given(Arc::new(items), false);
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

    /// Has the loans of a dump checked too. Which types are unions or have destructors is read from the crate's
    /// source, if that lies where the dump says. For code that we compile, [`Options::loans`](crate::Options::loans) says this.
    #[must_use]
    pub fn with_loans(mut self) -> Self {
        if let (Context::Given(items, wants_loans), [Entry { content: Content::Dump { dump, .. }, .. }]) =
            (&mut self.context, &self.entries[..])
        {
            *wants_loans = true;
            *items = given::items_behind(dump, &items.sources).unwrap_or(items.clone());
        }
        self
    }

    /// Whether it is made of facts alone, which state no variance.
    pub fn is_facts(&self) -> bool {
        self.entries.iter().all(|entry| matches!(entry.content, Content::Facts { .. }))
    }

    /// Whether rustc places an error in it.
    pub fn has_errors(&self) -> bool {
        self.entries.iter().any(|entry| !entry.errors.is_empty())
    }

    /// The names of its bodies, in the order in which they are visited. A damaged dump has none.
    pub fn names(&self) -> Vec<Option<BodyName>> {
        self.entries.iter().map(|entry| Some(BodyName::new(entry.content.name()?, self.context.items()))).collect()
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
        let explained = self.context.compiled().filter(|_| self.has_errors() && purpose == Purpose::Explaining);
        family::solve(&self.context, &self.entries, solver, purpose, |family, solver| {
            if let Some(compiled) = explained {
                alpha::mark_known_limits(family, &compiled.compilation, solver);
                let explanations =
                    compiled.explanations.get_or_init(|| diagnosis::explanations(&self.context, compiled));
                for judged in family.iter_mut() {
                    for (finding, error) in judged.findings.iter_mut().zip(&judged.errors) {
                        finding.explanation = explanations.get(&error.index).cloned();
                    }
                }
            }
            family.iter_mut().map(&mut visit).collect()
        })
    }
}
