//! What the page knows of one body. The script only selects and shows; all reasoning is done here.

use region_infer::{Cause, RegionError};
use region_ir::{Loan, PointRun, Region, Scc};
use serde::Serialize;

use super::reasons::{PackedPlace, Reasons};
use crate::diagnostic::{Diagnostic, Level};
use crate::finding::Finding;
use crate::front_end::{Item, SourceVariable};
use crate::report::Report;
use crate::text::abridged;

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

impl Report<'_> {
    pub(super) fn page_data(&self) -> BodyData {
        let mut subjects = Vec::new();
        for (index, finding) in self.findings.iter().enumerate() {
            subjects.push(self.error_subject(finding, index < MOST_EXPLAINED_ERRORS));
        }
        for (&error, warning) in self.disagreements.iter().zip(self.disagreements()) {
            let mut subject = self.error_subject(&error.into(), true);
            subject.kind = Kind::Disagreement;
            subject.reasons.insert(0, warning);
            subjects.push(subject);
        }
        subjects.extend(self.variables().into_iter().filter_map(|variable| self.variable_subject(variable)));
        subjects.extend(self.loans().map(|loan| self.loan_subject(loan)));
        subjects.extend(self.problem.regions().map(|region| self.region_subject(region)));

        let mut reasons = Reasons::default();
        let place = self.front_end.place(Item::Body).map(|place| reasons.pack(place));
        for subject in &mut subjects {
            reasons.push(std::mem::take(&mut subject.reasons));
        }
        let mut points = Vec::new();
        for point in
            self.problem.points().all().points().take(if self.is_program() { usize::MAX } else { MOST_BARE_POINTS })
        {
            let code = self.front_end.name(Item::Point(point)).unwrap_or_default();
            points.push((self.point_name(point), code, self.line_of(point)));
        }
        let sccs = self.solution.sccs().all().map(|scc| self.scc_data(scc)).collect();
        BodyData { place, program: self.is_program(), points, sccs, subjects, reasons }
    }

    fn scc_data(&self, scc: Scc) -> SccData {
        let sccs = self.solution.sccs();
        let first = sccs.regions(scc).next().unwrap_or(Region::STATIC);
        let value = self.solution.value(first);
        SccData {
            names: abridged(sccs.regions(scc).map(|region| self.problem.labelled_name(region)), 3),
            value: abridged(value.spell(), 24),
            extent: extent(value.runs()),
            // `'static` outlives everything, which would drown the rest.
            successors: sccs.successors(scc).filter(|_| first != Region::STATIC).map(Scc::index).collect(),
            first: first.index(),
            universal: sccs.regions(scc).any(|region| self.problem.kind(region).is_universal()),
        }
    }

    fn new_subject(&self, kind: Kind, name: String, regions: &[Region]) -> Subject {
        let mut sccs: Vec<usize> = regions.iter().map(|&region| self.solution.scc(region).index()).collect();
        sccs.dedup();
        let lines = if self.is_program() { Vec::new() } else { self.lines_that_state(regions) };
        Subject {
            kind,
            name,
            about: String::new(),
            sccs,
            extent: None,
            lines,
            reasons: Vec::new(),
            regions: Vec::new(),
        }
    }

    fn lines_that_state(&self, regions: &[Region]) -> Vec<u32> {
        let mut items = Vec::new();
        for &region in regions {
            items.extend([Item::Region(region), Item::Live(region)]);
            for step in self.solution.steps(region) {
                match step.cause {
                    Cause::Outlives(id) => items.push(Item::Outlives(id)),
                    Cause::Member(id) => items.push(Item::Member(id)),
                    _ => {}
                }
            }
        }
        items.into_iter().filter_map(|item| self.front_end.place(item)).map(|place| place.line).collect()
    }

    fn error_subject(&self, finding: &Finding, is_explained: bool) -> Subject {
        let diagnostic = if is_explained { self.diagnostic(finding) } else { self.unexplained(finding) };
        let regions = Vec::from_iter(finding.error.and_then(|error| self.subject(error)));
        let mut subject = self.new_subject(Kind::Error, diagnostic.title.clone(), &regions);
        subject.reasons.push(diagnostic);
        subject.extent = Some(match finding.error {
            Some(RegionError::Loan { loan, .. }) => extent(self.solution.loan_scope(loan).runs()),
            _ => Vec::new(),
        });
        subject
    }

    fn variable_subject(&self, variable: SourceVariable) -> Option<Subject> {
        if variable.regions.is_empty() && variable.loans.is_empty() {
            return None;
        }
        let mut subject = self.new_subject(Kind::Variable, variable.name.clone(), &variable.regions);
        if self.is_program() {
            subject.reasons.push(self.variable_note(&variable));
        } else {
            subject.regions = variable.regions.iter().map(|region| region.index()).collect();
        }
        if variable.regions.is_empty() {
            subject.extent = Some(variable.loans.iter().flat_map(|&loan| self.loan_extent(loan)).collect());
        }
        subject.about = variable.ty;
        Some(subject)
    }

    fn loan_extent(&self, loan: Loan) -> Extent {
        extent(self.solution.loan_scope(loan).runs().chain([self.loan_facts(loan).issued.into()]))
    }

    fn loan_subject(&self, loan: Loan) -> Subject {
        let (name, borrow) = (self.loan_name(loan), self.borrow(loan));
        let title = format!("what keeps {name} alive longest");
        let mut subject = self.new_subject(Kind::Loan, name, &[self.loan_facts(loan).region]);
        subject.about = borrow.place.as_ref().map_or(String::new(), |place| format!("line {}", place.line));
        subject.extent = Some(self.loan_extent(loan));
        subject.reasons.push(match self.loan_at_its_end(loan) {
            Some(live) => self.live_loan_note(title, &live),
            None => Diagnostic { remarks: vec![borrow], ..Diagnostic::new(Level::Note, "nothing keeps it alive") },
        });
        subject
    }

    fn region_subject(&self, region: Region) -> Subject {
        let mut subject = self.new_subject(Kind::Region, self.problem.labelled_name(region), &[region]);
        let is_labelled = self.problem.label(region).is_some();
        let is_declared = self.is_program() && self.front_end.place(Item::Region(region)).is_some();
        if is_declared && !is_labelled {
            subject.about = self.region(region);
        }
        if self.problem.region_count() <= MOST_EXPLAINED_REGIONS || is_declared || is_labelled {
            subject.reasons.extend(self.value_parts(region).take(MOST_REASONS).map(|part| self.part_note(&part)));
            subject.reasons.extend(self.members_on(region).take(MOST_REASONS).map(|member| self.choices(member)));
        } else {
            let title = "this body is too large for the page to have every reason";
            subject.reasons.push(Diagnostic::new(Level::Note, title));
        }
        subject
    }
}
