//! All that the solver says of one body, as text for a snapshot.
//!
//! Nothing here asserts. A wrong answer, the checker's refusal and even a panic become lines of the text,
//! so that each of them reaches the reviewer as a diff.

use std::panic::{AssertUnwindSafe, catch_unwind};

use region_infer::{
    Cause, Chain, Claim, LoanRule, MemberPolicy, Reason, RegionError, SearchOutcome, Solution, Solver, certify_with,
};
use region_ir::{Point, PointSet, Problem, Region};

/// One way to solve a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// rustc's rules.
    Default,
    /// With a search for member choices.
    Search,
    /// With the loan rule of Polonius Alpha.
    Alpha,
    /// With uses of moved data as errors.
    Moves,
}

impl Mode {
    /// The default, and each other mode that can change an answer of `problem`.
    pub fn all_for(problem: &Problem) -> Vec<Mode> {
        let mut modes = vec![Mode::Default];
        if problem.members().len() > 0 {
            modes.push(Mode::Search);
        }
        if problem.flow().is_some_and(|flow| flow.loans().len() > 0) {
            modes.push(Mode::Alpha);
        }
        if problem.flow().is_some_and(|flow| flow.move_paths().len() > 0) {
            modes.push(Mode::Moves);
        }
        modes
    }

    fn flag(self) -> &'static str {
        match self {
            Mode::Default => "",
            Mode::Search => "--members=search",
            Mode::Alpha => "--checker=alpha",
            Mode::Moves => "--moves",
        }
    }

    fn policy(self) -> MemberPolicy {
        if self == Mode::Search { MemberPolicy::Search } else { MemberPolicy::Rustc }
    }

    fn solve(self, problem: &Problem) -> Solution<'_> {
        let rule = if self == Mode::Alpha { LoanRule::Alpha } else { LoanRule::Nll };
        let mut solver = Solver::new().members(self.policy()).loans(rule).moves(self == Mode::Moves);
        solver.solve(problem).expect("a case is within the memory budget")
    }

    /// Why the independent checker refuses the solution of `problem`, if it does.
    pub fn flaw(self, problem: &Problem) -> Option<String> {
        self.flaw_of(&self.solve(problem))
    }

    fn flaw_of(self, solution: &Solution<'_>) -> Option<String> {
        let problem = solution.problem();
        certify_with(problem, &Claim::from(solution), self.policy()).err().map(|flaw| flaw.describe(problem))
    }
}

/// The answers under rustc's rules. For each other mode follow the lines that it takes away and adds.
pub fn answers(problem: &Problem) -> String {
    let by_default = lines(problem, Mode::Default);
    let mut text = by_default.clone();
    for mode in Mode::all_for(problem).into_iter().skip(1) {
        let in_mode = lines(problem, mode);
        text.push(format!("with {}:{}", mode.flag(), if in_mode == by_default { " the same" } else { "" }));
        for line in by_default.iter().filter(|line| !in_mode.contains(line)) {
            text.push(format!("  no longer {}", line.trim_start()));
        }
        text.extend(in_mode.into_iter().filter(|line| !by_default.contains(line)));
    }
    text.join("\n")
}

fn lines(problem: &Problem, mode: Mode) -> Vec<String> {
    let solve_and_spell = || {
        let solution = mode.solve(problem);
        let mut lines: Vec<String> = solution.to_string().lines().map(str::to_owned).collect();
        add_rulings(&mut lines, &solution);
        add_loans(&mut lines, &solution);
        add_reasons(&mut lines, &solution);
        lines.push(match mode.flaw_of(&solution) {
            None => "  the checker accepts this".to_owned(),
            Some(flaw) => format!("  THE CHECKER REFUSES THIS: {flaw}"),
        });
        lines
    };
    catch_unwind(AssertUnwindSafe(solve_and_spell)).unwrap_or_else(|_| vec!["  THE SOLVER PANICKED".to_owned()])
}

fn add_rulings(lines: &mut Vec<String>, solution: &Solution<'_>) {
    let problem = solution.problem();
    for (id, member) in problem.members() {
        for ruling in solution.explain_member(id) {
            let (member, choice) = (problem.region_name(member.region), problem.region_name(ruling.choice));
            let chain = ruling.chain.map(|chain| format!(", by {}", spell_chain(problem, &chain)));
            let verdict = ruling.verdict.describe(problem);
            lines.push(format!("  choice {choice} of {member}: {verdict}{}", chain.unwrap_or_default()));
        }
    }
    if solution.search_outcome() != SearchOutcome::NotRun {
        lines.push(format!("  search: {:?}", solution.search_outcome()));
    }
}

fn add_loans(lines: &mut Vec<String>, solution: &Solution<'_>) {
    let problem = solution.problem();
    let Some(flow) = problem.flow() else { return };
    let by_point = solution.by_point();
    let points_where = |holds: &dyn Fn(Point) -> bool| {
        let points: PointSet = problem.points().all().points().filter(|&point| holds(point)).collect();
        let names = points.runs().flat_map(|run| problem.points().spell(run)).map(|name| name.to_string());
        format!("{{{}}}", names.collect::<Vec<_>>().join(", "))
    };
    for (variable, facts) in flow.variables() {
        let by_use = points_where(&|point| by_point.live_by_use(point).contains(&variable));
        let by_drop = points_where(&|point| by_point.live_by_drop(point).contains(&variable));
        lines.push(format!("  var {} is live for a use at {by_use}, for a drop at {by_drop}", facts.name));
    }
    for (loan, facts) in flow.loans() {
        let scope = points_where(&|point| by_point.loans_in_scope(point).contains(&loan));
        let holders = problem.regions().filter(|&region| by_point.loans_held_by(region).contains(&loan));
        lines.push(format!("  loan {} is in scope at {scope}, held by {}", facts.name, names(problem, holders)));
    }
}

/// The chains behind each error and each requirement.
fn add_reasons(lines: &mut Vec<String>, solution: &Solution<'_>) {
    let problem = solution.problem();
    let point_name = |point: Point| problem.points().name(point).to_string();
    for error in solution.errors() {
        let subject = error.describe(problem);
        for chain in solution.explain_error(error) {
            lines.push(format!("  why {subject}: {}", spell_chain(problem, &chain)));
        }
        let cited = solution.cited_by_error(error).count();
        if cited > 0 {
            lines.push(format!("  constraints cited for {subject}: {cited}"));
        }
        match error {
            RegionError::Loan { loan, point } => {
                let release = solution.loan_release(loan, point);
                lines.extend(release.map(|release| format!("  Alpha ends {subject} at {}", point_name(release))));
            }
            RegionError::Move { path, point } => {
                let moved = solution.explain_move(path, point);
                lines.extend(moved.map(|moved| format!("  why {subject}: it is moved at {}", point_name(moved))));
            }
            _ => {}
        }
    }
    for requirement in solution.requirements() {
        if let Some(chain) = solution.explain_requirement(requirement) {
            let (longer, shorter) = requirement.names(problem);
            lines.push(format!("  why it requires {longer}: {shorter}: {}", spell_chain(problem, &chain)));
        }
    }
}

fn names(problem: &Problem, regions: impl Iterator<Item = Region>) -> String {
    regions.map(|region| problem.region_name(region)).collect::<Vec<_>>().join(", ")
}

/// As in `'a > '0 (key) > 'b, which is universal`.
fn spell_chain(problem: &Problem, chain: &Chain) -> String {
    let mut text = problem.region_name(chain.from).into_owned();
    for (step, weight) in chain.steps.iter().zip(chain.weights(problem)) {
        let rule = match step.cause {
            Cause::Outlives(_) => "",
            Cause::Member(_) => ", a choice",
            Cause::Universe => ", by universes",
            _ => ", as 'static does",
        };
        let weight = format!("{weight:?}").to_lowercase();
        text += &format!(" > {} ({weight}{rule})", problem.region_name(step.shorter));
    }
    let point_name = |point: Point| problem.points().name(point).to_string();
    let variable_name = |variable| problem.flow().map_or("", |flow| &flow.variable(variable).name);
    let ending = match chain.reason {
        Reason::Live(point) => format!("live at {}", point_name(point)),
        Reason::Used { variable, at } => format!("in {}, used at {}", variable_name(variable), point_name(at)),
        Reason::Dropped { variable, at } => format!("in {}, dropped at {}", variable_name(variable), point_name(at)),
        Reason::Universal => "universal".to_owned(),
        Reason::Placeholder => "a placeholder".to_owned(),
        Reason::Member => "the member".to_owned(),
        _ => "in a lower universe".to_owned(),
    };
    format!("{text}, which is {ending}")
}
