//! One body of Rust code: its problem, and what is known of it besides.

use std::cell::OnceCell;
use std::path::PathBuf;

use region_infer::LoanRule;
use region_ir::formats::facts::Extras;
use region_ir::{BodyKind, Problem, ProblemBuilder, Region};
use rustc_hash::FxHashMap;

use crate::body_name::BodyName;
use crate::context::{Content, Context, WHOLE_CRATE};
use crate::error::Error;
use crate::lower::{Lowered, Purpose, facts};
use crate::options::Loans;

/// A function, a closure, a constant or a static, ready to be solved.
///
/// It is the [`FrontEnd`](region_report::FrontEnd) of its own problem: that trait has its spans, its
/// variables, and what each region is called in the source.
///
/// ```
/// use region_rustc::infer::Solver;
/// use region_rustc::report::FrontEnd;
/// use region_rustc::{Options, Program};
///
/// let source = "pub struct Word(String); impl Word { pub fn text(&self) -> &str { &self.0 } }";
/// let program = Program::of_source("word.rs", source, &Options::default())?;
/// for group in &program.groups {
///     group.solve(&mut Solver::new(), |body, _report| {
///         assert_eq!(body.names().written, "Word::text");
///         assert_eq!(body.variables().unwrap()[0].name, "self");
///     })?;
/// }
/// # Ok::<(), region_rustc::Error>(())
/// ```
#[derive(Debug)]
pub struct Body<'g> {
    pub(crate) content: &'g Content,
    pub(crate) context: &'g Context,
    pub(crate) lowered: Lowered<'g>,
    unreadable: Option<String>,
    pub(crate) universal_names: OnceCell<FxHashMap<Region, String>>,
}

impl<'g> Body<'g> {
    /// `has_errors` says that rustc places an error in this body, or in one that is solved with it.
    pub(crate) fn load(
        content: &'g Content,
        context: &'g Context,
        has_errors: bool,
        purpose: Purpose,
        extras: Extras,
    ) -> Result<Self, Error> {
        let (items, compiled) = (context.items(), context.compiled());
        let empty = |name: &str| {
            Lowered::bare(ProblemBuilder::new(name, BodyKind::Function).build().expect("an empty body is valid"), items)
        };
        let wants_loans = match context {
            Context::Compiled(compiled) => has_errors || compiled.options.loans != Loans::WhereRejected,
            Context::Given(_, wants_loans) => *wants_loans,
        };
        let mut unreadable = None;
        let mut lowered = match content {
            Content::Facts { name, directory } => Lowered::bare(facts::read(name, directory, extras)?, items),
            Content::WholeCrate => empty(WHOLE_CRATE),
            Content::Dump { dump, .. } => match Lowered::of_dump(dump, items, purpose, wants_loans) {
                Err(Error::Malformed(cause)) if compiled.is_some_and(|it| it.options.passes_over_unreadable_dumps) => {
                    unreadable = Some(cause);
                    empty(&dump.name().unwrap_or(WHOLE_CRATE.to_owned()))
                }
                lowered => lowered?,
            },
        };
        let has_loans = lowered.dump.is_some() && wants_loans;
        if has_loans && compiled.is_some_and(|compiled| compiled.compilation.loan_rule() == LoanRule::Alpha) {
            lowered.state_variances();
        }
        Ok(Body { content, context, lowered, unreadable, universal_names: OnceCell::new() })
    }

    /// The regions whose variance Polonius Alpha needs, and that the code does not tell.
    /// They are taken as invariant, which can only make a loan's scope larger.
    pub fn guessed_variances(&self) -> &[Region] {
        if self.problem().has_variances() { &self.lowered.variances().guessed } else { &[] }
    }

    /// Its regions and constraints.
    pub fn problem(&self) -> &Problem {
        &self.lowered.problem
    }

    /// What rustc and people call it.
    pub fn names(&self) -> BodyName {
        BodyName::new(self.problem().name().to_owned(), self.lowered.items)
    }

    /// Where the file lies that its places call `name`.
    pub fn path_of(&self, name: &str) -> Option<PathBuf> {
        Some(self.lowered.sources().get(name)?.path.clone())
    }

    /// Why its dump could not be read, if it stands empty in the place of one.
    pub fn unreadable(&self) -> Option<&str> {
        self.unreadable.as_deref()
    }

    /// Whether it has MIR, which facts lack.
    pub(crate) fn is_dumped(&self) -> bool {
        self.lowered.dump.is_some()
    }
}
