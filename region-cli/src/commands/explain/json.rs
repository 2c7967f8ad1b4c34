//! Explanations as JSON. Chains are whole: a step that text would fold has the weight `filler`.

use region_infer::{Cause, Chain, Reason, RegionError, Verdict, Weight};
use region_ir::{Element, MemberId, Region};
use serde::Serialize;

use super::alive::Alive;
use super::region;
use crate::findings::Finding;
use crate::record::{ErrorRecord, Heading, Keeper, RegionRecord};
use crate::source::Place;
use crate::words::{Scene, values};

#[derive(Serialize)]
struct ChainRecord {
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
    keeper: Keeper,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
}

fn name(scene: &Scene<'_>, region: Region) -> String {
    scene.problem.region_name(region).into_owned()
}

impl ChainRecord {
    fn new(scene: &Scene<'_>, chain: &Chain) -> Self {
        let steps = chain.steps.iter().zip(chain.weights(scene.problem)).map(|(step, weight)| {
            let (cause, origin) = match step.cause {
                Cause::Outlives(id) => ("outlives", scene.problem.origin(id)),
                Cause::Member(_) => ("member", Default::default()),
                Cause::Universe => ("universe", Default::default()),
                _ => ("static", Default::default()),
            };
            let remark = scene.step(step);
            StepRecord {
                longer: name(scene, step.longer),
                shorter: name(scene, step.shorter),
                cause,
                weight: match weight {
                    Weight::Key => "key",
                    Weight::Filler => "filler",
                    _ => "telling",
                },
                text: remark.text,
                category: origin.category.map(|it| it.name()),
                point: origin.point.map(|it| scene.point_name(it)),
                span: remark.place,
            }
        });
        let kind = match chain.reason {
            Reason::Live(_) => "live",
            Reason::Used { .. } => "used",
            Reason::Dropped { .. } => "dropped",
            Reason::Universal => "universal",
            Reason::Placeholder => "placeholder",
            Reason::Member => "member",
            _ => "universe",
        };
        let reason =
            ReasonRecord { kind, keeper: Keeper::new(scene, chain), text: scene.reason(chain, "it").map(|it| it.text) };
        ChainRecord { from: name(scene, chain.from), to: name(scene, chain.to), steps: steps.collect(), reason }
    }
}

#[derive(Serialize)]
struct MemberRecord {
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

impl MemberRecord {
    fn new(scene: &Scene<'_>, member: MemberId) -> Self {
        let rulings = scene.solution.explain_member(member).into_iter().map(|it| {
            let (verdict, by) = match it.verdict {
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
                choice: name(scene, it.choice),
                verdict,
                by: by.map(|it| name(scene, it)),
                text: scene.verdict(member, it.choice, it.verdict),
                chain: it.chain.map(|it| ChainRecord::new(scene, &it)),
            }
        });
        MemberRecord {
            member: name(scene, scene.problem.member(member).region),
            choice: scene.solution.decision(member).choice().map(|it| name(scene, it)),
            rulings: rulings.collect(),
        }
    }
}

#[derive(Serialize)]
struct ElementRecord {
    element: String,
    holds: bool,
    /// Other points that the same chain brings.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    points: Vec<String>,
    chain: Option<ChainRecord>,
}

#[derive(Serialize)]
pub struct OfRegion {
    #[serde(flatten)]
    heading: Heading,
    region: RegionRecord,
    elements: Vec<ElementRecord>,
    members: Vec<MemberRecord>,
}

impl OfRegion {
    pub fn new(scene: &Scene<'_>, region: Region, element: Option<Element>) -> Self {
        let record = |element, points, chain: Option<Chain>| ElementRecord {
            element: values::element(scene.problem, element),
            holds: chain.is_some(),
            points,
            chain: chain.map(|it| ChainRecord::new(scene, &it)),
        };
        let of_share = |it: region::Share| {
            record(it.element, values::points(scene.problem, it.points.runs()).collect(), Some(it.chain))
        };
        OfRegion {
            heading: Heading::new(scene),
            region: RegionRecord::new(scene, region),
            elements: match element {
                Some(element) => vec![record(element, Vec::new(), scene.solution.explain(region, element))],
                None => region::shares(scene, region).map(of_share).collect(),
            },
            members: region::members(scene, region).map(|it| MemberRecord::new(scene, it)).collect(),
        }
    }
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
pub struct OfErrors {
    #[serde(flatten)]
    heading: Heading,
    errors: Vec<ExplainedError>,
}

impl OfErrors {
    pub fn new(scene: &Scene<'_>) -> Self {
        let errors = scene.solved.findings.iter().map(|finding| {
            let (chains, rulings) = match *finding {
                Finding::Ours(RegionError::Loan { loan, point }, _) => {
                    (Vec::from_iter(scene.keeper(loan, point)), Vec::new())
                }
                Finding::Ours(error @ RegionError::Member(id), _) => {
                    (scene.solution.explain_error(error), MemberRecord::new(scene, id).rulings)
                }
                Finding::Ours(error, _) => (scene.solution.explain_error(error), Vec::new()),
                Finding::Rustc(_) => Default::default(),
            };
            let chains = chains.iter().map(|it| ChainRecord::new(scene, it)).collect();
            ExplainedError { error: ErrorRecord::new(scene, finding), chains, rulings }
        });
        OfErrors { heading: Heading::new(scene), errors: errors.collect() }
    }
}

#[derive(Serialize)]
struct BorrowRecord {
    loan: String,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    span: Option<Place>,
    point: String,
    chain: ChainRecord,
}

#[derive(Serialize)]
pub struct OfLine {
    #[serde(flatten)]
    heading: Heading,
    at: String,
    borrows: Vec<BorrowRecord>,
}

impl OfLine {
    pub fn new(scene: &Scene<'_>, at: &str, alive: &[Alive]) -> Self {
        let borrows = alive.iter().filter_map(|it| {
            Some(BorrowRecord {
                loan: scene.problem.flow()?.loan(it.loan).name.clone(),
                text: scene.loan_name(it.loan),
                span: scene.issue(it.loan)?.place,
                point: scene.point_name(it.point),
                chain: ChainRecord::new(scene, &it.chain),
            })
        });
        OfLine { heading: Heading::new(scene), at: at.to_owned(), borrows: borrows.collect() }
    }
}
