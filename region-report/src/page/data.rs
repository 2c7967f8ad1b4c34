//! What the page knows of one body. The script only selects and shows; all reasoning is done here.

use region_infer::{Cause, RegionError};
use region_ir::{Loan, PointRun, Region, Scc};
use serde::Serialize;

use super::reasons::{PackedPlace, Reasons};
use crate::diagnostic::{Diagnostic, Level};
use crate::finding::Finding;
use crate::front_end::{Item, SourceVariable};
use crate::questions::borrows;
use crate::questions::lookup;
use crate::questions::region;
use crate::questions::variable;
use crate::report::Report;
use crate::text::abridged;
use crate::wording::errors;
use crate::wording::loans;
use crate::wording::members;
use crate::wording::names;

/// Each reason is a search, so in a larger body only the regions with a name get theirs.
const MOST_EXPLAINED_REGIONS: usize = 10_000;
const MOST_EXPLAINED_ERRORS: usize = 200;
const MOST_REASONS: usize = 3;
/// Each point gets a row, and constraints can declare millions of points in one line.
const MOST_BARE_POINTS: usize = 20_000;

/// Half-open ranges of points.
type Extent = Vec<(u32, u32)>;

#[derive(Serialize)]
pub(super) struct BodyData {
    /// Where the body is written.
    place: Option<PackedPlace>,
    /// Whether its reader wrote a program, and so wants no regions and points at first.
    program: bool,
    /// For each point: its name, its code, and the line that it counts for.
    points: Vec<(String, String, Option<u32>)>,
    sccs: Vec<SccData>,
    subjects: Vec<Subject>,
    pub(super) reasons: Reasons,
}

#[derive(Serialize)]
struct SccData {
    names: String,
    value: String,
    extent: Extent,
    successors: Vec<usize>,
    /// Its first region, as an index into the subjects that are regions.
    first: usize,
    universal: bool,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    Error,
    Disagreement,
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
    extent: Option<Extent>,
    /// In constraints, the lines that state something of it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    lines: Vec<u32>,
    /// They move to the body's table.
    #[serde(skip)]
    reasons: Vec<Diagnostic>,
    /// It has the reasons of these regions too.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    regions: Vec<usize>,
}

fn extent(runs: impl Iterator<Item = PointRun>) -> Extent {
    runs.map(|run| (run.indices().start, run.indices().end)).collect()
}

pub(super) fn page_data(report: &Report<'_>) -> BodyData {
    let mut subjects = Vec::new();
    for (index, finding) in report.findings.iter().enumerate() {
        subjects.push(error_subject(report, finding, index < MOST_EXPLAINED_ERRORS));
    }
    for (&error, warning) in report.disagreements.iter().zip(errors::disagreements(report)) {
        let mut subject = error_subject(report, &error.into(), true);
        subject.kind = Kind::Disagreement;
        subject.reasons.insert(0, warning);
        subjects.push(subject);
    }
    subjects.extend(lookup::variables(report).into_iter().filter_map(|variable| variable_subject(report, variable)));
    subjects.extend(loans::loans(report).map(|loan| loan_subject(report, loan)));
    subjects.extend(report.problem.regions().map(|region| region_subject(report, region)));

    let mut reasons = Reasons::default();
    let place = report.front_end.place(Item::Body).map(|place| reasons.pack(place));
    for subject in &mut subjects {
        reasons.push(std::mem::take(&mut subject.reasons));
    }
    let mut points = Vec::new();
    for point in
        report.problem.points().all().points().take(if report.is_program() { usize::MAX } else { MOST_BARE_POINTS })
    {
        let code = report.front_end.name(Item::Point(point)).unwrap_or_default();
        points.push((names::point_name(report, point), code, names::line_of(report, point)));
    }
    let sccs = report.solution.sccs().all().map(|scc| scc_data(report, scc)).collect();
    BodyData { place, program: report.is_program(), points, sccs, subjects, reasons }
}

fn scc_data(report: &Report<'_>, scc: Scc) -> SccData {
    let sccs = report.solution.sccs();
    let first = sccs.regions(scc).next().unwrap_or(Region::STATIC);
    let value = report.solution.value(first);
    SccData {
        names: abridged(sccs.regions(scc).map(|region| report.problem.labelled_name(region)), 3),
        value: abridged(value.spell(), 24),
        extent: extent(value.runs()),
        // `'static` outlives everything, which would drown the rest.
        successors: sccs.successors(scc).filter(|_| first != Region::STATIC).map(Scc::index).collect(),
        first: first.index(),
        universal: sccs.regions(scc).any(|region| report.problem.kind(region).is_universal()),
    }
}

fn new_subject(report: &Report<'_>, kind: Kind, name: String, regions: &[Region]) -> Subject {
    let mut sccs: Vec<usize> = regions.iter().map(|&region| report.solution.scc(region).index()).collect();
    sccs.dedup();
    let lines = if report.is_program() { Vec::new() } else { lines_that_state(report, regions) };
    Subject { kind, name, about: String::new(), sccs, extent: None, lines, reasons: Vec::new(), regions: Vec::new() }
}

fn lines_that_state(report: &Report<'_>, regions: &[Region]) -> Vec<u32> {
    let mut items = Vec::new();
    for &region in regions {
        items.extend([Item::Region(region), Item::Live(region)]);
        for step in report.solution.steps(region) {
            match step.cause {
                Cause::Outlives(id) => items.push(Item::Outlives(id)),
                Cause::Member(id) => items.push(Item::Member(id)),
                _ => {}
            }
        }
    }
    items.into_iter().filter_map(|item| report.front_end.place(item)).map(|place| place.line).collect()
}

fn error_subject(report: &Report<'_>, finding: &Finding, is_explained: bool) -> Subject {
    let diagnostic =
        if is_explained { errors::diagnostic(report, finding) } else { errors::unexplained(report, finding) };
    let regions = Vec::from_iter(finding.error.and_then(|error| errors::subject(report, error)));
    let mut subject = new_subject(report, Kind::Error, diagnostic.title.clone(), &regions);
    subject.reasons.push(diagnostic);
    subject.extent = Some(match finding.error {
        Some(RegionError::Loan { loan, .. }) => extent(report.solution.loan_scope(loan).runs()),
        _ => Vec::new(),
    });
    subject
}

fn variable_subject(report: &Report<'_>, variable: SourceVariable) -> Option<Subject> {
    if variable.regions.is_empty() && variable.loans.is_empty() {
        return None;
    }
    let mut subject = new_subject(report, Kind::Variable, variable.name.clone(), &variable.regions);
    if report.is_program() {
        subject.reasons.push(variable::variable_note(report, &variable));
    } else {
        subject.regions = variable.regions.iter().map(|region| region.index()).collect();
    }
    if variable.regions.is_empty() {
        subject.extent = Some(variable.loans.iter().flat_map(|&loan| loan_extent(report, loan)).collect());
    }
    subject.about = variable.ty;
    Some(subject)
}

fn loan_extent(report: &Report<'_>, loan: Loan) -> Extent {
    extent(report.solution.loan_scope(loan).runs().chain([loans::loan_facts(report, loan).issued.into()]))
}

fn loan_subject(report: &Report<'_>, loan: Loan) -> Subject {
    let (name, borrow) = (loans::loan_name(report, loan), loans::borrow(report, loan));
    let title = format!("what keeps {name} alive longest");
    let mut subject = new_subject(report, Kind::Loan, name, &[loans::loan_facts(report, loan).region]);
    subject.about = borrow.place.as_ref().map_or(String::new(), |place| format!("line {}", place.line));
    subject.extent = Some(loan_extent(report, loan));
    subject.reasons.push(match borrows::loan_at_its_end(report, loan) {
        Some(live) => borrows::live_loan_note(report, title, &live),
        None => Diagnostic { remarks: vec![borrow], ..Diagnostic::new(Level::Note, "nothing keeps it alive") },
    });
    subject
}

fn region_subject(report: &Report<'_>, region: Region) -> Subject {
    let mut subject = new_subject(report, Kind::Region, report.problem.labelled_name(region), &[region]);
    let is_labelled = report.problem.label(region).is_some();
    let is_declared = report.is_program() && report.front_end.place(Item::Region(region)).is_some();
    if is_declared && !is_labelled {
        subject.about = names::region(report, region);
    }
    if report.problem.region_count() <= MOST_EXPLAINED_REGIONS || is_declared || is_labelled {
        subject.reasons.extend(
            region::value_parts(report, region).take(MOST_REASONS).map(|part| region::part_note(report, &part)),
        );
        subject.reasons.extend(
            region::members_on(report, region).take(MOST_REASONS).map(|member| members::choices(report, member)),
        );
    } else {
        let title = "this body is too large for the page to have every reason";
        subject.reasons.push(Diagnostic::new(Level::Note, title));
    }
    subject
}
