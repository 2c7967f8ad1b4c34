//! A variable of a program in a few lines: what it borrows and for how long, or how it is borrowed.

use region_ir::{Element, Loan, PointSet, Region, Scc};
use rustc_hash::FxHashSet;

use super::borrows::{LiveLoan, add_once};
use crate::diagnostic::{Diagnostic, Level, Remark};
use crate::front_end::SourceVariable;
use crate::json::LineAnswer;
use crate::report::{Format, Report};
use crate::switches::folded;
use crate::text::{conjoined, count, json_line};

/// More borrows of one variable are only counted, unless the report is full.
const MOST_BORROWS: usize = 12;

/// Where the data that a variable points to can come from.
#[derive(Default)]
struct Sources {
    loans: Vec<Loan>,
    universals: Vec<Region>,
}

impl Report<'_> {
    pub(super) fn answer_variable(&self, variable: &SourceVariable, format: Format) -> String {
        match format {
            Format::Text { color } => self.render_all(&[self.variable_note(variable)], color),
            Format::Json => {
                let borrows = self.borrows_of(variable).iter().map(|live| self.borrow_record(live)).collect();
                let name = Some(variable.name.clone());
                json_line(&LineAnswer { heading: self.heading(), at: None, variable: name, borrows })
            }
        }
    }

    pub(crate) fn variable_note(&self, variable: &SourceVariable) -> Diagnostic {
        if variable.regions.is_empty() { self.owner_note(variable) } else { self.borrower_note(variable) }
    }

    fn borrows_of(&self, variable: &SourceVariable) -> Vec<LiveLoan> {
        variable.loans.iter().filter_map(|&loan| self.loan_at_its_end(loan)).collect()
    }

    pub(super) fn how_borrowed(&self, variable: &SourceVariable) -> String {
        match self.borrows_of(variable).len() {
            0 => "borrows nothing, and is never borrowed".to_owned(),
            number => format!("borrows nothing, and is borrowed {}", count(number, "time", "times")),
        }
    }

    fn owner_note(&self, variable: &SourceVariable) -> Diagnostic {
        let mut borrows = self.borrows_of(variable);
        let title = format!("in `{}`, `{}` {}", self.body_name(), variable.name, self.how_borrowed(variable));
        let mut note = Diagnostic::new(Level::Note, title);
        note.remarks.push(Remark::new("", variable.place.clone()).primary(true));
        if borrows.len() > MOST_BORROWS && !self.is_full {
            borrows.truncate(MOST_BORROWS);
            note.add(Level::Note, folded("there are more borrows", self.switches));
        }
        self.add_borrows_in_brief(&mut note, &borrows);
        note
    }

    /// What a variable with regions borrows, in words, and the loans among that.
    pub(super) fn what_is_borrowed(&self, variable: &SourceVariable) -> (String, Vec<Loan>) {
        let sources = self.sources(&variable.regions);
        let mut borrowed: Vec<String> = Vec::new();
        let of_loans = sources.loans.iter().filter_map(|&loan| self.borrowed(loan));
        let of_caller = sources.universals.iter().map(|&region| {
            let lifetime = self.region(region);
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

    fn borrower_note(&self, variable: &SourceVariable) -> Diagnostic {
        let (borrowed, loans) = self.what_is_borrowed(variable);
        let mut note =
            Diagnostic::new(Level::Note, format!("in `{}`, `{}` borrows {borrowed}", self.body_name(), variable.name));
        let declaration = format!("the type of `{}` is `{}`", variable.name, variable.ty);
        let declaration = if variable.ty.is_empty() { String::new() } else { declaration };
        note.remarks.push(Remark::new(declaration, variable.place.clone()).primary(true));
        for &loan in loans.iter().take(MOST_BORROWS) {
            add_once(&mut note, self.borrow(loan));
        }
        let (duration, later_use) = self.duration(&variable.regions);
        note.remarks.extend(later_use);
        note.add(Level::Note, duration);
        note
    }

    /// From where to where the `regions` are alive, and the use that makes them last so long.
    pub(super) fn duration(&self, regions: &[Region]) -> (String, Option<Remark>) {
        if let Some(end) = regions.iter().find_map(|&region| self.solution.value(region).ends().next()) {
            return (format!("that lasts for all of {}, which outlasts the body", self.region(end)), None);
        }
        let alive: PointSet = regions.iter().flat_map(|&region| self.solution.value(region).runs()).collect();
        let first_line = alive.points().filter_map(|point| self.line_of(point)).min();
        let last = self.last_point(&alive);
        let (Some(first_line), Some(last), Some(last_line)) =
            (first_line, last, last.and_then(|last| self.line_of(last)))
        else {
            return ("it is never used, so it keeps nothing borrowed".to_owned(), None);
        };
        let holder = regions.iter().find(|&&region| self.solution.contains(region, Element::Point(last)));
        let chain = holder.and_then(|&region| self.solution.explain_alive(region, last));
        let later_use = chain.and_then(|chain| self.later_use(&chain));
        if first_line == last_line {
            (format!("that lasts only on line {first_line}"), later_use)
        } else {
            (format!("that lasts from line {first_line} to line {last_line}"), later_use)
        }
    }

    /// The loans and the universal regions that must outlive one of the `regions`.
    fn sources(&self, regions: &[Region]) -> Sources {
        let sccs = self.solution.sccs();
        let mut sources = Sources::default();
        let mut stack: Vec<Scc> = regions.iter().map(|&region| sccs.scc(region)).collect();
        let mut reached = FxHashSet::default();
        while let Some(scc) = stack.pop() {
            if scc == sccs.scc(Region::STATIC) || !reached.insert(scc) {
                continue;
            }
            sources.universals.extend(sccs.regions(scc).filter(|&region| self.problem.kind(region).is_universal()));
            stack.extend(sccs.reverse().predecessors(scc));
        }
        sources.universals.sort_unstable();
        sources.loans.extend(self.loans().filter(|&loan| reached.contains(&sccs.scc(self.loan_facts(loan).region))));
        sources
    }
}
