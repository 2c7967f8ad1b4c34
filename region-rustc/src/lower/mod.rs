//! From what rustc has dumped to a problem, with what no dump lists: member constraints, variances and loans.

mod dump;
pub(crate) mod facts;
mod flow;
mod hidden;
pub(crate) mod members;
mod opaque;
pub(crate) mod variance;

use std::cell::OnceCell;
use std::sync::Arc;

use region_ir::formats::dump::Recorded;
use region_ir::{Problem, Variance};
use region_places::Borrows;
use region_report::Place;

pub(crate) use dump::{Dump, Purpose};
use members::Members;
use variance::Variances;

use crate::error::Error;
use crate::items::code::Code;
use crate::items::{Function, Items};
use crate::mir::{BodySegment, Local, Mir, Ty, body_segments};
use crate::toolchain::Sources;

/// One body's problem, and the typed facts that it was made from. Those are read when they are first needed.
#[derive(Debug)]
pub(crate) struct Lowered<'g> {
    pub(crate) items: &'g Items,
    pub(crate) dump: Option<&'g Dump>,
    pub(crate) problem: Problem,
    pub(crate) recorded: Option<Recorded>,
    pub(crate) members: Members,
    pub(crate) borrows: Option<Borrows>,
    mir: OnceCell<Mir>,
    function: OnceCell<Option<Arc<Function>>>,
    code: OnceCell<Code>,
    variances: OnceCell<Variances>,
}

impl<'g> Lowered<'g> {
    /// A problem that has no MIR behind it.
    pub(crate) fn bare(problem: Problem, items: &'g Items) -> Self {
        let (members, mir, function, code, variances) = Default::default();
        Lowered { items, dump: None, problem, recorded: None, members, borrows: None, mir, function, code, variances }
    }

    pub(crate) fn of_dump(
        dump: &'g Dump,
        items: &'g Items,
        purpose: Purpose,
        wants_loans: bool,
    ) -> Result<Self, Error> {
        let loaded = dump.load(purpose)?;
        let mut body =
            Lowered { dump: Some(dump), recorded: Some(loaded.recorded), ..Lowered::bare(loaded.problem, items) };
        if wants_loans {
            let not_understood =
                |cause| Error::Malformed(format!("the MIR of `{}` is not understood: {cause}", body.problem.name()));
            let (problem, borrows) = flow::add(&body).map_err(not_understood)?;
            (body.problem, body.borrows) = (problem, Some(borrows));
        }
        if loaded.may_be_opaque || members::has_choice_edges(&body.problem) {
            let (problem, members) = members::recover(&body);
            body.problem = problem.unwrap_or(body.problem);
            body.members = members;
        }
        Ok(body)
    }

    /// Gets the problem ready for Polonius Alpha.
    pub(crate) fn state_variances(&mut self) {
        let with_variances = self.variances().stated_in(&self.problem, Variance::Invariant);
        self.problem = with_variances.build().expect("variances leave a valid problem valid");
    }

    pub(crate) fn variances(&self) -> &Variances {
        self.variances.get_or_init(|| Variances::find(&self.problem, self.mir(), self.items))
    }

    /// Whether it returns an opaque type, for which its dump lists no choice.
    pub(crate) fn lacks_member_outcomes(&self) -> bool {
        let is_opaque = |ty: &Ty| matches!(ty, Ty::Opaque(..) | Ty::Impl(_));
        let returns_one = self.mir().locals.get(&Local::RESULT).is_some_and(|result| result.ty.has(is_opaque));
        returns_one && !matches!(self.members, Members::Recovered) && !members::has_choice_edges(&self.problem)
    }

    pub(crate) fn sources(&self) -> &'g Sources {
        &self.items.sources
    }

    pub(crate) fn mir(&self) -> &Mir {
        self.mir.get_or_init(|| match self.dump {
            Some(dump) => Mir::read(&dump.whole().unwrap_or_default(), &self.problem),
            None => Mir::default(),
        })
    }

    /// Where the function's result is declared, or would be.
    pub(crate) fn result_place(&self) -> Option<&Place> {
        self.mir().locals.get(&Local::RESULT)?.place.as_ref()
    }

    /// The function of the source that it is, or that it lies in.
    pub(crate) fn enclosing_function(&self) -> Option<&Arc<Function>> {
        self.function.get_or_init(|| self.items.function_around(self.result_place()?)).as_ref()
    }

    /// The function of the source that it is.
    pub(crate) fn function(&self) -> Option<&Arc<Function>> {
        let name = body_segments(self.problem.name()).pop()?;
        self.enclosing_function().filter(|function| name == BodySegment::Name(&function.name))
    }

    /// The statements and loops of the function that it is or lies in.
    pub(crate) fn code(&self) -> &Code {
        self.code.get_or_init(|| {
            self.enclosing_function().map(|function| Code::of(self.items, function)).unwrap_or_default()
        })
    }
}
