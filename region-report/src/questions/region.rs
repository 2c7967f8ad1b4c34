//! Why a region has its value.

use region_infer::{Cause, Chain};
use region_ir::{Element, MemberId, PointSet, Region};

use crate::diagnostic::{Diagnostic, Level, Remark};
use crate::front_end::Item;
use crate::json::explained;
use crate::json::record;
use crate::json::{ChainRecord, ElementRecord, RegionAnswer};
use crate::report::{Format, Report};
use crate::switches::folded;
use crate::text::{abridged, json_line};
use crate::wording::chains;
use crate::wording::members;
use crate::wording::names;

/// In text, a value gets at most this many chains and member constraints, unless the report is full.
const MOST_CHAINS: usize = 8;
const MOST_ELEMENTS: usize = 12;

/// A chain, and the part of a value that it accounts for.
pub(crate) struct ValuePart {
    element: Element,
    /// For a point, all the points that the same chain brings.
    points: PointSet,
    chain: Chain,
}

/// Chains that together account for the whole value: its ends, its placeholders, then its points from the last.
pub(crate) fn value_parts<'r>(report: &'r Report<'_>, region: Region) -> impl Iterator<Item = ValuePart> + 'r {
    let value = report.solution.value(region);
    // `'static` brings everything with it, and any other end brings every point.
    let mut others: Vec<Element> = value.ends().map(Element::End).collect();
    let mut unexplained: PointSet = if others.is_empty() { value.runs().collect() } else { PointSet::new() };
    if others.first() == Some(&Element::End(Region::STATIC)) {
        others.truncate(1);
    } else {
        others.extend(value.placeholders().map(Element::Placeholder));
    }
    let of_others = others.into_iter().filter_map(move |element| {
        Some(ValuePart { element, points: PointSet::new(), chain: report.solution.explain(region, element)? })
    });
    let of_points = std::iter::from_fn(move || {
        let element = Element::Point(unexplained.runs().last()?.points().next_back()?);
        let chain = report.solution.explain(region, element)?;
        let still_unexplained = unexplained.difference(&report.solution.live(chain.to));
        let points = unexplained.difference(&still_unexplained);
        unexplained = still_unexplained;
        Some(ValuePart { element, points, chain })
    });
    of_others.chain(of_points)
}

/// The member constraints on `region` itself.
pub(crate) fn members_on<'r>(report: &'r Report<'_>, region: Region) -> impl Iterator<Item = MemberId> + 'r {
    report.problem.members().filter(move |(_, member)| member.region == region).map(|(id, _)| id)
}

/// Its own member constraints, and then those on the regions equal to it. A universal region gets
/// the latter only in a program, whose reader has no name for the members themselves.
fn members_around(report: &Report<'_>, region: Region) -> Vec<MemberId> {
    let mut members: Vec<MemberId> = members_on(report, region).collect();
    if report.is_program() || !report.problem.kind(region).is_universal() {
        for (id, member) in report.problem.members() {
            if member.region != region && report.solution.scc(member.region) == report.solution.scc(region) {
                members.push(id);
            }
        }
    }
    members
}

pub(super) fn answer_region(report: &Report<'_>, region: Region, element: Option<Element>, format: Format) -> String {
    match format {
        Format::Json => json_line(&region_answer(report, region, element)),
        Format::Text { color } => {
            let (mut notes, members) = match element {
                Some(element) => element_notes(report, region, element),
                None => (value_notes(report, region), members_around(report, region)),
            };
            let most = if report.is_full { members.len() } else { members.len().min(MOST_CHAINS) };
            notes.extend(members[..most].iter().map(|&member| members::choices(report, member)));
            if most < members.len() {
                notes.push(Diagnostic::new(Level::Note, folded("there are more member constraints", report.switches)));
            }
            report.render_all(&notes, color)
        }
    }
}

/// The value of `region` in one line. A program's reader gets it in words, unless the report is full.
fn value_line(report: &Report<'_>, region: Region) -> String {
    let value = report.solution.value(region);
    if report.is_program() && !report.is_full {
        let extent = if value.ends().next().is_some() {
            "outlasts the body".to_owned()
        } else if let Some(lines) = names::lines(report, value.runs()) {
            format!("is alive on {lines}")
        } else {
            "is alive on no line".to_owned()
        };
        return format!("in `{}`, {} {extent}", names::body_name(report), names::region(report, region));
    }
    let elements = abridged(value.spell(), if report.is_full { usize::MAX } else { MOST_ELEMENTS });
    format!("in `{}`, {} = {{{elements}}}", names::body_name(report), report.problem.labelled_name(region))
}

/// The note on one element, and the member constraints that its chain passes.
fn element_notes(report: &Report<'_>, region: Region, element: Element) -> (Vec<Diagnostic>, Vec<MemberId>) {
    let mut members = Vec::new();
    let note = match report.solution.explain(region, element) {
        Some(chain) => {
            for step in &chain.steps {
                if let Cause::Member(member) = step.cause {
                    members.push(member);
                }
            }
            part_note(report, &ValuePart { element, points: PointSet::new(), chain })
        }
        None if report.is_program() => Diagnostic::new(
            Level::Note,
            format!("nothing makes {} {}", names::region(report, region), names::demand(report, element)),
        ),
        None => {
            let (name, subject) = (report.problem.element_name(element), names::region(report, region));
            let title =
                format!("{name} is not in the value of {subject}: nothing makes it {}", names::demand(report, element));
            Diagnostic::new(Level::Note, title)
        }
    };
    (vec![note.with(Level::Note, value_line(report, region))], members)
}

fn value_notes(report: &Report<'_>, region: Region) -> Vec<Diagnostic> {
    let mut summary = Diagnostic::new(Level::Note, value_line(report, region));
    if let Some(place) = report.front_end.place(Item::Region(region)).filter(|_| report.is_program()) {
        summary.remarks.push(Remark::new(names::region(report, region), Some(place)));
    }
    if report.solution.value(region).is_empty() {
        summary.add(Level::Note, "nothing needs it, so it is empty");
    }
    let mut notes = vec![summary];
    for (index, part) in value_parts(report, region).enumerate() {
        if index == MOST_CHAINS && !report.is_full {
            notes
                .push(Diagnostic::new(Level::Note, folded("the rest of the value has other reasons", report.switches)));
            break;
        }
        notes.push(part_note(report, &part));
    }
    notes
}

pub(crate) fn part_note(report: &Report<'_>, part: &ValuePart) -> Diagnostic {
    let subject = names::region(report, part.chain.from);
    let is_its_own = matches!(part.element, Element::End(own) | Element::Placeholder(own) if own == part.chain.from);
    let title = if is_its_own && report.is_program() {
        format!("{subject} is chosen outside the body")
    } else if is_its_own {
        format!("{subject} holds {} from the start", report.problem.element_name(part.element))
    } else if let Some(lines) = names::lines(report, part.points.runs()) {
        format!("{subject} must be alive on {lines}")
    } else if part.points.is_empty() || report.is_program() {
        format!("{subject} must {}", names::demand(report, part.element))
    } else {
        format!("{subject} must be alive at {}", abridged(names::run_names(report, part.points.runs()), 6))
    };
    let mut note = Diagnostic::new(Level::Note, title);
    note.add_chain(chains::links_and_ending(report, &part.chain, "it"));
    note
}

fn region_answer(report: &Report<'_>, region: Region, element: Option<Element>) -> RegionAnswer {
    let record = |element, points, chain: Option<ChainRecord>| ElementRecord {
        element: report.problem.element_name(element),
        holds: chain.is_some(),
        points,
        chain,
    };
    let mut elements = Vec::new();
    if let Some(element) = element {
        let chain = report.solution.explain(region, element);
        elements.push(record(element, Vec::new(), chain.map(|chain| explained::chain_record(report, &chain))));
    } else {
        for part in value_parts(report, region) {
            elements.push(record(
                part.element,
                names::run_names(report, part.points.runs()),
                Some(explained::chain_record(report, &part.chain)),
            ));
        }
    }
    let members =
        members_around(report, region).into_iter().map(|member| explained::member_record(report, member)).collect();
    RegionAnswer { heading: record::heading(report), region: record::region_record(report, region), elements, members }
}
