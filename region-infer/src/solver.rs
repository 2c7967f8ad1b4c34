//! The passes, in order.

use region_ir::Problem;

use crate::findings::outcome::LoanRule;
use crate::groundwork::liveness::Liveness;
use crate::passes::{checks, members};
use crate::solution::decision::{MemberPolicy, SearchOutcome};
use crate::solution::{Solution, Tables};
use crate::storage::budget::OverBudget;

/// Solves one body by rustc's rules.
///
/// It takes the memory that the values need, which a hostile input can make quadratic in its size.
/// Use a [`Solver`] for a budget, and for many bodies.
pub fn solve(problem: &Problem) -> Solution<'_> {
    let solved = Solver::new().memory_budget(usize::MAX).solve(problem);
    // Without a budget this is a failed allocation, and ends as any other would.
    solved.unwrap_or_else(|_| std::alloc::handle_alloc_error(std::alloc::Layout::new::<Tables>()))
}

/// A solver with options, which can reuse its memory.
///
/// ```
/// use region_infer::ir::{BodyKind, ProblemBuilder};
/// use region_infer::{MemberPolicy, Solver};
///
/// let bodies = ["f", "g"].map(|name| ProblemBuilder::new(name, BodyKind::Function).build().unwrap());
/// let mut solver = Solver::new().members(MemberPolicy::Search);
/// for problem in &bodies {
///     let solution = solver.solve(problem)?;
///     assert_eq!(solution.errors().len(), 0);
///     solver.recycle(solution);
/// }
/// # Ok::<(), region_infer::OverBudget>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solver {
    policy: MemberPolicy,
    loan_rule: LoanRule,
    checks_moves: bool,
    search_limit: u64,
    budget: usize,
    spare: Option<Box<Tables>>,
}

impl Default for Solver {
    fn default() -> Self {
        Solver::new()
    }
}

impl Solver {
    /// The steps that a search for member choices may take, unless set otherwise.
    pub const DEFAULT_SEARCH_LIMIT: u64 = 10_000_000;
    /// The memory budget in bytes, unless set otherwise.
    pub const DEFAULT_MEMORY_BUDGET: usize = 1 << 30;

    /// A solver that follows rustc's rules.
    pub fn new() -> Self {
        Solver {
            policy: MemberPolicy::Rustc,
            loan_rule: LoanRule::Nll,
            checks_moves: false,
            search_limit: Self::DEFAULT_SEARCH_LIMIT,
            budget: Self::DEFAULT_MEMORY_BUDGET,
            spare: None,
        }
    }

    /// Sets how member constraints are settled.
    #[must_use]
    pub fn members(self, policy: MemberPolicy) -> Self {
        Solver { policy, ..self }
    }

    /// Sets the rule by which loans are checked.
    #[must_use]
    pub fn loans(self, loan_rule: LoanRule) -> Self {
        Solver { loan_rule, ..self }
    }

    /// The rule by which it checks loans.
    pub fn loan_rule(&self) -> LoanRule {
        self.loan_rule
    }

    /// Sets whether a use of moved data is an error, in a problem that has move paths.
    #[must_use]
    pub fn moves(self, checks_moves: bool) -> Self {
        Solver { checks_moves, ..self }
    }

    /// Whether it looks for uses of moved data.
    pub fn checks_moves(&self) -> bool {
        self.checks_moves
    }

    /// Sets the steps that [`MemberPolicy::Search`] may take for one body. A step compares two
    /// choices, or visits one region or constraint.
    #[must_use]
    pub fn search_limit(self, steps: u64) -> Self {
        Solver { search_limit: steps, ..self }
    }

    /// Sets the bytes for each table that can outgrow the problem: the values, the closure of
    /// `known`, the members' bounds, derived liveness, and the errors.
    ///
    /// It bounds each of these, not their sum. Nor does it bound time, the problem itself, the search of
    /// [`LoanRule::Alpha`] for one loan, or what is computed when a solution is asked a question.
    #[must_use]
    pub fn memory_budget(self, bytes: usize) -> Self {
        Solver { budget: bytes, ..self }
    }

    /// Solves one body.
    ///
    /// # Errors
    /// If that takes more memory than the budget. Region errors are data in the solution.
    pub fn solve<'p>(&mut self, problem: &'p Problem) -> Result<Solution<'p>, OverBudget> {
        let _span = tracing::debug_span!("solve", body = problem.name()).entered();
        let budget = self.budget;
        let mut solution = Solution { problem, tables: self.blank_tables() };
        solution.tables.known.close(problem, budget);

        // Liveness: where each region's variables may still be used or dropped.
        if let Some(flow) = problem.flow() {
            solution.tables.liveness = Some(Liveness::derive(problem, flow, budget)?);
        }
        // SCCs and propagation, in one walk: each region gets the values of all that it must outlive.
        solution.propagate(budget)?;

        // Member constraints: each takes the least choice within its bounds, and the values grow to match.
        let has_members = problem.members().len() > 0;
        if has_members {
            members::choose(&mut solution, budget)?;
            solution.propagate(budget)?;
        }
        checks::run(&mut solution, budget)?;
        if has_members && self.policy == MemberPolicy::Search {
            members::search(&mut solution, self.search_limit, budget)?;
        }
        Ok(solution)
    }

    /// The tables of an earlier solution if there is one, with nothing left in them that a pass could skip.
    #[inline]
    fn blank_tables(&mut self) -> Box<Tables> {
        let mut tables = self.spare.take().unwrap_or_default();
        tables.decisions.clear();
        tables.liveness = None;
        tables.pick_history = None;
        tables.search = SearchOutcome::NotRun;
        tables.loan_rule = self.loan_rule;
        tables.checks_moves = self.checks_moves;
        tables
    }

    /// Takes back the memory of a solution, for the next body.
    #[inline]
    pub fn recycle(&mut self, solution: Solution<'_>) {
        self.spare = Some(solution.tables);
    }
}
