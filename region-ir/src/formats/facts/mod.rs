//! Polonius facts: a directory of tab-separated relations for each body, as `-Znll-facts` writes.
//!
//! They come as text, or as [`Tuples`] of numbers from memory. For text, the caller opens the files. Atoms are opaque, and an absent optional relation is empty.
//!
//! ```
//! use region_ir::formats::facts;
//!
//! let problem = facts::read("demo", |relation| {
//!     Ok(match relation {
//!         "cfg_edge" => Some("\"A\"\t\"B\"\n".as_bytes()),
//!         "subset_base" => Some("\"r\"\t\"u\"\t\"A\"\n".as_bytes()),
//!         "universal_region" => Some("\"u\"\n".as_bytes()),
//!         _ => None,
//!     })
//! })?;
//! assert_eq!(problem.outlives().len(), 1);
//! # Ok::<(), facts::FactsError>(())
//! ```

mod error;
mod lower;
mod numbering;
mod overstated;
mod rows;
mod text;
mod tuples;

use std::io::{self, BufRead};

pub use error::FactsError;
pub use numbering::Numbers;
pub use tuples::{Extras, Tuples};

use super::dump::{Mir, is_closure_name};
use crate::{BodyKind, PointSet, Problem};
use lower::{Lowering, Names};
use overstated::Overstated;
use rows::Tables;
use text::Reader;

/// Reads a body from its facts alone. `open` gives the content of a relation, such as `cfg_edge`,
/// or `None` if there is no such file.
///
/// Facts do not say which universal regions are a closure's own. If `name` is rustc's name for a
/// closure, all are taken as external, so that what fails becomes a requirement.
///
/// # Errors
/// If `cfg_edge`, `subset_base` or the universal regions are absent, or a row is malformed.
pub fn read<R: BufRead>(name: &str, open: impl FnMut(&str) -> io::Result<Option<R>>) -> Result<Problem, FactsError> {
    read_with(name, kind_by_name(name), Extras::default(), open)
}

/// Whether rustc's name for a body is that of a function or of a closure.
pub fn kind_by_name(name: &str) -> BodyKind {
    if is_closure_name(name) { BodyKind::Closure } else { BodyKind::Function }
}

/// Like [`read`], for a caller that says what kind of body it is, and what else to take.
///
/// # Errors
/// As for [`read`].
pub fn read_with<R: BufRead>(
    name: &str,
    kind: BodyKind,
    extras: Extras,
    open: impl FnMut(&str) -> io::Result<Option<R>>,
) -> Result<Problem, FactsError> {
    let mut reader = Reader::new(Tables::new(open), None);
    reader.read_universals()?;
    reader.read_edges()?;
    reader.read_subsets()?;
    reader.read_variables()?;
    reader.read_paths(extras.move_paths)?;
    reader.read_loans(&PointSet::new())?;
    let (tuples, names) = reader.finish();
    Ok(lower(name, kind, &tuples, &names, extras)?.0)
}

/// Makes a body of facts that are in memory. With it comes the way back to the caller's own numbers.
/// In a closure, every universal region is taken as external.
///
/// ```
/// use region_ir::BodyKind;
/// use region_ir::formats::facts::{self, Extras, Tuples};
///
/// let mut tuples = Tuples::default();
/// tuples.cfg_edge = vec![(70, 80)];
/// tuples.loan_issued_at = vec![(5, 900, 70)];
/// let (problem, numbers) = facts::from_tuples("f", BodyKind::Function, &tuples, Extras::default())?;
/// let (loan, facts) = problem.flow().unwrap().loans().next().unwrap();
/// assert_eq!((numbers.loan(loan), numbers.point(facts.issued)), (900, 70));
/// # Ok::<(), facts::FactsError>(())
/// ```
///
/// # Errors
/// If a loan is issued twice, several points have no edge at all, or a limit is passed.
pub fn from_tuples(
    name: &str,
    kind: BodyKind,
    tuples: &Tuples,
    extras: Extras,
) -> Result<(Problem, Numbers), FactsError> {
    lower(name, kind, tuples, &Names::default(), extras)
}

fn lower(
    name: &str,
    kind: BodyKind,
    tuples: &Tuples,
    names: &Names,
    extras: Extras,
) -> Result<(Problem, Numbers), FactsError> {
    let mut lowering = Lowering::of_new_body(name, kind, tuples, names);
    let mut variables = lowering.variables(extras.plain_variables);
    lowering.add_parts(&mut variables, extras.plain_variables);
    for variable in variables {
        lowering.builder.program_variable(variable);
    }
    for loan in lowering.loans()? {
        lowering.builder.loan(loan);
    }
    if extras.move_paths {
        lowering.add_move_paths();
    }
    let problem = lowering.builder.build()?;
    if tuples.cfg_edge.is_empty() && problem.points().count() > 1 {
        return Err(FactsError::NoControlFlow);
    }
    Ok((problem, lowering.numbers))
}

/// Confines the uses and drops of `variables` to the liveness that a dump's `problem` states, so that adding them
/// changes no value. It serves this workspace, and is no part of the public API.
#[doc(hidden)]
pub fn confine_to_dump(problem: &Problem, variables: &mut [crate::VariableFacts]) {
    overstated::correct_variables(problem, variables);
}

/// Adds control flow, variables and loans from rustc's facts to the problem of the same body's
/// dump. The large `subset_base` is not read.
///
/// rustc's facts have uses and invalidations that rustc does not enforce. The dump tells which, and they
/// are left out. So joining changes no region's value.
///
/// # Errors
/// If `cfg_edge` is absent, a row is malformed, or it names what the dump does not have.
pub fn join<R: BufRead>(
    problem: &Problem,
    mir: &Mir<'_>,
    open: impl FnMut(&str) -> io::Result<Option<R>>,
) -> Result<Problem, FactsError> {
    let overstated = Overstated::new(problem, mir);
    let mut reader = Reader::new(Tables::new(open), Some(problem));
    reader.read_edges()?;
    reader.read_variables()?;
    reader.read_loans(&overstated.resumptions)?;
    let (tuples, names) = reader.finish();

    let mut lowering = Lowering::onto(problem, &tuples, &names);
    let mut variables = lowering.variables(false);
    confine_to_dump(problem, &mut variables);
    for variable in variables {
        lowering.builder.program_variable(variable);
    }
    let mut loans = lowering.loans()?;
    overstated.correct_loans(&mut loans);
    for loan in loans {
        lowering.builder.loan(loan);
    }
    Ok(lowering.builder.build()?)
}
