//! Member constraints, from the types of a dump.
//!
//! Each region in the hidden type of an `impl Trait` must equal `'static` or a lifetime that it captures. rustc does
//! not list those constraints. `hidden` finds the regions and `opaque` the lifetimes, in the same way whether rustc
//! has accepted the body or not. Where it has, the dump has the outcome as `OpaqueType` edges. Those are dropped, so
//! that the solver chooses by itself.

use region_infer::graph::{ConstraintGraph, Sccs};
use region_ir::{Category, Origin, Outlives, Problem, ProblemBuilder, Region, RegionKind};
use rustc_hash::FxHashSet;

use super::{Lowered, hidden};

/// What became of a body's member constraints.
#[derive(Debug, Default)]
pub(crate) enum Members {
    /// It has none.
    #[default]
    Absent,
    /// They are recovered, and rustc's values are those after its own choices.
    Recovered,
    /// They are recovered, but rustc recorded no choice. Its values are those of this problem without them.
    Unchosen(Box<Problem>),
    /// They cannot be told, so rustc's edges are kept.
    Unknown,
}

fn is_choice_edge(origin: Origin<'_>) -> bool {
    origin.category == Some(Category::OpaqueType) && origin.point.is_none()
}

fn edges(problem: &Problem, are_choices: bool) -> impl Iterator<Item = Outlives> {
    let numbered = problem.outlives().enumerate();
    numbered
        .filter(move |&(index, _)| is_choice_edge(problem.origin(index.into())) == are_choices)
        .map(|(_, edge)| edge)
}

pub(super) fn has_choice_edges(problem: &Problem) -> bool {
    edges(problem, true).next().is_some()
}

/// Which regions are equal before any choice is made.
pub(super) struct Equalities<'p> {
    problem: &'p Problem,
    sccs: Sccs,
}

impl Equalities<'_> {
    /// The universal region that `region` equals.
    pub(super) fn universal(&self, region: Region) -> Option<Region> {
        let scc = (region < self.problem.region_count()).then(|| self.sccs.scc(region))?;
        self.sccs.regions(scc).find(|&equal| self.problem.kind(equal).is_universal())
    }

    pub(super) fn is_a_placeholder(&self, region: Region) -> bool {
        self.sccs.regions(self.sccs.scc(region)).any(|equal| self.problem.kind(equal) == RegionKind::Placeholder)
    }
}

/// The problem with its member constraints, if they can be told.
pub(super) fn recover(body: &Lowered<'_>) -> (Option<Problem>, Members) {
    let problem = &body.problem;
    let mut graph = ConstraintGraph::default();
    graph.reset(problem.region_count(), edges(problem, false));
    let equal = Equalities { problem, sccs: Sccs::new(graph) };
    let Some(members) = hidden::members(body, &equal) else { return (None, Members::Unknown) };

    // The other edges tie the generic arguments of a closure to their copies in the hidden type. No choice concerns
    // those, and a copy has no other constraint.
    let constrained: FxHashSet<Region> = edges(problem, false).flat_map(|edge| [edge.longer, edge.shorter]).collect();
    let makes_a_closure = body.mir().statements().any(|(_, statement)| statement.closure().is_some());
    let is_a_copy = |region: Region| {
        let is_a_member = members.iter().any(|member| member.region == region);
        makes_a_closure && !constrained.contains(&region) && !is_a_member && equal.universal(region).is_none()
    };
    let is_a_choice = |Outlives { longer, shorter }: Outlives| {
        equal.universal(longer).or(equal.universal(shorter)).is_some() && !is_a_copy(longer) && !is_a_copy(shorter)
    };
    let is_told = |region: Region| {
        equal.universal(region).is_some()
            || members.iter().any(|member| equal.sccs.scc(member.region) == equal.sccs.scc(region))
    };
    // A choice for a region that we did not find shows that the types did not tell all.
    if edges(problem, true).any(|edge| is_a_choice(edge) && !(is_told(edge.longer) && is_told(edge.shorter))) {
        return (None, Members::Unknown);
    }
    if members.is_empty() {
        return (None, Members::Absent);
    }

    if has_choice_edges(problem) && has_equal_choices(problem, &members) {
        return (None, Members::Unknown);
    }

    let mut builder = ProblemBuilder::from(problem.clone());
    builder.retain_outlives(|edge, origin| !is_choice_edge(origin) || !is_a_choice(edge));
    for member in &members {
        builder.member(member.region, member.choices.iter().copied());
    }
    match builder.build() {
        Ok(with_members) if edges(problem, true).any(is_a_choice) => (Some(with_members), Members::Recovered),
        Ok(with_members) => (Some(with_members), Members::Unchosen(Box::new(problem.clone()))),
        Err(_) => (None, Members::Unknown),
    }
}

/// Whether two choices of a member are known to be equal. Either would do, and the dump does not show what makes
/// rustc name one rather than the other.
fn has_equal_choices(problem: &Problem, members: &[hidden::Member]) -> bool {
    let mut known = ConstraintGraph::default();
    known.reset(problem.universals().next_back().map_or(1, |last| last.index() + 1), problem.known());
    let equal = Sccs::new(known);
    members.iter().any(|member| {
        let lifetimes = Vec::from_iter(member.choices.iter().filter(|&&choice| choice != Region::STATIC));
        FxHashSet::from_iter(lifetimes.iter().map(|&&choice| equal.scc(choice))).len() < lifetimes.len()
    })
}
