//! A variable of a program in a few lines: what it borrows and for how long, or how it is borrowed.

use region_ir::{Element, Loan, PointSet, Region, Scc};
use rustc_hash::FxHashSet;

use super::borrows;
use super::borrows::{LiveLoan, add_once};
use crate::diagnostic::{Diagnostic, Level, Remark};
use crate::front_end::SourceVariable;
use crate::json::LineAnswer;
use crate::json::record;
use crate::report::{Format, Report};
use crate::switches::folded;
use crate::text::{conjoined, count, json_line};
use crate::wording::loans;
use crate::wording::names;

/// More borrows of one variable are only counted, unless the report is full.
const MOST_BORROWS: usize = 12;

/// Where the data that a variable points to can come from.
#[derive(Default)]
struct Sources {
    loans: Vec<Loan>,
    universals: Vec<Region>,
}

pub(super) fn answer_variable(report: &Report<'_>, variable: &SourceVariable, format: Format) -> String {
    match format {
        Format::Text { color } => report.render_all(&[variable_note(report, variable)], color),
        Format::Json => {
            let borrows =
                borrows_of(report, variable).iter().map(|live| borrows::borrow_record(report, live)).collect();
            let name = Some(variable.name.clone());
            json_line(&LineAnswer { heading: record::heading(report), at: None, variable: name, borrows })
        }
    }
}

pub(crate) fn variable_note(report: &Report<'_>, variable: &SourceVariable) -> Diagnostic {
    if variable.regions.is_empty() { owner_note(report, variable) } else { borrower_note(report, variable) }
}

fn borrows_of(report: &Report<'_>, variable: &SourceVariable) -> Vec<LiveLoan> {
    variable.loans.iter().filter_map(|&loan| borrows::loan_at_its_end(report, loan)).collect()
}

pub(super) fn how_borrowed(report: &Report<'_>, variable: &SourceVariable) -> String {
    match borrows_of(report, variable).len() {
        0 => "borrows nothing, and is never borrowed".to_owned(),
        number => format!("borrows nothing, and is borrowed {}", count(number, "time", "times")),
    }
}

fn owner_note(report: &Report<'_>, variable: &SourceVariable) -> Diagnostic {
    let mut borrows = borrows_of(report, variable);
    let title = format!("in `{}`, `{}` {}", names::body_name(report), variable.name, how_borrowed(report, variable));
    let mut note = Diagnostic::new(Level::Note, title);
    note.remarks.push(Remark::new("", variable.place.clone()).primary(true));
    if borrows.len() > MOST_BORROWS && !report.is_full {
        borrows.truncate(MOST_BORROWS);
        note.add(Level::Note, folded("there are more borrows", report.switches));
    }
    borrows::add_borrows_in_brief(report, &mut note, &borrows);
    note
}

/// What a variable with regions borrows, in words, and the loans among that.
pub(super) fn what_is_borrowed(report: &Report<'_>, variable: &SourceVariable) -> (String, Vec<Loan>) {
    let sources = sources(report, &variable.regions);
    let mut borrowed: Vec<String> = Vec::new();
    let of_loans = sources.loans.iter().filter_map(|&loan| loans::borrowed(report, loan));
    let of_caller = sources.universals.iter().map(|&region| {
        let lifetime = names::region(report, region);
        // To describe a parameter's lifetime by the parameter would say nothing.
        let is_its_own = lifetime.ends_with(&format!("of `{}`", variable.name));
        if is_its_own { "what the caller passes in".to_owned() } else { format!("data with {lifetime}") }
    });
    for name in of_loans.chain(of_caller) {
        if !borrowed.contains(&name) {
            borrowed.push(name);
        }
    }
    let borrowed = if borrowed.is_empty() { "nothing that the body owns".to_owned() } else { conjoined(&borrowed) };
    (borrowed, sources.loans)
}

fn borrower_note(report: &Report<'_>, variable: &SourceVariable) -> Diagnostic {
    let (borrowed, loans) = what_is_borrowed(report, variable);
    let mut note = Diagnostic::new(
        Level::Note,
        format!("in `{}`, `{}` borrows {borrowed}", names::body_name(report), variable.name),
    );
    let declaration = format!("the type of `{}` is `{}`", variable.name, variable.ty);
    let declaration = if variable.ty.is_empty() { String::new() } else { declaration };
    note.remarks.push(Remark::new(declaration, variable.place.clone()).primary(true));
    for &loan in loans.iter().take(MOST_BORROWS) {
        add_once(&mut note, loans::borrow(report, loan));
    }
    let (duration, later_use) = duration(report, &variable.regions);
    note.remarks.extend(later_use);
    note.add(Level::Note, duration);
    note
}

/// From where to where the `regions` are alive, and the use that makes them last so long.
pub(super) fn duration(report: &Report<'_>, regions: &[Region]) -> (String, Option<Remark>) {
    if let Some(end) = regions.iter().find_map(|&region| report.solution.value(region).ends().next()) {
        return (format!("that lasts for all of {}, which outlasts the body", names::region(report, end)), None);
    }
    let alive: PointSet = regions.iter().flat_map(|&region| report.solution.value(region).runs()).collect();
    let first_line = alive.points().filter_map(|point| names::line_of(report, point)).min();
    let last = borrows::last_point(report, &alive);
    let (Some(first_line), Some(last), Some(last_line)) =
        (first_line, last, last.and_then(|last| names::line_of(report, last)))
    else {
        return ("it is never used, so it keeps nothing borrowed".to_owned(), None);
    };
    let holder = regions.iter().find(|&&region| report.solution.contains(region, Element::Point(last)));
    let chain = holder.and_then(|&region| report.solution.explain_alive(region, last));
    let later_use = chain.and_then(|chain| borrows::later_use(report, &chain));
    if first_line == last_line {
        (format!("that lasts only on line {first_line}"), later_use)
    } else {
        (format!("that lasts from line {first_line} to line {last_line}"), later_use)
    }
}

/// The loans and the universal regions that must outlive one of the `regions`.
fn sources(report: &Report<'_>, regions: &[Region]) -> Sources {
    let sccs = report.solution.sccs();
    let mut sources = Sources::default();
    let mut stack: Vec<Scc> = regions.iter().map(|&region| sccs.scc(region)).collect();
    let mut reached = FxHashSet::default();
    while let Some(scc) = stack.pop() {
        if scc == sccs.scc(Region::STATIC) || !reached.insert(scc) {
            continue;
        }
        sources.universals.extend(sccs.regions(scc).filter(|&region| report.problem.kind(region).is_universal()));
        stack.extend(sccs.reverse().predecessors(scc));
    }
    sources.universals.sort_unstable();
    sources.loans.extend(
        loans::loans(report).filter(|&loan| reached.contains(&sccs.scc(loans::loan_facts(report, loan).region))),
    );
    sources
}
