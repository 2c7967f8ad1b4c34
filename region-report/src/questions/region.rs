//! Why a region has its value.

use region_infer::{Cause, Chain};
use region_ir::{Element, MemberId, PointSet, Region};

use crate::diagnostic::{Diagnostic, Level, Remark};
use crate::front_end::Item;
use crate::json::{ChainRecord, ElementRecord, RegionAnswer};
use crate::report::{Format, Report};
use crate::switches::folded;
use crate::text::{abridged, json_line};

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

impl Report<'_> {
    /// Chains that together account for the whole value: its ends, its placeholders, then its points from the last.
    pub(crate) fn value_parts(&self, region: Region) -> impl Iterator<Item = ValuePart> + '_ {
        let value = self.solution.value(region);
        // `'static` brings everything with it, and any other end brings every point.
        let mut others: Vec<Element> = value.ends().map(Element::End).collect();
        let mut unexplained: PointSet = if others.is_empty() { value.runs().collect() } else { PointSet::new() };
        if others.first() == Some(&Element::End(Region::STATIC)) {
            others.truncate(1);
        } else {
            others.extend(value.placeholders().map(Element::Placeholder));
        }
        let of_others = others.into_iter().filter_map(move |element| {
            Some(ValuePart { element, points: PointSet::new(), chain: self.solution.explain(region, element)? })
        });
        let of_points = std::iter::from_fn(move || {
            let element = Element::Point(unexplained.runs().last()?.points().next_back()?);
            let chain = self.solution.explain(region, element)?;
            let still_unexplained = unexplained.difference(&self.solution.live(chain.to));
            let points = unexplained.difference(&still_unexplained);
            unexplained = still_unexplained;
            Some(ValuePart { element, points, chain })
        });
        of_others.chain(of_points)
    }

    /// The member constraints on `region` itself.
    pub(crate) fn members_on(&self, region: Region) -> impl Iterator<Item = MemberId> + '_ {
        self.problem.members().filter(move |(_, member)| member.region == region).map(|(id, _)| id)
    }

    /// Its own member constraints, and then those on the regions equal to it. A universal region gets
    /// the latter only in a program, whose reader has no name for the members themselves.
    fn members_around(&self, region: Region) -> Vec<MemberId> {
        let mut members: Vec<MemberId> = self.members_on(region).collect();
        if self.is_program() || !self.problem.kind(region).is_universal() {
            for (id, member) in self.problem.members() {
                if member.region != region && self.solution.scc(member.region) == self.solution.scc(region) {
                    members.push(id);
                }
            }
        }
        members
    }

    pub(super) fn answer_region(&self, region: Region, element: Option<Element>, format: Format) -> String {
        match format {
            Format::Json => json_line(&self.region_answer(region, element)),
            Format::Text { color } => {
                let (mut notes, members) = match element {
                    Some(element) => self.element_notes(region, element),
                    None => (self.value_notes(region), self.members_around(region)),
                };
                let most = if self.is_full { members.len() } else { members.len().min(MOST_CHAINS) };
                notes.extend(members[..most].iter().map(|&member| self.choices(member)));
                if most < members.len() {
                    notes
                        .push(Diagnostic::new(Level::Note, folded("there are more member constraints", self.switches)));
                }
                self.render_all(&notes, color)
            }
        }
    }

    /// The value of `region` in one line. A program's reader gets it in words, unless the report is full.
    fn value_line(&self, region: Region) -> String {
        let value = self.solution.value(region);
        if self.is_program() && !self.is_full {
            let extent = if value.ends().next().is_some() {
                "outlasts the body".to_owned()
            } else if let Some(lines) = self.lines(value.runs()) {
                format!("is alive on {lines}")
            } else {
                "is alive on no line".to_owned()
            };
            return format!("in `{}`, {} {extent}", self.body_name(), self.region(region));
        }
        let elements = abridged(value.spell(), if self.is_full { usize::MAX } else { MOST_ELEMENTS });
        format!("in `{}`, {} = {{{elements}}}", self.body_name(), self.problem.labelled_name(region))
    }

    /// The note on one element, and the member constraints that its chain passes.
    fn element_notes(&self, region: Region, element: Element) -> (Vec<Diagnostic>, Vec<MemberId>) {
        let mut members = Vec::new();
        let note = match self.solution.explain(region, element) {
            Some(chain) => {
                for step in &chain.steps {
                    if let Cause::Member(member) = step.cause {
                        members.push(member);
                    }
                }
                self.part_note(&ValuePart { element, points: PointSet::new(), chain })
            }
            None if self.is_program() => {
                Diagnostic::new(Level::Note, format!("nothing makes {} {}", self.region(region), self.demand(element)))
            }
            None => {
                let (name, subject) = (self.problem.element_name(element), self.region(region));
                let title =
                    format!("{name} is not in the value of {subject}: nothing makes it {}", self.demand(element));
                Diagnostic::new(Level::Note, title)
            }
        };
        (vec![note.with(Level::Note, self.value_line(region))], members)
    }

    fn value_notes(&self, region: Region) -> Vec<Diagnostic> {
        let mut summary = Diagnostic::new(Level::Note, self.value_line(region));
        if let Some(place) = self.front_end.place(Item::Region(region)).filter(|_| self.is_program()) {
            summary.remarks.push(Remark::new(self.region(region), Some(place)));
        }
        if self.solution.value(region).is_empty() {
            summary.add(Level::Note, "nothing needs it, so it is empty");
        }
        let mut notes = vec![summary];
        for (index, part) in self.value_parts(region).enumerate() {
            if index == MOST_CHAINS && !self.is_full {
                notes.push(Diagnostic::new(
                    Level::Note,
                    folded("the rest of the value has other reasons", self.switches),
                ));
                break;
            }
            notes.push(self.part_note(&part));
        }
        notes
    }

    pub(crate) fn part_note(&self, part: &ValuePart) -> Diagnostic {
        let subject = self.region(part.chain.from);
        let is_its_own =
            matches!(part.element, Element::End(own) | Element::Placeholder(own) if own == part.chain.from);
        let title = if is_its_own && self.is_program() {
            format!("{subject} is chosen outside the body")
        } else if is_its_own {
            format!("{subject} holds {} from the start", self.problem.element_name(part.element))
        } else if let Some(lines) = self.lines(part.points.runs()) {
            format!("{subject} must be alive on {lines}")
        } else if part.points.is_empty() || self.is_program() {
            format!("{subject} must {}", self.demand(part.element))
        } else {
            format!("{subject} must be alive at {}", abridged(self.run_names(part.points.runs()), 6))
        };
        let mut note = Diagnostic::new(Level::Note, title);
        note.add_chain(self.links_and_ending(&part.chain, "it"));
        note
    }

    fn region_answer(&self, region: Region, element: Option<Element>) -> RegionAnswer {
        let record = |element, points, chain: Option<ChainRecord>| ElementRecord {
            element: self.problem.element_name(element),
            holds: chain.is_some(),
            points,
            chain,
        };
        let mut elements = Vec::new();
        if let Some(element) = element {
            let chain = self.solution.explain(region, element);
            elements.push(record(element, Vec::new(), chain.map(|chain| self.chain_record(&chain))));
        } else {
            for part in self.value_parts(region) {
                elements.push(record(
                    part.element,
                    self.run_names(part.points.runs()),
                    Some(self.chain_record(&part.chain)),
                ));
            }
        }
        let members = self.members_around(region).into_iter().map(|member| self.member_record(member)).collect();
        RegionAnswer { heading: self.heading(), region: self.region_record(region), elements, members }
    }
}
