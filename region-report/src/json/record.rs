//! The JSON of `regions solve` and `regions check`: one record for each body.

use region_infer::{Chain, Reason, RegionError, SearchOutcome, Solution};
use region_ir::Region;
use serde::{Deserialize, Serialize};

use super::cause::{CauseRecord, FixRecord};
use crate::finding::Finding;
use crate::front_end::Unplaced;
use crate::report::Report;
use crate::source::Place;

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

impl Report<'_> {
    /// What each line of JSON about this body starts with.
    pub fn heading(&self) -> Heading {
        Heading { version: VERSION, body: self.problem.name().to_owned(), source: self.front_end.source() }
    }

    /// The values, choices, requirements and errors.
    pub fn record(&self) -> Record {
        let regions = self.problem.regions().map(|region| self.region_record(region)).collect();
        Record { regions: Some(regions), ..self.record_without_values() }
    }

    /// The choices, requirements and errors: a line of `regions check --format json`.
    pub fn record_without_values(&self) -> Record {
        let mut choices = Vec::new();
        for (id, member) in self.problem.members() {
            if let Some(choice) = self.solution.decision(id).choice() {
                choices
                    .push(ChoiceRecord { member: self.region_name(member.region), choice: self.region_name(choice) });
            }
        }
        let requirements = self.solution.requirements().map(|requirement| {
            let (longer, shorter) = requirement.names(self.problem);
            RequirementRecord { longer, shorter }
        });
        Record {
            heading: self.heading(),
            regions: None,
            choices,
            requirements: requirements.collect(),
            errors: self.findings.iter().map(|finding| self.error_record(finding)).collect(),
            disagreements: self.disagreements.iter().map(|&error| self.error_record(&error.into())).collect(),
            search: match self.solution.search_outcome() {
                SearchOutcome::Found => Some(Search::Found),
                SearchOutcome::NoSolution => Some(Search::NoSolution),
                SearchOutcome::LimitReached => Some(Search::LimitReached),
                _ => None,
            },
        }
    }

    pub(crate) fn region_record(&self, region: Region) -> RegionRecord {
        let value = self.solution.value(region);
        RegionRecord {
            name: self.region_name(region),
            label: self.problem.label(region).map(str::to_owned),
            scc: self.solution.scc(region).index(),
            points: self.run_names(value.runs()),
            ends: value.ends().map(|end| self.region_name(end)).collect(),
            placeholders: value.placeholders().map(|placeholder| self.region_name(placeholder)).collect(),
        }
    }

    pub(super) fn error_record(&self, finding: &Finding) -> ErrorRecord {
        // Without a compiler's diagnostic, only the chain tells where an error of a program points.
        let needs_chain = finding.original.is_none() && self.is_program();
        let diagnostic = if needs_chain { self.diagnostic(finding) } else { self.unexplained(finding) };
        ErrorRecord {
            kind: finding.error.map_or(ErrorKind::Compiler, |error| self.error_kind(finding, error)),
            span: diagnostic.place().cloned(),
            message: diagnostic.title,
            code: diagnostic.code,
            help: finding.error.and_then(|error| self.search_advice_for(error)),
            cause: finding.explanation.as_ref().and_then(CauseRecord::new),
            fixes: finding.explanation.iter().flat_map(|explanation| &explanation.fixes).map(FixRecord::new).collect(),
            rendered: finding.original.as_ref().map(|original| original.rendered.clone()),
        }
    }

    fn error_kind(&self, finding: &Finding, error: RegionError) -> ErrorKind {
        let name = |region| self.region_name(region);
        match error {
            RegionError::Universal { longer, shorter } => {
                ErrorKind::Universal { longer: name(longer), shorter: name(shorter) }
            }
            RegionError::Placeholder { placeholder, element } => {
                ErrorKind::Placeholder { placeholder: name(placeholder), element: self.problem.element_name(element) }
            }
            RegionError::Member(id) => {
                let member = self.problem.member(id);
                let choices = member.choices.iter().copied().map(name).collect();
                ErrorKind::Member { member: name(member.region), choices }
            }
            RegionError::TypeTest(id) => {
                let test = self.problem.type_test(id);
                ErrorKind::TypeTest { r#type: test.subject.clone(), region: name(test.region) }
            }
            RegionError::Loan { loan, point } => {
                let facts = self.loan_facts(loan);
                let chain = self.loan_chain_of(finding, loan, point);
                ErrorKind::Loan(Box::new(LoanRecord {
                    loan: facts.name.clone(),
                    region: name(facts.region),
                    issued: self.point_name(facts.issued),
                    point: self.point_name(point),
                    kept_alive: chain.map(|chain| self.kept_alive(&chain)).unwrap_or_default(),
                    borrow_span: self.place_of(facts.issued),
                    conflict_span: self.place_of(point),
                    released_at: self.release(finding, loan, point).map(|release| self.point_name(release)),
                }))
            }
            RegionError::Move { path, point } => ErrorKind::Move {
                path: self.move_path_facts(path).name.clone(),
                point: self.point_name(point),
                moved_at: self.solution.explain_move(path, point).map(|moved| self.point_name(moved)),
            },
            _ => ErrorKind::Unknown,
        }
    }

    pub(super) fn kept_alive(&self, chain: &Chain) -> KeptAlive {
        let mut record = KeptAlive::default();
        match chain.reason {
            Reason::Used { at, .. } => record.used_at = Some(self.point_name(at)),
            Reason::Dropped { at, .. } => record.dropped_at = Some(self.point_name(at)),
            Reason::Universal => record.universal = Some(self.region_name(chain.to)),
            Reason::Live(_) => record.live = Some(self.region_name(chain.to)),
            _ => {}
        }
        if let Reason::Used { variable, at } | Reason::Dropped { variable, at } = chain.reason {
            record.variable = self.problem.flow().map(|flow| flow.variable(variable).name.clone());
            record.use_span = self.place_of(at);
        }
        record
    }
}
