//! Explanations as JSON. Chains are whole: a step that text would leave out has the weight `filler`.

use region_infer::{Cause, Chain, Reason, RegionError, Ruling, Step, Verdict, Weight};
use region_ir::{MemberId, Origin};
use serde::Serialize;

use super::record;
use super::record::{ErrorRecord, Heading, KeptAlive, RegionRecord};
use crate::finding::Finding;
use crate::report::Report;
use crate::source::Place;
use crate::wording::chains;
use crate::wording::loans;
use crate::wording::members;
use crate::wording::names;

#[derive(Serialize)]
pub(crate) struct ChainRecord {
    from: String,
    to: String,
    steps: Vec<StepRecord>,
    reason: ReasonRecord,
}

#[derive(Serialize)]
struct StepRecord {
    longer: String,
    shorter: String,
    cause: &'static str,
    weight: &'static str,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    category: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    point: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    span: Option<Place>,
}

#[derive(Serialize)]
struct ReasonRecord {
    kind: &'static str,
    #[serde(flatten)]
    kept_alive: KeptAlive,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
}

#[derive(Serialize)]
pub(crate) struct MemberRecord {
    member: String,
    choice: Option<String>,
    rulings: Vec<RulingRecord>,
}

#[derive(Serialize)]
struct RulingRecord {
    choice: String,
    verdict: &'static str,
    /// The bound or the other choice that the verdict names.
    #[serde(skip_serializing_if = "Option::is_none")]
    by: Option<String>,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    chain: Option<ChainRecord>,
}

#[derive(Serialize)]
pub(crate) struct ElementRecord {
    pub(crate) element: String,
    pub(crate) holds: bool,
    /// Other points that the same chain brings.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) points: Vec<String>,
    pub(crate) chain: Option<ChainRecord>,
}

#[derive(Serialize)]
pub(crate) struct RegionAnswer {
    #[serde(flatten)]
    pub(crate) heading: Heading,
    pub(crate) region: RegionRecord,
    pub(crate) elements: Vec<ElementRecord>,
    pub(crate) members: Vec<MemberRecord>,
}

#[derive(Serialize)]
struct ExplainedError {
    #[serde(flatten)]
    error: ErrorRecord,
    chains: Vec<ChainRecord>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    rulings: Vec<RulingRecord>,
}

#[derive(Serialize)]
pub(crate) struct ErrorsAnswer {
    #[serde(flatten)]
    heading: Heading,
    errors: Vec<ExplainedError>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    disagreements: Vec<ExplainedError>,
}

#[derive(Serialize)]
pub(crate) struct BorrowRecord {
    pub(crate) loan: String,
    pub(crate) text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) span: Option<Place>,
    pub(crate) point: String,
    pub(crate) chain: ChainRecord,
}

/// The borrows on a line, or of a variable that holds none itself.
#[derive(Serialize)]
pub(crate) struct LineAnswer {
    #[serde(flatten)]
    pub(crate) heading: Heading,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) at: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) variable: Option<String>,
    pub(crate) borrows: Vec<BorrowRecord>,
}

pub(crate) fn chain_record(report: &Report<'_>, chain: &Chain) -> ChainRecord {
    let weighed = chain.steps.iter().zip(chain.weights(report.problem));
    let kind = match chain.reason {
        Reason::Live(_) => "live",
        Reason::Used { .. } => "used",
        Reason::Dropped { .. } => "dropped",
        Reason::Universal => "universal",
        Reason::Placeholder => "placeholder",
        Reason::Member => "member",
        _ => "universe",
    };
    let mut text = chains::ending(report, chain, "it").into_iter().next().map(|remark| remark.text);
    if chain.reason == Reason::Universal {
        text.get_or_insert_with(|| format!("{} outlasts the body", names::region(report, chain.to)));
    }
    ChainRecord {
        from: names::region_name(report, chain.from),
        to: names::region_name(report, chain.to),
        steps: weighed.map(|(step, weight)| step_record(report, step, weight)).collect(),
        reason: ReasonRecord { kind, kept_alive: record::kept_alive(report, chain), text },
    }
}

fn step_record(report: &Report<'_>, step: &Step, weight: Weight) -> StepRecord {
    let (cause, origin) = match step.cause {
        Cause::Outlives(id) => ("outlives", report.problem.origin(id)),
        Cause::Member(_) => ("member", Origin::default()),
        Cause::Universe => ("universe", Origin::default()),
        _ => ("static", Origin::default()),
    };
    let remark = chains::step(report, step);
    StepRecord {
        longer: names::region_name(report, step.longer),
        shorter: names::region_name(report, step.shorter),
        cause,
        weight: match weight {
            Weight::Key => "key",
            Weight::Filler => "filler",
            _ => "telling",
        },
        text: remark.text,
        category: origin.category.map(|category| category.name()),
        point: origin.point.map(|point| names::point_name(report, point)),
        span: remark.place,
    }
}

pub(crate) fn member_record(report: &Report<'_>, member: MemberId) -> MemberRecord {
    let rulings = report.solution.explain_member(member).into_iter();
    MemberRecord {
        member: names::region_name(report, report.problem.member(member).region),
        choice: report.solution.decision(member).choice().map(|choice| names::region_name(report, choice)),
        rulings: rulings.map(|ruling| ruling_record(report, member, &ruling)).collect(),
    }
}

fn ruling_record(report: &Report<'_>, member: MemberId, ruling: &Ruling) -> RulingRecord {
    let (verdict, by) = match ruling.verdict {
        Verdict::Picked => ("picked", None),
        Verdict::Outgrown(by) => ("outgrown", Some(by)),
        Verdict::ReachesPlaceholder(by) => ("reaches-placeholder", Some(by)),
        Verdict::LowerBound(by) => ("lower-bound", Some(by)),
        Verdict::UpperBound(by) => ("upper-bound", Some(by)),
        Verdict::Incomparable(by) => ("incomparable", Some(by)),
        Verdict::PassedOver(by) => ("passed-over", Some(by)),
        _ => ("not-universal", None),
    };
    RulingRecord {
        choice: names::region_name(report, ruling.choice),
        verdict,
        by: by.map(|region| names::region_name(report, region)),
        text: members::verdict(report, member, ruling.choice, ruling.verdict),
        chain: ruling.chain.as_ref().map(|chain| chain_record(report, chain)),
    }
}

pub(crate) fn errors_answer(report: &Report<'_>) -> ErrorsAnswer {
    let errors = report.findings.iter().map(|finding| explained_error(report, finding)).collect();
    let disagreements = report.disagreements.iter().map(|&error| explained_error(report, &error.into())).collect();
    ErrorsAnswer { heading: record::heading(report), errors, disagreements }
}

fn explained_error(report: &Report<'_>, finding: &Finding) -> ExplainedError {
    let chains = match finding.error {
        Some(RegionError::Loan { loan, point }) => Vec::from_iter(loans::loan_chain_of(report, finding, loan, point)),
        Some(error) => report.solution.explain_error(error),
        None => Vec::new(),
    };
    let rulings = match finding.error {
        Some(RegionError::Member(member)) => member_record(report, member).rulings,
        _ => Vec::new(),
    };
    let chains = chains.iter().map(|chain| chain_record(report, chain)).collect();
    ExplainedError { error: record::error_record(report, finding), chains, rulings }
}
