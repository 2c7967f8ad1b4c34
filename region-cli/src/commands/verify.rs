//! `verify`: our answers against the ones that rustc recorded.

use std::collections::{BTreeMap, BTreeSet};

use region_infer::Requirement;
use region_ir::formats::dump::{Recorded, RecordedRequirement};
use region_ir::{Category, Element, Outlives, OutlivesId, PointSet, Region};
use serde::Serialize;

use crate::args::{Format, Verify};
use crate::failure::{Failure, Outcome};
use crate::findings::Finding;
use crate::input::Needs;
use crate::output::{Console, clean_lines, count, json_line};
use crate::record::Heading;
use crate::session::{Session, Solved};
use crate::words::{Scene, values};

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum Difference {
    Value {
        region: String,
        only_ours: Vec<String>,
        only_rustc: Vec<String>,
    },
    /// One side has the two regions in one SCC, and the other does not.
    Scc {
        region: String,
        other: String,
        together_in: Side,
    },
    Requirement {
        longer: String,
        shorter: String,
        only_in: Side,
    },
    /// An error of ours in a crate that rustc accepts.
    Error {
        message: String,
    },
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Side {
    Ours,
    Rustc,
}

/// What could not be compared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Gap {
    Everything,
    Sccs,
    Universes,
    Placeholders,
    TypeRequirements,
}

impl Gap {
    fn text(self) -> &'static str {
        match self {
            Gap::Everything => "anything: notation and facts have no answer of rustc's",
            Gap::Sccs => "the SCCs: no `regioncx.scc.dot` lies beside the dump; add `-Zdump-mir-graphviz`",
            Gap::Universes => {
                "the edges derived from universes: no `regioncx.all.dot` lies beside the dump, so rustc's were kept"
            }
            Gap::Placeholders => {
                "which regions are placeholders: the dump does not mark them, so rustc's values had to tell"
            }
            Gap::TypeRequirements => "requirements on types: rustc does not dump the type tests behind them",
        }
    }
}

const OMITTED_MEMBERS: &str = "this body has an opaque type, and older dumps such as rustc 1.85's omit member constraints \
    and their outcome; that explains the difference";

#[derive(Serialize)]
struct Comparison {
    #[serde(flatten)]
    heading: Heading,
    compared: usize,
    differences: Vec<Difference>,
    not_compared: Vec<Gap>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<&'static str>,
}

pub fn run(args: &Verify, console: &mut Console) -> Outcome {
    let mut session = Session::open(&args.job, console)?;
    session.needs = Needs { labels: false, recorded_sccs: true };
    let (mut bodies, mut regions, mut differing, mut gaps) = (0, 0, 0, BTreeMap::<Gap, usize>::new());
    session.run(console, compare, |console, it| {
        (bodies, regions) = (bodies + usize::from(it.compared > 0), regions + it.compared);
        differing += usize::from(!it.differences.is_empty());
        it.not_compared.iter().for_each(|&gap| *gaps.entry(gap).or_default() += 1);
        console.found(!it.differences.is_empty());
        console.print(&if args.format == Format::Json { json_line(&it) } else { text(&it) })
    })?;
    if bodies == 0 && gaps.contains_key(&Gap::Everything) {
        let cause = "there is nothing to verify: the input has no answer of rustc's";
        return Err(Failure::with_help(cause, "give NLL dumps, a `.rs` file or a Cargo package"));
    }
    if args.format == Format::Json || (bodies == 0 && console.has_failed()) {
        return Ok(());
    }
    let bodies_of = |number| count(number, "body", "bodies");
    let mut lines: Vec<_> =
        gaps.iter().map(|(gap, &number)| format!("not compared in {}: {}", bodies_of(number), gap.text())).collect();
    let certified = session.certified(console);
    let verdict = match differing {
        0 if console.has_failed() => "these agree, but they are not all of the input".to_owned(),
        0 => "no differences".to_owned(),
        _ => format!("differences in {}", bodies_of(differing)),
    };
    lines.push(format!("{}, {}{certified}: {verdict}", bodies_of(bodies), count(regions, "region", "regions")));
    console.print(&clean_lines(lines))
}

fn compare(solved: &Solved<'_>) -> Comparison {
    let scene = Scene::new(solved);
    let (differences, not_compared) = Default::default();
    let mut it = Comparison { heading: Heading::new(&scene), compared: 0, differences, not_compared, note: None };
    let Some(recorded) = &solved.body.recorded else {
        it.not_compared.extend(solved.body.compilation().is_none().then_some(Gap::Everything));
        return it;
    };
    it.compared = scene.problem.region_count();
    it.differences.extend(scene.problem.regions().filter_map(|region| value(&scene, recorded, region)));
    sccs(&scene, recorded, &mut it.differences);
    requirements(&scene, recorded, &mut it.differences);
    it.note = (!it.differences.is_empty() && omits_members(&scene, &it.differences)).then_some(OMITTED_MEMBERS);
    if solved.body.compilation().is_some_and(|it| it.errors.is_empty()) {
        it.differences.extend(solved.findings.iter().filter_map(|finding| match finding {
            Finding::Ours(error, _) => Some(Difference::Error { message: scene.title(*error) }),
            Finding::Rustc(_) => None,
        }));
    }
    let gaps = [
        (Gap::Sccs, recorded.scc(Region::STATIC).is_none()),
        (Gap::Universes, !recorded.knows_universes()),
        (Gap::Placeholders, recorded.inferred_placeholders()),
        (Gap::TypeRequirements, recorded.requirements().any(|it| !matches!(it, RecordedRequirement::Region(_)))),
    ];
    it.not_compared.extend(gaps.into_iter().filter(|it| it.1).map(|it| it.0));
    it
}

fn value(scene: &Scene<'_>, recorded: &Recorded, region: Region) -> Option<Difference> {
    let (problem, ours, theirs) = (scene.problem, scene.solution.value(region), recorded.value(region));
    let is_same = ours.points().eq(theirs.points.runs())
        && ours.ends().eq(theirs.ends.iter().copied())
        && ours.placeholders().eq(theirs.placeholders.iter().copied());
    if is_same {
        return None;
    }
    let marks = |ends: Vec<Region>, placeholders: Vec<Region>| -> BTreeSet<Element> {
        ends.into_iter().map(Element::End).chain(placeholders.into_iter().map(Element::Placeholder)).collect()
    };
    let ours = (ours.points().collect::<PointSet>(), marks(ours.ends().collect(), ours.placeholders().collect()));
    let theirs = (theirs.points.clone(), marks(theirs.ends.clone(), theirs.placeholders.clone()));
    let only = |a: &(PointSet, BTreeSet<Element>), b: &(PointSet, BTreeSet<Element>)| {
        values::points(problem, a.0.difference(&b.0).runs())
            .chain(a.1.difference(&b.1).map(|&it| values::element(problem, it)))
            .collect()
    };
    let region = problem.region_name(region).into_owned();
    Some(Difference::Value { region, only_ours: only(&ours, &theirs), only_rustc: only(&theirs, &ours) })
}

/// The partitions are equal if each region has the same first fellow in both.
fn sccs(scene: &Scene<'_>, recorded: &Recorded, differences: &mut Vec<Difference>) {
    let name = |region| scene.problem.region_name(region).into_owned();
    let mut firsts = vec![[None; 2]; scene.problem.region_count()];
    for region in scene.problem.regions() {
        let Some(theirs) = recorded.scc(region).filter(|it| it.index() < firsts.len()) else { return };
        let ours = *firsts[scene.solution.scc(region).index()][0].get_or_insert(region);
        let theirs = *firsts[theirs.index()][1].get_or_insert(region);
        if ours != theirs {
            let (other, together_in) = if ours < theirs { (ours, Side::Ours) } else { (theirs, Side::Rustc) };
            differences.push(Difference::Scc { region: name(region), other: name(other), together_in });
        }
    }
}

fn requirements(scene: &Scene<'_>, recorded: &Recorded, differences: &mut Vec<Difference>) {
    let ours =
        scene.solution.requirements().filter_map(|it| if let Requirement::Region(it) = it { Some(it) } else { None });
    let theirs = recorded
        .requirements()
        .filter_map(|it| if let RecordedRequirement::Region(it) = it { Some(*it) } else { None });
    let (ours, theirs): (BTreeSet<Outlives>, BTreeSet<Outlives>) = (ours.collect(), theirs.collect());
    let name = |region| scene.problem.region_name(region).into_owned();
    for it in ours.symmetric_difference(&theirs) {
        let only_in = if ours.contains(it) { Side::Ours } else { Side::Rustc };
        differences.push(Difference::Requirement { longer: name(it.longer), shorter: name(it.shorter), only_in });
    }
}

/// A member's choice can only add to values, and it adds an end. A dump that records the choices
/// has them as equalities with universal regions.
fn omits_members(scene: &Scene<'_>, differences: &[Difference]) -> bool {
    let problem = scene.problem;
    let only_adds_ends = differences.iter().all(|it| match it {
        Difference::Value { only_ours, only_rustc, .. } => {
            only_ours.is_empty() && only_rustc.iter().any(|it| it.starts_with("end("))
        }
        other => matches!(other, Difference::Requirement { .. }),
    });
    let records_choices = problem.outlives().enumerate().any(|(index, it)| {
        problem.origin(OutlivesId::new(index)).category == Some(Category::OpaqueType)
            && problem.kind(it.longer).is_universal()
    });
    let is_opaque = |ty: &str| ["impl ", "{async", "Opaque"].iter().any(|it| ty.contains(it));
    only_adds_ends && !records_choices && scene.mir().is_some_and(|mir| mir.locals().any(|it| is_opaque(it.ty)))
}

fn text(it: &Comparison) -> String {
    if it.differences.is_empty() {
        return String::new();
    }
    let side = |side: Side| if matches!(side, Side::Ours) { "we" } else { "rustc" };
    let mut lines = vec![format!("`{}` in {} differs", it.heading.body, it.heading.source)];
    for difference in &it.differences {
        match difference {
            Difference::Value { region, only_ours, only_rustc } => {
                let sides =
                    [("we have", only_ours), ("rustc has", only_rustc)].into_iter().filter(|it| !it.1.is_empty());
                lines
                    .extend(sides.map(|(who, elements)| format!("  {region}: only {who} {{{}}}", elements.join(", "))));
            }
            Difference::Scc { region, other, together_in } => {
                lines.push(format!("  {region}: only {} put it in one SCC with {other}", side(*together_in)));
            }
            Difference::Requirement { longer, shorter, only_in } => {
                lines.push(format!("  only {} required {longer}: {shorter}", side(*only_in)));
            }
            Difference::Error { message } => lines.push(format!("  rustc accepts it, and we do not: {message}")),
        }
    }
    lines.extend(it.note.map(|note| format!("  note: {note}")));
    clean_lines(lines)
}
