//! The JSON of `regions solve` and `regions check`: one record for each body.

use region_infer::{Chain, Reason, RegionError, SearchOutcome, Solution};
use region_ir::Region;
use serde::{Deserialize, Serialize};

use super::cause::{CauseRecord, FixRecord};
use crate::finding::Finding;
use crate::front_end::Unplaced;
use crate::report::Report;
use crate::source::Place;
use crate::wording::errors;
use crate::wording::loans;
use crate::wording::moves;
use crate::wording::names;

const VERSION: u32 = 1;

/// What every line of JSON starts with: the format's version, the body's name and its input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Heading {
    pub(crate) version: u32,
    pub(crate) body: String,
    #[serde(default)]
    pub(crate) source: String,
}

/// A solution as owned data, which can be compared, saved and read back. Serialised, it is a line of
/// `regions solve --format json`.
///
/// ```
/// use region_report::Record;
///
/// let bodies = region_ir::formats::notation::read("universal 'a\n'a: '0").unwrap();
/// let record = Record::new(&region_infer::solve(bodies[0].problem()));
/// let saved = serde_json::to_string(&record).unwrap();
/// assert_eq!(Record::read_saved(&saved).unwrap(), [record]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    #[serde(flatten)]
    pub(crate) heading: Heading,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) regions: Option<Vec<RegionRecord>>,
    pub(crate) choices: Vec<ChoiceRecord>,
    pub(crate) requirements: Vec<RequirementRecord>,
    pub(crate) errors: Vec<ErrorRecord>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    disagreements: Vec<ErrorRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    search: Option<Search>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct RegionRecord {
    pub(crate) name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) label: Option<String>,
    scc: usize,
    pub(crate) points: Vec<String>,
    pub(crate) ends: Vec<String>,
    pub(crate) placeholders: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct ChoiceRecord {
    pub(crate) member: String,
    pub(crate) choice: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct RequirementRecord {
    pub(crate) longer: String,
    pub(crate) shorter: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Search {
    Found,
    NoSolution,
    LimitReached,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct ErrorRecord {
    #[serde(flatten)]
    pub(crate) kind: ErrorKind,
    #[serde(default)]
    pub(crate) message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    code: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    span: Option<Place>,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rendered: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<CauseRecord>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    fixes: Vec<FixRecord>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum ErrorKind {
    Universal {
        longer: String,
        shorter: String,
    },
    Placeholder {
        placeholder: String,
        element: String,
    },
    Member {
        member: String,
        choices: Vec<String>,
    },
    TypeTest {
        r#type: String,
        region: String,
    },
    Loan(Box<LoanRecord>),
    Move {
        path: String,
        point: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        moved_at: Option<String>,
    },
    /// Only the compiler found it.
    #[serde(rename = "rustc")]
    Compiler,
    /// From a later version.
    #[serde(other)]
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct LoanRecord {
    pub(crate) loan: String,
    region: String,
    issued: String,
    pub(crate) point: String,
    #[serde(flatten)]
    kept_alive: KeptAlive,
    #[serde(skip_serializing_if = "Option::is_none")]
    borrow_span: Option<Place>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict_span: Option<Place>,
    /// Where Polonius Alpha lets go of the loan, if it clears this error.
    #[serde(skip_serializing_if = "Option::is_none")]
    released_at: Option<String>,
}

/// What keeps a region alive: a variable's later use or drop, a universal region, or stated liveness.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct KeptAlive {
    #[serde(skip_serializing_if = "Option::is_none")]
    variable: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    used_at: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dropped_at: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    use_span: Option<Place>,
    #[serde(skip_serializing_if = "Option::is_none")]
    universal: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    live: Option<String>,
}

/// Why saved JSON could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SavedError {
    /// It is not a series of records.
    #[error("{0}")]
    Malformed(String),
    /// It has this version of the format, which is a later one.
    #[error("its format version is {0}, and this program reads version {VERSION}")]
    Version(u32),
}

impl Record {
    /// The record of a solution that has no source text. [`Report::record`] adds a front end's words and spans.
    pub fn new(solution: &Solution<'_>) -> Self {
        Report::new(solution, &Unplaced::default()).record()
    }

    /// The name of its body.
    pub fn body(&self) -> &str {
        &self.heading.body
    }

    /// Reads the records of an earlier run, a line each or pretty-printed.
    ///
    /// # Errors
    /// If `json` is anything else.
    pub fn read_saved(json: &str) -> Result<Vec<Record>, SavedError> {
        let mut records = Vec::new();
        for record in serde_json::Deserializer::from_str(json).into_iter::<Record>() {
            let record = record.map_err(|error| SavedError::Malformed(error.to_string()))?;
            if record.heading.version != VERSION {
                return Err(SavedError::Version(record.heading.version));
            }
            records.push(record);
        }
        Ok(records)
    }
}

pub(crate) fn heading(report: &Report<'_>) -> Heading {
    Heading { version: VERSION, body: report.problem.name().to_owned(), source: report.front_end.source() }
}

pub(crate) fn record(report: &Report<'_>) -> Record {
    let regions = report.problem.regions().map(|region| region_record(report, region)).collect();
    Record { regions: Some(regions), ..report.record_without_values() }
}

pub(crate) fn record_without_values(report: &Report<'_>) -> Record {
    let mut choices = Vec::new();
    for (id, member) in report.problem.members() {
        if let Some(choice) = report.solution.decision(id).choice() {
            choices.push(ChoiceRecord {
                member: names::region_name(report, member.region),
                choice: names::region_name(report, choice),
            });
        }
    }
    let requirements = report.solution.requirements().map(|requirement| {
        let (longer, shorter) = requirement.names(report.problem);
        RequirementRecord { longer, shorter }
    });
    Record {
        heading: heading(report),
        regions: None,
        choices,
        requirements: requirements.collect(),
        errors: report.findings.iter().map(|finding| error_record(report, finding)).collect(),
        disagreements: report.disagreements.iter().map(|&error| error_record(report, &error.into())).collect(),
        search: match report.solution.search_outcome() {
            SearchOutcome::Found => Some(Search::Found),
            SearchOutcome::NoSolution => Some(Search::NoSolution),
            SearchOutcome::LimitReached => Some(Search::LimitReached),
            _ => None,
        },
    }
}

pub(crate) fn region_record(report: &Report<'_>, region: Region) -> RegionRecord {
    let value = report.solution.value(region);
    RegionRecord {
        name: names::region_name(report, region),
        label: report.problem.label(region).map(str::to_owned),
        scc: report.solution.scc(region).index(),
        points: names::run_names(report, value.runs()),
        ends: value.ends().map(|end| names::region_name(report, end)).collect(),
        placeholders: value.placeholders().map(|placeholder| names::region_name(report, placeholder)).collect(),
    }
}

pub(super) fn error_record(report: &Report<'_>, finding: &Finding) -> ErrorRecord {
    // Without a compiler's diagnostic, only the chain tells where an error of a program points.
    let needs_chain = finding.original.is_none() && report.is_program();
    let diagnostic =
        if needs_chain { errors::diagnostic(report, finding) } else { errors::unexplained(report, finding) };
    ErrorRecord {
        kind: finding.error.map_or(ErrorKind::Compiler, |error| error_kind(report, finding, error)),
        span: diagnostic.place().cloned(),
        message: diagnostic.title,
        code: diagnostic.code,
        help: finding.error.and_then(|error| errors::search_advice_for(report, error)),
        cause: finding.explanation.as_ref().and_then(CauseRecord::new),
        fixes: finding.explanation.iter().flat_map(|explanation| &explanation.fixes).map(FixRecord::new).collect(),
        rendered: finding.original.as_ref().map(|original| original.rendered.clone()),
    }
}

fn error_kind(report: &Report<'_>, finding: &Finding, error: RegionError) -> ErrorKind {
    let name = |region| names::region_name(report, region);
    match error {
        RegionError::Universal { longer, shorter } => {
            ErrorKind::Universal { longer: name(longer), shorter: name(shorter) }
        }
        RegionError::Placeholder { placeholder, element } => {
            ErrorKind::Placeholder { placeholder: name(placeholder), element: report.problem.element_name(element) }
        }
        RegionError::Member(id) => {
            let member = report.problem.member(id);
            let choices = member.choices.iter().copied().map(name).collect();
            ErrorKind::Member { member: name(member.region), choices }
        }
        RegionError::TypeTest(id) => {
            let test = report.problem.type_test(id);
            ErrorKind::TypeTest { r#type: test.subject.clone(), region: name(test.region) }
        }
        RegionError::Loan { loan, point } => {
            let facts = loans::loan_facts(report, loan);
            let chain = loans::loan_chain_of(report, finding, loan, point);
            ErrorKind::Loan(Box::new(LoanRecord {
                loan: facts.name.clone(),
                region: name(facts.region),
                issued: names::point_name(report, facts.issued),
                point: names::point_name(report, point),
                kept_alive: chain.map(|chain| kept_alive(report, &chain)).unwrap_or_default(),
                borrow_span: names::place_of(report, facts.issued),
                conflict_span: names::place_of(report, point),
                released_at: loans::release(report, finding, loan, point)
                    .map(|release| names::point_name(report, release)),
            }))
        }
        RegionError::Move { path, point } => ErrorKind::Move {
            path: moves::move_path_facts(report, path).name.clone(),
            point: names::point_name(report, point),
            moved_at: report.solution.explain_move(path, point).map(|moved| names::point_name(report, moved)),
        },
        _ => ErrorKind::Unknown,
    }
}

pub(super) fn kept_alive(report: &Report<'_>, chain: &Chain) -> KeptAlive {
    let mut record = KeptAlive::default();
    match chain.reason {
        Reason::Used { at, .. } => record.used_at = Some(names::point_name(report, at)),
        Reason::Dropped { at, .. } => record.dropped_at = Some(names::point_name(report, at)),
        Reason::Universal => record.universal = Some(names::region_name(report, chain.to)),
        Reason::Live(_) => record.live = Some(names::region_name(report, chain.to)),
        _ => {}
    }
    if let Reason::Used { variable, at } | Reason::Dropped { variable, at } = chain.reason {
        record.variable = report.problem.flow().map(|flow| flow.variable(variable).name.clone());
        record.use_span = names::place_of(report, at);
    }
    record
}
