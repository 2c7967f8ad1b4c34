//! Loading and solving the bodies of one group, and holding them against rustc's errors.

use region_infer::{OverBudget, Solution, Solver};
use region_ir::Problem;
use region_ir::formats::facts::Extras;
use region_report::FrontEnd;

use crate::body::Body;
use crate::context::{Context, Entry};
use crate::error::Error;
use crate::lower::Purpose;
use crate::pairing::{self, Judged};

/// Gives `work` the solved bodies of `entries`.
pub(crate) fn solve<T>(
    context: &Context,
    entries: &[Entry],
    solver: &mut Solver,
    purpose: Purpose,
    work: impl FnOnce(&mut [Judged<'_>], &Solver) -> T,
) -> Result<T, Error> {
    let mut placed_errors = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        placed_errors.extend(entry.errors.iter().map(|error| (index, error)));
    }
    let mut extras = Extras::default();
    extras.move_paths = solver.checks_moves() && context.compilation().is_none();
    let load = |entry| Body::load(entry, context, !placed_errors.is_empty(), purpose, extras);
    let bodies: Vec<Body<'_>> = entries.iter().map(|entry| load(&entry.content)).collect::<Result<_, _>>()?;

    let mut family = Vec::new();
    for body in &bodies {
        let over_budget = |error| Error::OverBudget(format!("{}: `{}`", body.source(), body.problem().name()), error);
        family.push(Judged::new(body, by_rustcs_rule(context, solver, body.problem()).map_err(over_budget)?));
    }
    match context {
        Context::Compiled(_) => pairing::pair(&mut family, &placed_errors),
        Context::Given(..) => family.iter_mut().for_each(pairing::without_rustc),
    }
    let result = work(&mut family, solver);
    for judged in family {
        solver.recycle(judged.solution);
    }
    Ok(result)
}

/// Where we ran rustc, its loan rule goes before the solver's own.
fn by_rustcs_rule<'p>(
    context: &Context,
    solver: &mut Solver,
    problem: &'p Problem,
) -> Result<Solution<'p>, OverBudget> {
    let own_rule = solver.loan_rule();
    let compilation = context.compilation().filter(|_| problem.flow().is_some());
    *solver = std::mem::take(solver).loans(compilation.map_or(own_rule, |compilation| compilation.loan_rule()));
    let solved = solver.solve(problem);
    *solver = std::mem::take(solver).loans(own_rule);
    solved
}
