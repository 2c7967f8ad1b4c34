//! What the page knows of one body. The script only selects and shows; all reasoning is done here.

use region_infer::{Cause, RegionError};
use region_ir::formats::notation::Item;
use region_ir::{Loan, PointName, PointRun, Region};
use serde::Serialize;

use super::reasons::Reasons;
use crate::commands::explain::region as explain;
use crate::findings::Finding;
use crate::words::{Diagnostic, Level, Scene, values};

/// Each reason is a search, so in a larger body only the regions with a name get theirs.
const MOST_EXPLAINED_REGIONS: usize = 10_000;
const MOST_EXPLAINED_ERRORS: usize = 200;
const MOST_REASONS: usize = 3;
/// Named points or statements without MIR, each of which gets a row.
const MOST_BARE_ROWS: usize = 20_000;

#[derive(Serialize)]
pub struct BodyData {
    /// The file that its lines are in.
    home: Option<String>,
    /// Its first line and its last.
    lines: Option<(u32, u32)>,
    /// For each point: its name, its statement, and the line that it counts for.
    points: Vec<(String, String, Option<u32>)>,
    sccs: Vec<SccData>,
    subjects: Vec<Subject>,
    reasons: Reasons,
}

#[derive(Serialize)]
struct SccData {
    names: String,
    value: String,
    /// Half-open ranges of points.
    extent: Vec<(u32, u32)>,
    successors: Vec<usize>,
    /// Its first region, as an index into the subjects that are regions.
    first: usize,
    universal: bool,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    Error,
    Variable,
    Loan,
    Region,
}

/// Something to pick.
#[derive(Serialize)]
struct Subject {
    kind: Kind,
    name: String,
    about: String,
    sccs: Vec<usize>,
    /// Without it, the extent is that of the SCCs.
    #[serde(skip_serializing_if = "Option::is_none")]
    extent: Option<Vec<(u32, u32)>>,
    /// In notation, the lines that state something of it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    lines: Vec<u32>,
    /// They move to the body's table.
    #[serde(skip)]
    reasons: Vec<Diagnostic>,
    /// A variable has the reasons of these regions.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    regions: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    verbatim: Option<String>,
}

fn ranges(runs: impl Iterator<Item = PointRun>) -> Vec<(u32, u32)> {
    runs.map(|it| (it.indices().start, it.indices().end)).collect()
}

impl BodyData {
    pub fn new(scene: &Scene<'_>) -> Self {
        let (problem, solution, home) = (scene.problem, scene.solution, scene.home());
        let rows = if scene.is_rust() { usize::MAX } else { MOST_BARE_ROWS };
        let points = problem.points().all().points().take(rows).map(|point| {
            let name: PointName<'_> = problem.points().name(point);
            let line = scene.line_of(point).filter(|it| Some(it.0) == home.as_deref()).map(|it| it.1);
            (name.to_string(), scene.statement(point).map_or("", |it| it.text).to_owned(), line)
        });
        let sccs = solution.sccs().all().map(|scc| {
            let mut regions = solution.sccs().regions(scc);
            let first = regions.clone().next().unwrap_or(Region::STATIC);
            SccData {
                names: values::abridged(regions.clone().map(|it| values::labelled(problem, it)), 3),
                value: values::abridged(values::parts(solution, first), 24),
                extent: ranges(solution.value(first).points()),
                successors: solution
                    .sccs()
                    .successors(scc)
                    .filter(|_| first != Region::STATIC)
                    .map(|it| it.index())
                    .collect(),
                first: first.index(),
                universal: regions.any(|it| problem.kind(it).is_universal()),
            }
        });
        let mut subjects: Vec<Subject> =
            scene.solved.findings.iter().enumerate().map(|(index, it)| error(scene, it, index)).collect();
        subjects.extend(variables(scene));
        subjects.extend(problem.flow().into_iter().flat_map(|it| it.loans()).filter_map(|it| loan(scene, it.0)));
        subjects.extend(problem.regions().map(|it| region(scene, it)));
        let mut reasons = Reasons::default();
        subjects.iter_mut().for_each(|it| reasons.push(std::mem::take(&mut it.reasons)));
        BodyData {
            lines: scene.extent().map(|it| (it.line, it.end_line)),
            points: points.collect(),
            home,
            sccs: sccs.collect(),
            subjects,
            reasons,
        }
    }
}

impl Subject {
    fn new(scene: &Scene<'_>, kind: Kind, name: String, regions: &[Region]) -> Self {
        let mut sccs: Vec<usize> = regions.iter().map(|&it| scene.solution.scc(it).index()).collect();
        sccs.dedup();
        let steps = regions.iter().flat_map(|&it| scene.solution.steps(it)).filter_map(|it| match it.cause {
            Cause::Outlives(id) => Some(Item::Outlives(id)),
            Cause::Member(id) => Some(Item::Member(id)),
            _ => None,
        });
        let items = steps.chain(regions.iter().flat_map(|&it| [Item::Region(it), Item::Live(it)]));
        let lines = items.filter_map(|it| scene.body.place(it)).map(|it| it.line).collect();
        Subject {
            kind,
            name,
            about: String::new(),
            sccs,
            extent: None,
            lines,
            reasons: Vec::new(),
            regions: Vec::new(),
            verbatim: None,
        }
    }
}

fn error(scene: &Scene<'_>, finding: &Finding, index: usize) -> Subject {
    let (error, code) = match finding {
        Finding::Ours(error, code) => (*error, code),
        Finding::Rustc(it) => {
            return Subject {
                verbatim: Some(it.rendered.clone()),
                ..Subject::new(scene, Kind::Error, it.message.clone(), &[])
            };
        }
    };
    let mut it = Subject::new(scene, Kind::Error, scene.title(error), &Vec::from_iter(scene.subject(error)));
    it.reasons.extend((index < MOST_EXPLAINED_ERRORS).then(|| scene.error(error, code.as_ref())));
    it.extent = Some(if let RegionError::Loan { loan, .. } = error {
        ranges(scene.solution.loan_scope(loan).runs())
    } else {
        Vec::new()
    });
    it
}

fn variables(scene: &Scene<'_>) -> Vec<Subject> {
    let subject = |name: String, about: String, regions: Vec<Region>| {
        let indices = regions.iter().map(|it| it.index()).collect();
        (!regions.is_empty()).then(|| Subject {
            about,
            regions: indices,
            ..Subject::new(scene, Kind::Variable, name, &regions)
        })
    };
    let Some(mir) = scene.mir() else {
        let stated = scene.problem.flow().into_iter().flat_map(|it| it.variables());
        return stated
            .filter_map(|(_, it)| {
                subject(it.name.clone(), String::new(), [&it.use_regions[..], &it.drop_regions].concat())
            })
            .collect();
    };
    let locals = mir.locals().filter(|it| it.place.starts_with('_')).filter_map(|local| {
        let name = scene.variable_name(local)?.replace('`', "");
        let mut regions: Vec<Region> = local.regions().filter(|&it| it < scene.problem.region_count()).collect();
        if regions.is_empty() && scene.body.compilation().is_none() {
            regions = scene.resolve(&name);
        }
        subject(name, local.ty.to_owned(), regions)
    });
    locals.collect()
}

fn loan(scene: &Scene<'_>, loan: Loan) -> Option<Subject> {
    let (facts, scope) = (scene.problem.flow()?.loan(loan), scene.solution.loan_scope(loan));
    let issue = scene.issue(loan)?;
    let about = issue.place.as_ref().map_or(String::new(), |it| format!("line {}", it.line));
    let last = scope
        .points()
        .filter(|&it| scene.statement(it).is_none_or(|it| !it.is_cleanup))
        .max_by_key(|&it| (scene.line_of(it), it));
    let mut reason = Diagnostic::new(Level::Note, format!("what keeps {} alive longest", scene.loan_name(loan)));
    let story = last.and_then(|it| scene.keeper(loan, it)).map(|it| scene.story(&it, "the borrow"));
    reason.chain([issue].into_iter().chain(story.into_iter().flatten()));
    let extent = Some(ranges(scope.runs().chain([facts.issued.into()])));
    Some(Subject {
        about,
        extent,
        reasons: vec![reason],
        ..Subject::new(scene, Kind::Loan, scene.loan_name(loan), &[facts.region])
    })
}

fn region(scene: &Scene<'_>, region: Region) -> Subject {
    let problem = scene.problem;
    let mut it = Subject::new(scene, Kind::Region, values::labelled(problem, region), &[region]);
    let has_home = scene.home_of(region).is_some();
    if has_home && problem.label(region).is_none() {
        it.about = scene.region(region);
    }
    if problem.region_count() <= MOST_EXPLAINED_REGIONS || has_home || problem.label(region).is_some() {
        it.reasons.extend(explain::shares(scene, region).take(MOST_REASONS).map(|it| explain::because(scene, &it)));
        it.reasons.extend(explain::own_members(scene, region).take(MOST_REASONS).map(|it| explain::choices(scene, it)));
    } else {
        it.reasons.push(Diagnostic::new(
            Level::Note,
            "this body is too large for every reason; ask `regions explain --region`",
        ));
    }
    it
}
