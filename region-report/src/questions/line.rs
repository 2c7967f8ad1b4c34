//! The borrows that are alive on a line, and why.

use region_ir::{PointName, PointSet};

use super::borrows;
use super::borrows::LiveLoan;
use super::lookup::Unanswered;
use crate::diagnostic::{Diagnostic, Level};
use crate::front_end::Item;
use crate::json::LineAnswer;
use crate::json::record;
use crate::report::{Format, Report};
use crate::text::{count, json_line};
use crate::wording::loans;
use crate::wording::names;

/// A line of a source file.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    /// The file, as the front end's places name it.
    pub file: &'a str,
    /// The line, counted from 1.
    pub number: u32,
}

pub(crate) fn explain_line(
    report: &Report<'_>,
    at: &str,
    line: Option<Line<'_>>,
    format: Format,
) -> Result<String, Unanswered> {
    let points = match line {
        Some(line) => points_on(report, line),
        None => report.problem.points().find(PointName::parse(at)).into_iter().collect(),
    };
    if points.is_empty() {
        return Err(Unanswered::Elsewhere);
    }
    if report.problem.flow().is_none() {
        return Err(Unanswered::NoLoans);
    }
    let mut alive = Vec::new();
    for loan in loans::loans(report) {
        let scope = report.solution.loan_scope(loan);
        if let Some(point) = points.points().filter(|&point| scope.contains(point)).last() {
            alive.extend(borrows::live_loan(report, loan, point));
        }
    }
    Ok(match format {
        Format::Text { color } => line_as_text(report, at, alive, color),
        Format::Json => {
            let borrows = alive.iter().map(|live| borrows::borrow_record(report, live)).collect();
            json_line(&LineAnswer {
                heading: record::heading(report),
                at: Some(at.to_owned()),
                variable: None,
                borrows,
            })
        }
    })
}

fn points_on(report: &Report<'_>, line: Line<'_>) -> PointSet {
    let mut lines_of_points = Vec::new();
    for point in report.problem.points().all().points().take_while(|_| report.is_program()) {
        if let Some(place) = report.front_end.line(point).filter(|place| place.file == line.file) {
            lines_of_points.push((place.line, point));
        }
    }
    let on_the_line = lines_of_points.iter().filter(|&&(number, _)| number == line.number);
    let points: PointSet = on_the_line.map(|&(_, point)| point).collect();
    let body = report.front_end.place(Item::Body).filter(|body| body.file == line.file);
    if !points.is_empty() || !body.is_some_and(|body| (body.line..=body.end_line).contains(&line.number)) {
        return points;
    }
    let next = lines_of_points.iter().filter(|&&(number, _)| number > line.number).min();
    next.or(lines_of_points.iter().max()).map(|&(_, point)| point).into_iter().collect()
}

fn line_as_text(report: &Report<'_>, at: &str, mut alive: Vec<LiveLoan>, color: bool) -> String {
    if report.is_program() && !report.is_full {
        // One expression can borrow and then reborrow, which its reader sees as one borrow.
        alive.dedup_by(|next, kept| loans::borrow(report, next.loan).place == loans::borrow(report, kept.loan).place);
    }
    let number =
        if alive.is_empty() { "no borrow is".to_owned() } else { count(alive.len(), "borrow is", "borrows are") };
    let mut summary =
        Diagnostic::new(Level::Note, format!("in `{}`, {number} alive at {at}", names::body_name(report)));
    if alive.len() > 1 && report.is_program() && !report.is_full {
        borrows::add_borrows_in_brief(report, &mut summary, &alive);
        return report.render(&summary, color);
    }
    let chain_of = |live: &LiveLoan| {
        borrows::live_loan_note(report, format!("{} is alive at {at}", loans::loan_name(report, live.loan)), live)
    };
    let chains: Vec<Diagnostic> = alive.iter().map(chain_of).collect();
    report.render_all(&chains, color) + &report.render(&summary, color)
}
