//! Explanations as JSON. Chains are whole: a step that text would leave out has the weight `filler`.

use region_infer::{Cause, Chain, Reason, RegionError, Ruling, Step, Verdict, Weight};
use region_ir::{MemberId, Origin};
use serde::Serialize;

use super::record::{ErrorRecord, Heading, KeptAlive, RegionRecord};
use crate::finding::Finding;
use crate::report::Report;
use crate::source::Place;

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

impl Report<'_> {
    pub(crate) fn chain_record(&self, chain: &Chain) -> ChainRecord {
        let weighed = chain.steps.iter().zip(chain.weights(self.problem));
        let kind = match chain.reason {
            Reason::Live(_) => "live",
            Reason::Used { .. } => "used",
            Reason::Dropped { .. } => "dropped",
            Reason::Universal => "universal",
            Reason::Placeholder => "placeholder",
            Reason::Member => "member",
            _ => "universe",
        };
        let mut text = self.ending(chain, "it").into_iter().next().map(|remark| remark.text);
        if chain.reason == Reason::Universal {
            text.get_or_insert_with(|| format!("{} outlasts the body", self.region(chain.to)));
        }
        ChainRecord {
            from: self.region_name(chain.from),
            to: self.region_name(chain.to),
            steps: weighed.map(|(step, weight)| self.step_record(step, weight)).collect(),
            reason: ReasonRecord { kind, kept_alive: self.kept_alive(chain), text },
        }
    }

    fn step_record(&self, step: &Step, weight: Weight) -> StepRecord {
        let (cause, origin) = match step.cause {
            Cause::Outlives(id) => ("outlives", self.problem.origin(id)),
            Cause::Member(_) => ("member", Origin::default()),
            Cause::Universe => ("universe", Origin::default()),
            _ => ("static", Origin::default()),
        };
        let remark = self.step(step);
        StepRecord {
            longer: self.region_name(step.longer),
            shorter: self.region_name(step.shorter),
            cause,
            weight: match weight {
                Weight::Key => "key",
                Weight::Filler => "filler",
                _ => "telling",
            },
            text: remark.text,
            category: origin.category.map(|category| category.name()),
            point: origin.point.map(|point| self.point_name(point)),
            span: remark.place,
        }
    }

    pub(crate) fn member_record(&self, member: MemberId) -> MemberRecord {
        let rulings = self.solution.explain_member(member).into_iter();
        MemberRecord {
            member: self.region_name(self.problem.member(member).region),
            choice: self.solution.decision(member).choice().map(|choice| self.region_name(choice)),
            rulings: rulings.map(|ruling| self.ruling_record(member, &ruling)).collect(),
        }
    }

    fn ruling_record(&self, member: MemberId, ruling: &Ruling) -> RulingRecord {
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
            choice: self.region_name(ruling.choice),
            verdict,
            by: by.map(|region| self.region_name(region)),
            text: self.verdict(member, ruling.choice, ruling.verdict),
            chain: ruling.chain.as_ref().map(|chain| self.chain_record(chain)),
        }
    }

    pub(crate) fn errors_answer(&self) -> ErrorsAnswer {
        let errors = self.findings.iter().map(|finding| self.explained_error(finding)).collect();
        let disagreements = self.disagreements.iter().map(|&error| self.explained_error(&error.into())).collect();
        ErrorsAnswer { heading: self.heading(), errors, disagreements }
    }

    fn explained_error(&self, finding: &Finding) -> ExplainedError {
        let chains = match finding.error {
            Some(RegionError::Loan { loan, point }) => Vec::from_iter(self.loan_chain_of(finding, loan, point)),
            Some(error) => self.solution.explain_error(error),
            None => Vec::new(),
        };
        let rulings = match finding.error {
            Some(RegionError::Member(member)) => self.member_record(member).rulings,
            _ => Vec::new(),
        };
        let chains = chains.iter().map(|chain| self.chain_record(chain)).collect();
        ExplainedError { error: self.error_record(finding), chains, rulings }
    }
}
