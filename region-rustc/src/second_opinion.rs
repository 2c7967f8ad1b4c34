//! The loans that we derive from a dump, against those of rustc's facts.

use region_infer::{RegionError, Solver};
use region_ir::{LoanFacts, Point, PointSet};
use serde::Serialize;

use crate::context::Content;
use crate::lower::{Purpose, facts};
use crate::mir::{BorrowKind, Mir, Operand, Statement, StatementKind};
use crate::pairing::Judged;

#[derive(Debug, Default, Serialize)]
pub(crate) struct Tally {
    /// How many have the same region, point, kills and invalidations on both sides.
    equal: usize,
    /// For each of the others, the ways in which it differs.
    unequal: Vec<Vec<String>>,
}

/// With the tally come the loan errors that the facts have and we do not. `None` if there are no facts to read.
pub(crate) fn of(judged: &Judged<'_>) -> Option<(Tally, Vec<String>)> {
    let Content::Dump { dump, facts: Some(directory) } = judged.body.content else { return None };
    let (ours, mir) = (judged.body.problem().flow()?, judged.body.lowered.mir());
    let mut joined = facts::join(&dump.load(Purpose::Verifying).ok()?.problem, &dump.whole().ok()?, directory).ok()?;
    if judged.body.problem().has_variances() {
        joined = judged.body.lowered.variances().stated_in(&joined, Default::default()).build().ok()?;
    }
    let theirs = joined.flow()?;
    let by_name: rustc_hash::FxHashMap<&str, &LoanFacts> =
        ours.loans().map(|(_, loan)| (&loan.name[..], loan)).collect();

    let mut tally = Tally::default();
    for (_, loan) in theirs.loans() {
        let ways = by_name.get(&loan.name[..]).map_or(vec!["only rustc has it".to_owned()], |own| ways(mir, own, loan));
        if ways.is_empty() {
            tally.equal += 1;
        } else {
            tally.unequal.push(ways);
        }
    }
    tally
        .unequal
        .resize(ours.loans().len().max(theirs.loans().len()) - tally.equal, vec!["only we have it".to_owned()]);

    let mut errors = Vec::new();
    for error in Solver::new().loans(judged.solution.loan_rule()).solve(&joined).ok()?.errors() {
        let RegionError::Loan { loan, point } = error else { continue };
        let loan = theirs.loan(loan);
        let is_ours_too = by_name.get(&loan.name[..]).is_some_and(|own| own.invalidated.contains(point));
        if !is_ours_too && !is_overstated(mir, loan, point) {
            errors.push(format!("the loan {} is invalidated at {}", loan.name, joined.points().name(point)));
        }
    }
    Some((tally, errors))
}

/// The facts have a guard's borrow invalidated by a move, which rustc leaves to its check of moves.
fn is_overstated(mir: &Mir, loan: &LoanFacts, point: Point) -> bool {
    let is_fake =
        mir.statement(loan.issued).and_then(Statement::borrow).is_some_and(|borrow| borrow.kind == BorrowKind::Fake);
    is_fake
        && mir
            .statement(point)
            .is_some_and(|statement| statement.operands().iter().any(|it| matches!(it, Operand::Move(_))))
}

/// Such as `only rustc invalidates it at a call`.
fn ways(mir: &Mir, ours: &LoanFacts, theirs: &LoanFacts) -> Vec<String> {
    let mut ways = Vec::new();
    if (ours.region, ours.issued) != (theirs.region, theirs.issued) {
        ways.push("it is issued elsewhere".to_owned());
    }
    let mut add = |what: &str, only: PointSet| {
        ways.extend(only.points().map(|point| format!("{what} at {}", kind(mir.statement(point)))))
    };
    add("only we kill it", ours.killed.difference(&theirs.killed));
    add("only rustc kills it", theirs.killed.difference(&ours.killed));
    add("only we invalidate it", ours.invalidated.difference(&theirs.invalidated));
    let only_rustcs = theirs.invalidated.difference(&ours.invalidated);
    let unkilled = only_rustcs.difference(&ours.killed);
    add("only rustc invalidates it, and both kill it,", only_rustcs.difference(&unkilled));
    add("only rustc invalidates it", unkilled);
    ways.sort();
    ways.dedup();
    ways
}

fn kind(statement: Option<&Statement>) -> &'static str {
    match statement.map(|statement| (&statement.kind, statement.borrow().map(|borrow| borrow.kind))) {
        Some((_, Some(BorrowKind::Mutable))) => "a mutable borrow",
        Some((_, Some(BorrowKind::Shared))) => "a shared borrow",
        Some((_, Some(_))) => "a guard's borrow",
        Some((StatementKind::Assign(..), _)) => "an assignment",
        Some((StatementKind::Call(_), _)) => "a call",
        Some((StatementKind::Drop(_), _)) => "a drop",
        Some((StatementKind::StorageDead(_), _)) => "the end of storage",
        Some((StatementKind::Return | StatementKind::Exit, _)) => "an exit",
        Some((StatementKind::Unknown(_), _)) => "a statement that is not understood",
        _ => "another statement",
    }
}
