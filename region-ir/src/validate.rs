//! The input contract: everything that a [`Problem`] is known to satisfy.

use rustc_hash::FxHashSet;

use crate::{BodyKind, Flow, MemberId, Point, PointRun, PointSet, Problem, Region, RegionKind, Universe, limits};

/// Why a [`ProblemBuilder`](crate::ProblemBuilder) did not hold a valid problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A region index that the builder did not hand out.
    #[error("region {} was never declared", .0.index())]
    UnknownRegion(Region),
    /// A point index that the builder did not hand out.
    #[error("point {} was never declared", .0.index())]
    UnknownPoint(Point),
    /// Two regions, points, variables or loans have this name.
    #[error("the name `{0}` is given twice")]
    DuplicateName(String),
    /// Statements were declared twice, backwards, or after later ones.
    #[error("the statements of bb{block} are not declared in ascending order")]
    StatementsOutOfOrder {
        /// The block's number.
        block: u32,
    },
    /// The named region stands in a `known` relation and is not universal.
    #[error("`{0}` is not universal, so nothing can be known of it")]
    KnownOfNonUniversal(String),
    /// The named region is external in a body that has no creator.
    #[error("`{0}` is external, but the body is not a closure")]
    ExternalOutsideClosure(String),
    /// The named placeholder is in the root universe.
    #[error("the placeholder `{0}` is in U0; placeholders start at U1")]
    RootPlaceholder(String),
    /// A member constraint has no choices.
    #[error("member constraint {} has no choices", .0.index())]
    NoChoices(MemberId),
    /// One of the [`limits`] is passed.
    #[error("the body has more than {limit} {what}, which is the limit")]
    TooLarge {
        /// What there is too much of.
        what: &'static str,
        /// The most there may be.
        limit: usize,
    },
}

type Checked = Result<(), BuildError>;

pub(crate) fn within(count: usize, limit: usize, what: &'static str) -> Checked {
    if count <= limit { Ok(()) } else { Err(BuildError::TooLarge { what, limit }) }
}

pub(crate) fn validate(problem: &Problem, live: &[(Region, PointRun)]) -> Checked {
    within(problem.region_count(), limits::REGIONS, "regions")?;
    within(problem.points.count(), limits::POINTS, "points")?;
    let (known, members, tests) = (&problem.known, &problem.members, &problem.type_tests);
    for count in [live.len(), problem.outlives.len(), known.len(), members.len(), tests.len()] {
        within(count, limits::CONSTRAINTS, "constraints of one kind")?;
    }
    declarations(problem)?;
    constraints(problem)?;
    regions(problem, live.iter().map(|it| it.0))?;
    runs(problem, live.iter().map(|it| it.1))?;
    problem.flow().map_or(Ok(()), |it| flow(problem, it))
}

fn declarations(problem: &Problem) -> Checked {
    let name = |region| problem.region_name(region).into_owned();
    if let Some(root) = problem.placeholders().find(|&it| problem.universe(it) == Universe::ROOT) {
        return Err(BuildError::RootPlaceholder(name(root)));
    }
    let external = problem.universals().find(|&it| problem.kind(it) == RegionKind::External);
    if let (Some(external), BodyKind::Function) = (external, problem.body_kind) {
        return Err(BuildError::ExternalOutsideClosure(name(external)));
    }
    for (index, name) in problem.names.iter() {
        if problem.unnamed(name).is_some() || (index > 0 && name == "'static") {
            return Err(BuildError::DuplicateName(name.to_owned()));
        }
    }
    unique(problem.names.iter().map(|it| it.1))?;
    unique(problem.points.names())
}

fn constraints(problem: &Problem) -> Checked {
    regions(problem, problem.outlives().map(|it| it.longer.max(it.shorter)))?;
    runs(problem, problem.origins.points().map(PointRun::from))?;
    let mut assumed = problem.known().flat_map(|it| [it.longer, it.shorter]);
    regions(problem, assumed.clone())?;
    if let Some(region) = assumed.find(|&it| !problem.kind(it).is_universal()) {
        return Err(BuildError::KnownOfNonUniversal(problem.region_name(region).into_owned()));
    }
    for (id, member) in problem.members() {
        if member.choices.is_empty() {
            return Err(BuildError::NoChoices(id));
        }
        regions(problem, member.choices.iter().copied().chain([member.region]))?;
    }
    for (_, test) in problem.type_tests() {
        let depth = test.bound.walk().map(|it| it.1).max().unwrap_or(0);
        within(depth, limits::NESTING, "levels of nested bounds")?;
        regions(problem, test.bound.regions().chain([test.region]))?;
    }
    Ok(())
}

fn flow(problem: &Problem, flow: &Flow) -> Checked {
    within(problem.points.count(), limits::FLOW_POINTS, "points with control flow")?;
    within(flow.edges.len(), limits::FLOW_EDGES, "control-flow edges")?;
    runs(problem, flow.edges().map(|(from, to)| from.max(to).into()))?;
    let sets = |sets: &[&PointSet]| runs(problem, sets.iter().flat_map(|it| it.runs()));
    for it in &flow.variables {
        regions(problem, it.use_regions.iter().chain(&it.drop_regions).copied())?;
        sets(&[&it.defined, &it.used, &it.dropped])?;
        it.parts.iter().try_for_each(|part| sets(&[&part.assigned, &part.moved]))?;
    }
    for it in &flow.loans {
        regions(problem, [it.region])?;
        runs(problem, [it.issued.into()])?;
        sets(&[&it.killed, &it.invalidated])?;
    }
    unique(flow.variables.iter().map(|it| it.name.as_str()))?;
    unique(flow.loans.iter().map(|it| it.name.as_str()))
}

fn regions(problem: &Problem, regions: impl IntoIterator<Item = Region>) -> Checked {
    let unknown = regions.into_iter().find(|&it| it >= problem.region_count());
    unknown.map_or(Ok(()), |it| Err(BuildError::UnknownRegion(it)))
}

fn runs(problem: &Problem, runs: impl IntoIterator<Item = PointRun>) -> Checked {
    let unknown = runs.into_iter().find(|it| it.indices().end as usize > problem.points.count());
    unknown.map_or(Ok(()), |it| Err(BuildError::UnknownPoint(Point::from_raw(it.indices().end - 1))))
}

fn unique<'a>(mut names: impl Iterator<Item = &'a str>) -> Checked {
    let mut seen = FxHashSet::default();
    let repeated = names.find(|name| !seen.insert(*name));
    repeated.map_or(Ok(()), |name| Err(BuildError::DuplicateName(name.to_owned())))
}
