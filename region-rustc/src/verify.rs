//! Our answers against the ones that rustc recorded in its dump.

use std::collections::BTreeSet;
use std::fmt;

use region_infer::graph::{ConstraintGraph, Sccs};
use region_infer::{RegionError, Requirement, Solution, Solver};
use region_ir::formats::dump::{Recorded, RecordedRequirement};
use region_ir::{Element, Outlives, PointSet, Problem, Region, Variance};
use region_report::text::printable_lines;
use region_report::{FrontEnd, Heading, Report};
use serde::Serialize;

use crate::body::Body;
use crate::lower::members::Members;
use crate::pairing::Judged;
use crate::second_opinion;
use crate::toolchain::Class;

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum Difference {
    Value {
        region: String,
        only_ours: Vec<String>,
        only_rustc: Vec<String>,
    },
    /// One side has the two regions in one SCC, and the other does not.
    Scc {
        region: String,
        other: String,
        together_in: Side,
    },
    Requirement {
        longer: String,
        shorter: String,
        only_in: Side,
    },
    /// An error of ours that rustc does not have.
    Error {
        message: String,
    },
    /// A lifetime error of rustc's that we do not have.
    MissedError {
        message: String,
    },
    /// A loan error that follows from rustc's facts, and not from its dump.
    Facts {
        message: String,
    },
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Side {
    Ours,
    Rustc,
}

/// What could not be compared. `Display` says what and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Gap {
    /// The input has no answer of rustc's.
    Everything,
    /// The SCCs.
    Sccs,
    /// The edges that follow from universes.
    Universes,
    /// Which regions are placeholders.
    Placeholders,
    /// A closure's requirements on types.
    TypeRequirements,
    /// The member choices.
    Members,
    /// An error of rustc's that comes from a type test.
    TypeTests,
    /// A lifetime error of rustc's that lies in no body with a dump.
    Undumped,
    /// A loan error of ours under Polonius Alpha that would vanish if some regions were known to be covariant.
    Variances,
}

impl fmt::Display for Gap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Gap::Everything => "anything: notation and facts have no answer of rustc's",
            Gap::Sccs => "the SCCs: no `regioncx.scc.dot` lies beside the dump; add `-Zdump-mir-graphviz`",
            Gap::Universes => {
                "the edges derived from universes: no `regioncx.all.dot` lies beside the dump, so rustc's were kept"
            }
            Gap::Placeholders => {
                "which regions are placeholders: the dump does not mark them, so rustc's values had to tell"
            }
            Gap::TypeRequirements => "requirements on types: rustc does not dump the type tests behind them",
            Gap::TypeTests => "an error on a type, such as E0310: rustc does not dump the type tests",
            Gap::Undumped => "a lifetime error of rustc's: it lies in no body that rustc has dumped",
            Gap::Variances => "a loan error of ours: it rests on a variance that the code does not tell",
            Gap::Members => {
                "the member choices: the dump does not tell the members or what they may equal, so rustc's were kept"
            }
        })
    }
}

const NO_OUTCOMES: &str = "it returns an opaque type, and its dump has no member's choice; \
    rustc 1.88 and older omit member constraints and their outcome";

/// What a user can do about a disagreement with rustc.
#[doc(hidden)]
pub const HOW_TO_REPORT: &str =
    "please report it, with what `regions reduce INPUT --fn NAME` prints and `rustc --version`";

/// How one body's solution differs from rustc's. Serialised, it is a line of `regions verify --format json`;
/// it displays as that command's text, which is empty if they agree.
#[derive(Debug, Serialize)]
pub struct Comparison {
    #[serde(flatten)]
    heading: Heading,
    compared: usize,
    /// How many member choices were compared.
    #[serde(skip_serializing_if = "is_zero")]
    members: usize,
    differences: Vec<Difference>,
    not_compared: Vec<Gap>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<&'static str>,
    /// How our loans compare with those of rustc's facts, if it wrote any.
    #[serde(skip_serializing_if = "Option::is_none")]
    loans: Option<second_opinion::Tally>,
    #[serde(skip)]
    subject: String,
}

fn is_zero(number: &usize) -> bool {
    *number == 0
}

impl Comparison {
    /// The comparison of a body for which rustc has recorded nothing.
    pub fn impossible(report: &Report<'_>) -> Self {
        let (differences, subject) = Default::default();
        Comparison {
            heading: report.heading(),
            compared: 0,
            members: 0,
            differences,
            not_compared: vec![Gap::Everything],
            note: None,
            loans: None,
            subject,
        }
    }

    pub(crate) fn new(judged: &Judged<'_>, report: &Report<'_>) -> Self {
        let body = judged.body;
        let mut comparison = Comparison::impossible(report);
        if body.context.compilation().is_some() {
            comparison.not_compared.clear();
            comparison.compare_errors(judged, report);
            if let Some((tally, errors)) = second_opinion::of(judged) {
                comparison.loans = Some(tally);
                comparison.differences.extend(errors.into_iter().map(|message| Difference::Facts { message }));
            }
        }
        if let Some(recorded) = &body.lowered.recorded {
            comparison.not_compared.retain(|&gap| gap != Gap::Everything);
            comparison.compare_answers(body, recorded, report);
        }
        comparison.not_compared.sort_unstable();
        comparison.not_compared.dedup();
        if !comparison.agrees() {
            comparison.note = body.lowered.lacks_member_outcomes().then_some(NO_OUTCOMES);
            comparison.subject = format!("`{}` in {}", body.names().written, body.source());
        }
        comparison
    }

    /// Each error that only one side has is a difference, unless the dump lacks what it takes to find it.
    fn compare_errors(&mut self, judged: &Judged<'_>, report: &Report<'_>) {
        let body = judged.body;
        let certain = errors_whatever_the_variances(judged);
        for &error in &judged.disagreements {
            if certain.as_ref().is_some_and(|certain| !certain.contains(&error)) {
                self.not_compared.push(Gap::Variances);
            } else {
                self.differences.push(Difference::Error { message: report.title(error) });
            }
        }
        for error in &judged.unpaired {
            match error.class() {
                Class::Other => {}
                Class::TypeTest => self.not_compared.push(Gap::TypeTests),
                _ if !body.is_dumped() => self.not_compared.push(Gap::Undumped),
                Class::Member if matches!(body.lowered.members, Members::Unknown) => {
                    self.not_compared.push(Gap::Members)
                }
                _ => {
                    let place = error.primary().pop().map(|place| format!(", on line {}", place.line));
                    let message = format!("{}{}", error.diagnostic.message, place.unwrap_or_default());
                    self.differences.push(Difference::MissedError { message });
                }
            }
        }
    }

    fn compare_answers(&mut self, body: &Body<'_>, recorded: &Recorded, report: &Report<'_>) {
        self.compared = body.lowered.problem.region_count();
        let differences = match &body.lowered.members {
            Members::Unchosen(without_members) => differences(&region_infer::solve(without_members), recorded),
            _ => differences(report.solution(), recorded),
        };
        if matches!(body.lowered.members, Members::Recovered) {
            // A choice makes the member equal to it, so other choices would show as other values.
            self.members = body.lowered.problem.members().len();
        }
        self.differences.extend(differences);
        let gaps = [
            (Gap::Sccs, recorded.scc(Region::STATIC).is_none()),
            (Gap::Universes, !recorded.knows_universes()),
            (Gap::Placeholders, recorded.inferred_placeholders()),
            (
                Gap::TypeRequirements,
                recorded.requirements().any(|requirement| !matches!(requirement, RecordedRequirement::Region(_))),
            ),
            (Gap::Members, matches!(body.lowered.members, Members::Unknown)),
        ];
        self.not_compared.extend(gaps.into_iter().filter(|&(_, applies)| applies).map(|(gap, _)| gap));
    }

    /// How many regions were compared.
    pub fn region_count(&self) -> usize {
        self.compared
    }

    /// Whether no difference was found.
    pub fn agrees(&self) -> bool {
        self.differences.is_empty()
    }

    /// What could not be compared.
    pub fn gaps(&self) -> impl Iterator<Item = Gap> + '_ {
        self.not_compared.iter().copied()
    }
}

/// The errors that stay even if each variance that is not known is the most lenient; `None` if all are known.
fn errors_whatever_the_variances(judged: &Judged<'_>) -> Option<Vec<RegionError>> {
    let body = judged.body;
    if judged.disagreements.is_empty() || body.guessed_variances().is_empty() {
        return None;
    }
    let lenient = body.lowered.variances().stated_in(&body.lowered.problem, Variance::Covariant).build().ok()?;
    let solution = Solver::new().loans(judged.solution.loan_rule()).solve(&lenient).ok()?;
    Some(solution.errors().collect())
}

fn differences(solution: &Solution<'_>, recorded: &Recorded) -> Vec<Difference> {
    let mut differences: Vec<_> =
        solution.problem().regions().filter_map(|region| compare_value(solution, recorded, region)).collect();
    differences.extend(compare_sccs(solution, recorded));
    differences.extend(compare_requirements(solution, recorded));
    differences
}

/// A value in a form that both sides have.
struct Elements {
    points: PointSet,
    others: BTreeSet<Element>,
}

impl Elements {
    fn new(points: PointSet, ends: impl Iterator<Item = Region>, placeholders: impl Iterator<Item = Region>) -> Self {
        Elements { points, others: ends.map(Element::End).chain(placeholders.map(Element::Placeholder)).collect() }
    }

    fn names_without(&self, other: &Elements, problem: &Problem) -> Vec<String> {
        let points = self.points.difference(&other.points);
        let runs = points.runs().flat_map(|run| problem.points().spell(run)).map(|name| name.to_string());
        runs.chain(self.others.difference(&other.others).map(|&element| problem.element_name(element))).collect()
    }
}

fn compare_value(solution: &Solution<'_>, recorded: &Recorded, region: Region) -> Option<Difference> {
    let (problem, ours, theirs) = (solution.problem(), solution.value(region), recorded.value(region));
    let (their_ends, their_placeholders) = (theirs.ends.iter().copied(), theirs.placeholders.iter().copied());
    if ours.runs().eq(theirs.points.runs())
        && ours.ends().eq(their_ends.clone())
        && ours.placeholders().eq(their_placeholders.clone())
    {
        return None;
    }
    let ours = Elements::new(ours.runs().collect(), ours.ends(), ours.placeholders());
    let theirs = Elements::new(theirs.points.clone(), their_ends, their_placeholders);
    Some(Difference::Value {
        region: problem.region_name(region).into_owned(),
        only_ours: ours.names_without(&theirs, problem),
        only_rustc: theirs.names_without(&ours, problem),
    })
}

/// The two partitions are equal if each region's SCC has the same first region in both.
fn compare_sccs(solution: &Solution<'_>, recorded: &Recorded) -> Vec<Difference> {
    let problem = solution.problem();
    let name = |region| problem.region_name(region).into_owned();
    let mut our_firsts = vec![None; problem.region_count()];
    let mut their_firsts = vec![None; problem.region_count()];
    let mut differences = Vec::new();
    for region in problem.regions() {
        let Some(their_first) = recorded.scc(region).and_then(|scc| their_firsts.get_mut(scc.index())) else { break };
        let theirs = *their_first.get_or_insert(region);
        let ours = *our_firsts[solution.scc(region).index()].get_or_insert(region);
        if ours != theirs {
            let (other, together_in) = if ours < theirs { (ours, Side::Ours) } else { (theirs, Side::Rustc) };
            differences.push(Difference::Scc { region: name(region), other: name(other), together_in });
        }
    }
    differences
}

/// Of regions that are known to be equal, either side may name any. So the first stands for all.
fn compare_requirements(solution: &Solution<'_>, recorded: &Recorded) -> Vec<Difference> {
    if solution.requirements().len() == 0 && recorded.requirements().next().is_none() {
        return Vec::new();
    }
    let problem = solution.problem();
    let mut known = ConstraintGraph::default();
    known.reset(problem.region_count(), problem.known());
    let equal = Sccs::new(known);
    let first_equal = |region: Region| equal.regions(equal.scc(region)).min().unwrap_or(region);
    let up_to_equality =
        |outlives: Outlives| Outlives { longer: first_equal(outlives.longer), shorter: first_equal(outlives.shorter) };
    let mut ours: BTreeSet<Outlives> = BTreeSet::new();
    for requirement in solution.requirements() {
        if let Requirement::Region(outlives) = requirement {
            ours.insert(up_to_equality(outlives));
        }
    }
    let mut theirs = BTreeSet::new();
    for requirement in recorded.requirements() {
        if let RecordedRequirement::Region(outlives) = requirement {
            theirs.insert(up_to_equality(*outlives));
        }
    }
    let name = |region| solution.problem().region_name(region).into_owned();
    let difference = |outlives: &Outlives| {
        let only_in = if ours.contains(outlives) { Side::Ours } else { Side::Rustc };
        Difference::Requirement { longer: name(outlives.longer), shorter: name(outlives.shorter), only_in }
    };
    ours.symmetric_difference(&theirs).map(difference).collect()
}

impl fmt::Display for Comparison {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.agrees() {
            return Ok(());
        }
        let who = |side: &Side| if matches!(side, Side::Ours) { "we" } else { "rustc" };
        let mut lines = vec![format!("{} differs", self.subject)];
        for difference in &self.differences {
            match difference {
                Difference::Value { region, only_ours, only_rustc } => {
                    for (side, elements) in [("we have", only_ours), ("rustc has", only_rustc)] {
                        if !elements.is_empty() {
                            lines.push(format!("  {region}: only {side} {{{}}}", elements.join(", ")));
                        }
                    }
                }
                Difference::Scc { region, other, together_in } => {
                    lines.push(format!("  {region}: only {} put it in one SCC with {other}", who(together_in)))
                }
                Difference::Requirement { longer, shorter, only_in } => {
                    lines.push(format!("  only {} required {longer}: {shorter}", who(only_in)))
                }
                Difference::Error { message } => lines.push(format!("  only we find: {message}")),
                Difference::Facts { message } => lines.push(format!("  only by rustc's facts: {message}")),
                Difference::MissedError { message } => lines.push(format!("  only rustc finds: {message}")),
            }
        }
        lines.extend(self.note.map(|note| format!("  note: {note}")));
        formatter.write_str(&printable_lines(lines))
    }
}
