//! The JSON of `solve` and `check`: one record for each body. Fields may be added, never changed.

use region_infer::{Reason, RegionError, SearchOutcome};
use region_ir::Region;
use serde::{Deserialize, Serialize};

use crate::failure::{Failure, Outcome};
use crate::findings::Finding;
use crate::source::{Place, SourceFile};
use crate::words::{Scene, values};

pub const VERSION: u32 = 1;

/// What every line of JSON starts with.
#[derive(Clone, Serialize, Deserialize)]
pub struct Heading {
    pub version: u32,
    pub body: String,
    #[serde(default)]
    pub source: String,
}

impl Heading {
    pub fn new(scene: &Scene<'_>) -> Self {
        Heading { version: VERSION, body: scene.problem.name().to_owned(), source: scene.body.source() }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Record {
    #[serde(flatten)]
    pub heading: Heading,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub regions: Option<Vec<RegionRecord>>,
    pub choices: Vec<Choice>,
    pub requirements: Vec<Pair>,
    pub errors: Vec<ErrorRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub search: Option<Search>,
}

#[derive(Serialize, Deserialize)]
pub struct RegionRecord {
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    pub scc: usize,
    pub points: Vec<String>,
    pub ends: Vec<String>,
    pub placeholders: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Choice {
    pub member: String,
    pub choice: String,
}

#[derive(Serialize, Deserialize)]
pub struct Pair {
    pub longer: String,
    pub shorter: String,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Search {
    Found,
    NoSolution,
    LimitReached,
}

#[derive(Serialize, Deserialize)]
pub struct ErrorRecord {
    #[serde(flatten)]
    pub kind: ErrorKind,
    #[serde(default)]
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Place>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum ErrorKind {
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
    Rustc {
        rendered: String,
    },
    /// From a later version.
    #[serde(other)]
    Unknown,
}

#[derive(Serialize, Deserialize)]
pub struct LoanRecord {
    pub loan: String,
    pub region: String,
    pub issued: String,
    pub point: String,
    #[serde(flatten)]
    pub keeper: Keeper,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub borrow_span: Option<Place>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conflict_span: Option<Place>,
}

/// What keeps a loan alive: a variable's later use or drop, a universal region, or stated liveness.
#[derive(Default, Serialize, Deserialize)]
pub struct Keeper {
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

impl Keeper {
    pub fn new(scene: &Scene<'_>, chain: &region_infer::Chain) -> Self {
        let region = Some(scene.problem.region_name(chain.to).into_owned());
        let later = |variable, at| Keeper {
            variable: scene.problem.flow().map(|it| it.variable(variable).name.clone()),
            use_span: scene.place_of(at),
            ..Keeper::default()
        };
        match chain.reason {
            Reason::Used { variable, at } => Keeper { used_at: Some(scene.point_name(at)), ..later(variable, at) },
            Reason::Dropped { variable, at } => {
                Keeper { dropped_at: Some(scene.point_name(at)), ..later(variable, at) }
            }
            Reason::Universal => Keeper { universal: region, ..Keeper::default() },
            Reason::Live(_) => Keeper { live: region, ..Keeper::default() },
            _ => Keeper::default(),
        }
    }
}

impl RegionRecord {
    pub fn new(scene: &Scene<'_>, region: Region) -> Self {
        let (problem, value) = (scene.problem, scene.solution.value(region));
        let name = |region| problem.region_name(region).into_owned();
        RegionRecord {
            name: name(region),
            label: problem.label(region).map(str::to_owned),
            scc: scene.solution.scc(region).index(),
            points: values::points(problem, value.points()).collect(),
            ends: value.ends().map(name).collect(),
            placeholders: value.placeholders().map(name).collect(),
        }
    }
}

impl Record {
    pub fn new(scene: &Scene<'_>, with_regions: bool) -> Self {
        Record {
            regions: with_regions.then(|| scene.problem.regions().map(|it| RegionRecord::new(scene, it)).collect()),
            errors: scene.solved.findings.iter().map(|it| ErrorRecord::new(scene, it)).collect(),
            ..Record::decisions(scene)
        }
    }

    /// Without regions and errors.
    pub fn decisions(scene: &Scene<'_>) -> Self {
        let (problem, solution) = (scene.problem, scene.solution);
        let name = |region| problem.region_name(region).into_owned();
        let choices = problem.members().filter_map(|(id, it)| Some((it.region, solution.decision(id).choice()?)));
        let requirements = solution.requirements().filter_map(|it| values::requirement(problem, it));
        Record {
            heading: Heading::new(scene),
            regions: None,
            choices: choices.map(|(member, choice)| Choice { member: name(member), choice: name(choice) }).collect(),
            requirements: requirements.map(|(longer, shorter)| Pair { longer, shorter }).collect(),
            errors: Vec::new(),
            search: match solution.search_outcome() {
                SearchOutcome::Found => Some(Search::Found),
                SearchOutcome::NoSolution => Some(Search::NoSolution),
                SearchOutcome::LimitReached => Some(Search::LimitReached),
                _ => None,
            },
        }
    }

    /// The records of an earlier run, a line each or pretty-printed.
    pub fn read_saved(file: &SourceFile) -> Outcome<Vec<Record>> {
        let refused = |cause: String| {
            Failure::with_help(format_args!("{}: {cause}", file.name), "save it with `regions solve --format json`")
        };
        let records = serde_json::Deserializer::from_str(&file.text).into_iter::<Record>();
        let check = |record: Record| match record.heading.version {
            VERSION => Ok(record),
            other => Err(refused(format!("its format version is {other}, and this program reads version {VERSION}"))),
        };
        records.map(|it| it.map_err(|error| refused(error.to_string())).and_then(check)).collect()
    }
}

pub fn looks_saved(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|it| it.trim_start().starts_with('"'))
}

impl ErrorRecord {
    pub fn new(scene: &Scene<'_>, finding: &Finding) -> Self {
        match finding {
            Finding::Ours(error, code) => ErrorRecord {
                kind: ErrorKind::new(scene, *error),
                message: scene.title(*error),
                code: code.clone(),
                span: scene.is_rust().then(|| scene.error(*error, None).place().cloned()).flatten(),
                help: scene.search_advice(),
            },
            Finding::Rustc(error) => ErrorRecord {
                kind: ErrorKind::Rustc { rendered: error.rendered.clone() },
                message: error.message.clone(),
                code: error.code.clone(),
                span: error.primary.last().cloned(),
                help: None,
            },
        }
    }
}

impl ErrorKind {
    fn new(scene: &Scene<'_>, error: RegionError) -> Self {
        let problem = scene.problem;
        let name = |region| problem.region_name(region).into_owned();
        match (error, problem.flow()) {
            (RegionError::Universal { longer, shorter }, _) => {
                ErrorKind::Universal { longer: name(longer), shorter: name(shorter) }
            }
            (RegionError::Placeholder { placeholder, element }, _) => {
                ErrorKind::Placeholder { placeholder: name(placeholder), element: values::element(problem, element) }
            }
            (RegionError::Member(id), _) => {
                let member = problem.member(id);
                ErrorKind::Member {
                    member: name(member.region),
                    choices: member.choices.iter().copied().map(name).collect(),
                }
            }
            (RegionError::TypeTest(id), _) => {
                let test = problem.type_test(id);
                ErrorKind::TypeTest { r#type: test.subject.clone(), region: name(test.region) }
            }
            (RegionError::Loan { loan, point }, Some(flow)) => {
                let facts = flow.loan(loan);
                ErrorKind::Loan(Box::new(LoanRecord {
                    loan: facts.name.clone(),
                    region: name(facts.region),
                    issued: scene.point_name(facts.issued),
                    point: scene.point_name(point),
                    keeper: scene.keeper(loan, point).map(|it| Keeper::new(scene, &it)).unwrap_or_default(),
                    borrow_span: scene.place_of(facts.issued),
                    conflict_span: scene.place_of(point),
                }))
            }
            _ => ErrorKind::Unknown,
        }
    }
}
