//! Why a region has its value.

use region_infer::{Cause, Chain};
use region_ir::{Element, MemberId, PointSet, Region};

use super::Miss;
use crate::words::{Diagnostic, Level, Remark, Scene, values};

/// A value gets at most this many chains, and as many member constraints, in text, unless `--full` is given.
const MOST_CHAINS: usize = 8;

pub fn resolve(scene: &Scene<'_>, region: &str, element: Option<&str>) -> Result<(Vec<Region>, Option<Element>), Miss> {
    let regions = scene.resolve(region);
    if regions.is_empty() {
        return Err(Miss::Region(scene.known_names()));
    }
    let element = element.map(|it| scene.resolve_element(it).ok_or_else(|| Miss::Element(scene.known_elements())));
    Ok((regions, element.transpose()?))
}

/// A chain, and the part of a value that it accounts for.
pub struct Share {
    pub element: Element,
    /// For a point, all the points that the same chain brings.
    pub points: PointSet,
    pub chain: Chain,
}

/// Chains that together account for the whole value: its ends, its placeholders, then its points from the last.
pub fn shares<'s>(scene: &'s Scene<'_>, region: Region) -> impl Iterator<Item = Share> + 's {
    let (solution, value) = (scene.solution, scene.solution.value(region));
    let mut marks = value.ends().map(Element::End).chain(value.placeholders().map(Element::Placeholder));
    // `'static` brings everything, and any other end brings every point.
    let mut is_done = false;
    let mut left: PointSet = value.points().filter(|_| value.ends().next().is_none()).collect();
    std::iter::from_fn(move || {
        if let Some(element) = marks.next().filter(|_| !is_done) {
            is_done = element == Element::End(Region::STATIC);
            return Some(Share { element, points: PointSet::new(), chain: solution.explain(region, element)? });
        }
        let point = left.runs().last()?.points().next_back()?;
        let chain = solution.explain(region, Element::Point(point))?;
        let rest = left.difference(&solution.live(chain.to));
        let points = std::mem::replace(&mut left, rest).difference(&left);
        Some(Share { element: Element::Point(point), points, chain })
    })
}

/// The member constraints on `region` itself.
pub fn own_members<'s>(scene: &'s Scene<'_>, region: Region) -> impl Iterator<Item = MemberId> + 's {
    scene.problem.members().filter(move |it| it.1.region == region).map(|it| it.0)
}

/// Its own member constraints, and then for a variable those on the regions equal to it.
pub fn members<'s>(scene: &'s Scene<'_>, region: Region) -> impl Iterator<Item = MemberId> + 's {
    let is_variable = !scene.problem.kind(region).is_universal();
    let is_equal =
        move |it: Region| is_variable && it != region && scene.solution.scc(it) == scene.solution.scc(region);
    own_members(scene, region).chain(scene.problem.members().filter(move |it| is_equal(it.1.region)).map(|it| it.0))
}

pub fn diagnostics(scene: &Scene<'_>, region: Region, element: Option<Element>) -> Vec<Diagnostic> {
    let (problem, subject) = (scene.problem, scene.region(region));
    let value = values::abridged(values::parts(scene.solution, region), if scene.full { usize::MAX } else { 12 });
    let value = format!("in `{}`, {} = {{{value}}}", problem.name(), values::labelled(problem, region));
    let note = |title: String| Diagnostic::new(Level::Note, title);
    let most = if scene.full { usize::MAX } else { MOST_CHAINS };
    let mut told = Vec::new();
    let mut cited: Vec<MemberId> = Vec::new();
    match element.map(|it| (it, scene.solution.explain(region, it))) {
        Some((element, None)) => {
            let title = format!(
                "{} is not in the value of {subject}: nothing makes it {}",
                values::element(problem, element),
                scene.demand(element)
            );
            told.push(Diagnostic { notes: vec![value], ..note(title) });
        }
        Some((element, Some(chain))) => {
            cited.extend(
                chain.steps.iter().filter_map(|it| if let Cause::Member(id) = it.cause { Some(id) } else { None }),
            );
            told.push(Diagnostic {
                notes: vec![value],
                ..because(scene, &Share { element, points: PointSet::new(), chain })
            });
        }
        None => {
            let mut first = note(value);
            first.remarks.extend(scene.home_of(region).map(|it| Remark::new(subject.clone(), it.place.clone())));
            first
                .notes
                .extend(scene.lines(scene.solution.value(region).points()).map(|it| format!("it is alive on {it}")));
            first
                .notes
                .extend(scene.solution.value(region).is_empty().then(|| "nothing needs it, so it is empty".to_owned()));
            told.push(first);
            let mut shares = shares(scene, region);
            told.extend(shares.by_ref().take(most).map(|it| because(scene, &it)));
            told.extend(shares.next().map(|_| note("`--full` explains the rest of the value".to_owned())));
            cited.extend(members(scene, region));
        }
    }
    told.extend(cited.iter().take(most).map(|&member| choices(scene, member)));
    told.extend(cited.get(most).map(|_| note("`--full` explains the other member constraints".to_owned())));
    told
}

pub fn choices(scene: &Scene<'_>, member: MemberId) -> Diagnostic {
    let mut it =
        Diagnostic::new(Level::Note, format!("the choices of {}", scene.region(scene.problem.member(member).region)));
    scene.rulings(&mut it, member);
    it
}

pub fn because(scene: &Scene<'_>, share: &Share) -> Diagnostic {
    let demand = match scene.lines(share.points.runs()) {
        Some(lines) => format!("be alive on {lines}"),
        None if share.points.is_empty() => scene.demand(share.element),
        None => format!("be alive at {}", values::abridged(values::points(scene.problem, share.points.runs()), 6)),
    };
    let title = match share.element {
        Element::End(it) | Element::Placeholder(it) if it == share.chain.from => {
            format!("{} holds {} from the start", scene.region(it), values::element(scene.problem, share.element))
        }
        _ => format!("{} must {demand}", scene.region(share.chain.from)),
    };
    let mut it = Diagnostic::new(Level::Note, title);
    it.chain(scene.story(&share.chain, "it"));
    it
}
