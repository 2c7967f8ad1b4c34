//! The plain text form of a solution, for snapshots.
//!
//! It has no SCC numbers and no paths, so it changes only when an answer does.

use std::fmt;

use region_ir::{BodyKind, Problem, Region, printable};

use crate::findings::outcome::RegionError;
use crate::solution::Solution;
use crate::solution::decision::Verdict;

/// The lines of [`Solution::answers`], and then one line for each error.
///
/// ```
/// use region_infer::ir::{BodyKind, ProblemBuilder};
///
/// let mut body = ProblemBuilder::new("pick", BodyKind::Function);
/// let (a, b) = (body.universal("'a"), body.universal("'b"));
/// body.outlives(a, b);
/// let problem = body.build()?;
///
/// let expected = "\
/// fn pick
///   'static = {end('static), end('a), end('b)}
///   'a = {end('a), end('b)}
///   'b = {end('b)}
///   error universal 'a: 'b
/// ";
/// assert_eq!(region_infer::solve(&problem).to_string(), expected);
/// # Ok::<(), region_infer::ir::BuildError>(())
/// ```
impl fmt::Display for Solution<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.answers())?;
        for error in self.errors() {
            write_line(formatter, &format!("  error {}", error.describe(self.problem())))?;
        }
        Ok(())
    }
}

/// The same as `Display`. The solver's tables would tell a reader nothing, and some fill on demand.
impl fmt::Debug for Solution<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl Solution<'_> {
    /// The body's name, each region's value, the regions that share an SCC, the member choices and
    /// the requirements, a line each. It is for callers that word the errors themselves.
    pub fn answers(&self) -> impl fmt::Display + '_ {
        Answers(self)
    }
}

struct Answers<'a>(&'a Solution<'a>);

impl fmt::Display for Answers<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let solution = self.0;
        let problem = solution.problem();
        let keyword = if problem.body_kind() == BodyKind::Closure { "closure" } else { "fn" };
        write_line(formatter, &format!("{keyword} {}", problem.name()))?;

        for region in problem.regions() {
            let elements: Vec<String> = solution.value(region).spell().collect();
            write_line(formatter, &format!("  {} = {{{}}}", problem.labelled_name(region), elements.join(", ")))?;
        }
        for region in problem.regions() {
            let scc = solution.sccs().regions(solution.scc(region));
            let is_first_of_several = scc.len() > 1 && scc.clone().next() == Some(region);
            if is_first_of_several {
                write_line(formatter, &format!("  scc {{{}}}", list(problem, scc)))?;
            }
        }
        for (id, member) in problem.members() {
            if let Some(choice) = solution.decision(id).choice() {
                let (member, choice) = (problem.region_name(member.region), problem.region_name(choice));
                write_line(formatter, &format!("  member {member} takes {choice}"))?;
            }
        }
        for requirement in solution.requirements() {
            let (longer, shorter) = requirement.names(problem);
            write_line(formatter, &format!("  requires {longer}: {shorter}"))?;
        }
        Ok(())
    }
}

fn write_line(formatter: &mut fmt::Formatter<'_>, line: &str) -> fmt::Result {
    writeln!(formatter, "{}", printable(line))
}

fn list(problem: &Problem, regions: impl Iterator<Item = Region>) -> String {
    regions.map(|region| problem.region_name(region)).collect::<Vec<_>>().join(", ")
}

impl RegionError {
    /// Its kind and its parts, by the names that they have in `problem`: `loan x at Write`.
    pub fn describe(self, problem: &Problem) -> String {
        let name = |region| problem.region_name(region);
        match self {
            RegionError::Universal { longer, shorter } => format!("universal {}: {}", name(longer), name(shorter)),
            RegionError::Placeholder { placeholder, element } => {
                format!("placeholder {} holds {}", name(placeholder), problem.element_name(element))
            }
            RegionError::Member(id) => {
                let member = problem.member(id);
                format!("member {} of [{}]", name(member.region), list(problem, member.choices.iter().copied()))
            }
            RegionError::TypeTest(id) => {
                let test = problem.type_test(id);
                format!("type-test {}: {}", test.subject, name(test.region))
            }
            RegionError::Move { path, point } => {
                let flow = problem.flow().expect("a body with a move path has control flow");
                format!("move {} at {}", flow.move_path(path).name, problem.points().name(point))
            }
            RegionError::Loan { loan, point } => {
                let flow = problem.flow().expect("a body with a loan has control flow");
                format!("loan {} at {}", flow.loan(loan).name, problem.points().name(point))
            }
        }
    }
}

impl Verdict {
    /// A few words, with the name that its region has in `problem`: `against the lower bound 'a`.
    pub fn describe(self, problem: &Problem) -> String {
        let name = |region| problem.region_name(region);
        match self {
            Verdict::Picked => "picked".to_owned(),
            Verdict::Outgrown(end) => format!("picked, then outgrown by {}", name(end)),
            Verdict::NotUniversal => "equal to no universal region".to_owned(),
            Verdict::ReachesPlaceholder(placeholder) => format!("not tried, for the placeholder {}", name(placeholder)),
            Verdict::LowerBound(end) => format!("against the lower bound {}", name(end)),
            Verdict::UpperBound(bound) => format!("against the upper bound {}", name(bound)),
            Verdict::Incomparable(rival) => format!("incomparable with {}", name(rival)),
            Verdict::PassedOver(taken) => format!("passed over for {}", name(taken)),
        }
    }
}
