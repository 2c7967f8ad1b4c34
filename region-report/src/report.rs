//! A solved body together with its front end. `answers` has what it can be asked.

use std::cell::OnceCell;

use region_infer::{RegionError, Solution, Solver};
use region_ir::Problem;

use crate::diagnostic::Diagnostic;
use crate::finding::Finding;
use crate::front_end::FrontEnd;
use crate::switches::Switches;

/// How an answer is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Diagnostics, as a terminal shows them.
    Text {
        /// Whether they have ANSI colours.
        color: bool,
    },
    /// Lines of JSON.
    Json,
}

impl Format {
    /// Text without colours.
    pub const PLAIN: Format = Format::Text { color: false };
}

/// All that can be said of one solved body. It costs next to nothing until it is asked.
///
/// The crate's front page has an example.
pub struct Report<'a> {
    pub(crate) solution: &'a Solution<'a>,
    pub(crate) problem: &'a Problem,
    pub(crate) front_end: &'a dyn FrontEnd,
    pub(crate) findings: Vec<Finding>,
    pub(crate) disagreements: Vec<RegionError>,
    pub(crate) is_full: bool,
    pub(crate) switches: Switches,
    pub(crate) search_limit: u64,
    pub(crate) memory_budget: usize,
    pub(crate) search_advice: OnceCell<Option<String>>,
}

impl<'a> Report<'a> {
    /// A report of every error in `solution`.
    pub fn new(solution: &'a Solution<'a>, front_end: &'a dyn FrontEnd) -> Self {
        Report {
            solution,
            problem: solution.problem(),
            front_end,
            findings: solution.errors().map(Finding::from).collect(),
            disagreements: Vec::new(),
            is_full: false,
            switches: Switches::default(),
            search_limit: Solver::DEFAULT_SEARCH_LIMIT,
            memory_budget: Solver::DEFAULT_MEMORY_BUDGET,
            search_advice: OnceCell::new(),
        }
    }

    /// Reports `findings` in place of the solution's errors, for a compiler that has judged the body
    /// itself. The `disagreements` are errors of the solver's that the compiler does not have.
    #[must_use]
    pub fn judged(self, findings: Vec<Finding>, disagreements: Vec<RegionError>) -> Self {
        Report { findings, disagreements, ..self }
    }

    /// Sets whether every step of every chain is shown. Otherwise those that tell nothing are left out.
    #[must_use]
    pub fn full(self, is_full: bool) -> Self {
        Report { is_full, ..self }
    }

    /// Sets the options that it may advise. Without this it advises none.
    #[must_use]
    pub fn advising(self, switches: Switches) -> Self {
        Report { switches, ..self }
    }

    /// Sets the limits for solving the body again, which some advice needs. They are those of a [`Solver`].
    #[must_use]
    pub fn limits(self, search_limit: u64, memory_budget: usize) -> Self {
        Report { search_limit, memory_budget, ..self }
    }

    /// The solution that it is about.
    pub fn solution(&self) -> &'a Solution<'a> {
        self.solution
    }

    /// The errors that it reports.
    pub fn findings(&self) -> impl ExactSizeIterator<Item = &Finding> {
        self.findings.iter()
    }

    /// The errors that only the solver finds.
    pub fn disputed(&self) -> impl ExactSizeIterator<Item = RegionError> {
        self.disagreements.iter().copied()
    }

    /// `diagnostic` as text, on the front end's source.
    pub fn render(&self, diagnostic: &Diagnostic, color: bool) -> String {
        diagnostic.render(|name| self.front_end.file(name), color)
    }

    /// Each of the `diagnostics` as text, with an empty line after it.
    pub(crate) fn render_all(&self, diagnostics: &[Diagnostic], color: bool) -> String {
        diagnostics.iter().map(|diagnostic| self.render(diagnostic, color) + "\n").collect()
    }

    pub(crate) fn solver(&self) -> Solver {
        let solver = Solver::new().loans(self.solution.loan_rule()).moves(self.solution.checks_moves());
        solver.search_limit(self.search_limit).memory_budget(self.memory_budget)
    }

    /// Whether its reader wrote a program, and so knows no region or point by name.
    pub(crate) fn is_program(&self) -> bool {
        !self.front_end.is_constraints()
    }
}
