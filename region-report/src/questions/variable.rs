//! A variable of a program in a few lines: what it borrows and for how long, or how it is borrowed.

use region_infer::Reason;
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

    fn owner_note(&self, variable: &SourceVariable) -> Diagnostic {
        let mut borrows = self.borrows_of(variable);
        let how_often = if borrows.is_empty() {
            "never borrowed".to_owned()
        } else {
            format!("borrowed {}", count(borrows.len(), "time", "times"))
        };
        let title = format!("in `{}`, `{}` borrows nothing, and is {how_often}", self.body_name(), variable.name);
        let mut note = Diagnostic::new(Level::Note, title);
        note.remarks.push(Remark::new("", variable.place.clone()).primary(true));
        if borrows.len() > MOST_BORROWS && !self.is_full {
            borrows.truncate(MOST_BORROWS);
            note.add(Level::Note, folded("there are more borrows", self.switches));
        }
        self.add_borrows_in_brief(&mut note, &borrows);
        note
    }

    fn borrower_note(&self, variable: &SourceVariable) -> Diagnostic {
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
        let mut note =
            Diagnostic::new(Level::Note, format!("in `{}`, `{}` borrows {borrowed}", self.body_name(), variable.name));
        let declaration = format!("the type of `{}` is `{}`", variable.name, variable.ty);
        let declaration = if variable.ty.is_empty() { String::new() } else { declaration };
        note.remarks.push(Remark::new(declaration, variable.place.clone()).primary(true));
        for &loan in sources.loans.iter().take(MOST_BORROWS) {
            add_once(&mut note, self.borrow(loan));
        }
        self.add_duration(&mut note, &variable.regions);
        note
    }

    /// Says from where to where the `regions` are alive, and marks the use that makes them last so long.
    fn add_duration(&self, note: &mut Diagnostic, regions: &[Region]) {
        if let Some(end) = regions.iter().find_map(|&region| self.solution.value(region).ends().next()) {
            note.add(Level::Note, format!("that lasts for all of {}, which outlasts the body", self.region(end)));
            return;
        }
        let alive: PointSet = regions.iter().flat_map(|&region| self.solution.value(region).runs()).collect();
        let first_line = alive.points().filter_map(|point| self.line_of(point)).min();
        let last = self.last_point(&alive);
        let (Some(first_line), Some(last), Some(last_line)) =
            (first_line, last, last.and_then(|last| self.line_of(last)))
        else {
            note.add(Level::Note, "it is never used, so it keeps nothing borrowed");
            return;
        };
        let holder = regions.iter().find(|&&region| self.solution.contains(region, Element::Point(last)));
        if let Some(chain) = holder.and_then(|&region| self.solution.explain_alive(region, last))
            && matches!(chain.reason, Reason::Used { .. } | Reason::Dropped { .. })
        {
            note.remarks.extend(self.ending(&chain, "the borrow").into_iter().take(1));
        }
        if first_line == last_line {
            note.add(Level::Note, format!("that lasts only on line {first_line}"));
        } else {
            note.add(Level::Note, format!("that lasts from line {first_line} to line {last_line}"));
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
