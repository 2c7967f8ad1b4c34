//! A borrow checker for a toy language, through the library alone: `cargo run --example toy_front_end`.
//!
//! The front end states control flow, what happens to each variable, and the loans. Liveness, the
//! regions' values and the loans' scopes follow from those.

use std::collections::BTreeMap;

use region_infer::ir::{BodyKind, BuildError, LoanFacts, Origin, Point, Problem, ProblemBuilder, VariableFacts};
use region_infer::{Cause, Reason, RegionError, solve};

#[derive(Clone, Copy)]
enum Statement {
    /// `target = 0`
    Assign(&'static str),
    /// `target = &owner`
    Borrow(&'static str, &'static str),
    /// `target = source`
    Copy(&'static str, &'static str),
    Print(&'static str),
    /// Goes on, or back to an earlier statement.
    MaybeRepeat(usize),
}

const PROGRAM: [(&str, Statement); 6] = [
    ("x = 0", Statement::Assign("x")),
    ("p = &x", Statement::Borrow("p", "x")),
    ("q = p", Statement::Copy("q", "p")),
    ("again: print q", Statement::Print("q")),
    ("x = 1", Statement::Assign("x")),
    ("maybe goto again", Statement::MaybeRepeat(3)),
];

/// Each statement is a point, named by its text, and the type of each variable has one region.
fn lower() -> Result<Problem, BuildError> {
    let mut body = ProblemBuilder::new("toy", BodyKind::Function);
    let points = PROGRAM.map(|it| body.point(it.0));
    points.windows(2).for_each(|pair| body.edge(pair[0], pair[1]));
    let regions = BTreeMap::from(["x", "p", "q"].map(|name| (name, body.variable())));
    let (mut defined, mut used, mut borrows) = (Vec::new(), Vec::new(), Vec::new());

    for (point, (_, statement)) in points.into_iter().zip(PROGRAM) {
        let mut origin = Origin::default();
        origin.point = Some(point);
        match statement {
            Statement::Assign(target) => defined.push((target, point)),
            Statement::Borrow(target, owner) => {
                let region = body.variable();
                body.outlives(region, regions[target]);
                defined.push((target, point));
                borrows.push((owner, LoanFacts::new(format!("&{owner}"), region, point)));
            }
            Statement::Copy(target, source) => {
                body.outlives_from(regions[source], regions[target], origin);
                defined.push((target, point));
                used.push((source, point));
            }
            Statement::Print(source) => used.push((source, point)),
            Statement::MaybeRepeat(target) => body.edge(point, points[target]),
        }
    }

    let of = |name, events: &[(&str, Point)]| events.iter().filter(|it| it.0 == name).map(|it| it.1).collect();
    for (name, region) in regions {
        let mut variable = VariableFacts::new(name);
        (variable.use_regions, variable.defined, variable.used) = (vec![region], of(name, &defined), of(name, &used));
        body.program_variable(variable);
    }
    for (owner, mut loan) in borrows {
        loan.invalidated = of(owner, &defined);
        body.loan(loan);
    }
    body.build()
}

fn main() -> Result<(), BuildError> {
    let problem = lower()?;
    let solution = solve(&problem);
    let text = |point| problem.points().name(point);
    for error in solution.errors() {
        let (RegionError::Loan { loan, point }, Some(flow)) = (error, problem.flow()) else { continue };
        println!("error: `{}` overwrites what `{}` borrows", text(point), text(flow.loan(loan).issued));
        for chain in solution.explain_error(error) {
            for step in chain.steps {
                let Cause::Outlives(id) = step.cause else { continue };
                problem.origin(id).point.into_iter().for_each(|it| println!("  `{}` passes the borrow on", text(it)));
            }
            if let Reason::Used { variable, at } = chain.reason {
                println!("  `{}` can run later, and uses `{}`", text(at), flow.variable(variable).name);
            }
        }
    }
    Ok(())
}
