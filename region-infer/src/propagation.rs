//! Rules 1 and 3: each SCC's value is the union of its regions' starts and its successors' values.
//!
//! A region starts with the points where it is live, a universal region with every point and its
//! own end, and a placeholder with itself. The union is folded into the walk that finds the SCCs,
//! so each constraint is read once.

use region_graph::{ConstraintGraph, Fold, Folded, Sccs};
use region_ir::{PointRun, Problem, Region, RegionKind};

use crate::liveness::Liveness;
use crate::sets::{Set, Sets};
use crate::{Cause, Step, placeholders};

/// A value, in two words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Packed {
    pub(crate) points: Set,
    /// The universal regions whose ends it holds and the placeholders, by their region indices.
    pub(crate) marks: Set,
}

/// The least values of one constraint graph.
#[derive(Clone, Debug, Default)]
pub(crate) struct Values {
    pub(crate) sccs: Sccs,
    pub(crate) of_scc: Folded<Packed>,
    pub(crate) sets: Sets,
    /// The graph's edges after those of the problem.
    pub(crate) added: Vec<Step>,
}

impl Values {
    /// Solves the problem's constraints together with `equalities`, by rules 1 to 3.
    #[inline]
    pub(crate) fn compute(
        &mut self,
        problem: &Problem,
        liveness: Option<&Liveness>,
        equalities: &[Step],
        budget: usize,
    ) {
        self.sets.reset(budget);
        self.added.clear();
        self.added.extend_from_slice(equalities);
        let add = |graph: &mut ConstraintGraph, steps: &[Step]| {
            for step in steps {
                graph.add(step.longer, step.shorter);
            }
        };
        let build = |graph: &mut ConstraintGraph| {
            graph.reset(problem.region_count(), problem.outlives());
            add(graph, equalities);
        };
        let has_placeholders = problem.placeholders().len() > 0;
        if has_placeholders {
            let escaping = placeholders::escaping(problem, &mut self.sccs, build).into_iter();
            self.added.extend(escaping.map(|longer| Step { longer, shorter: Region::STATIC, cause: Cause::Universe }));
        }

        let _span = tracing::debug_span!("propagation").entered();
        let derived = &self.added[equalities.len()..];
        let complete = |graph: &mut _| if has_placeholders { add(graph, derived) } else { build(graph) };
        let marks = all_marks(problem, &mut self.sets);
        let points = problem.points().all().indices();
        let last_mark = problem.universals().next_back().max(problem.placeholders().next_back());
        if points.end <= Set::MASK_BITS && last_mark < Some(Region::from_raw(Set::MASK_BITS)) && liveness.is_none() {
            let mut fold = Narrow { problem, everything: Packed { points: Set::mask(points), marks } };
            self.sccs.rebuild(complete, &mut fold, &mut self.of_scc);
        } else {
            let everything = Packed { points: Set::of(points), marks };
            let mut fold = Wide { problem, liveness, everything, sets: &mut self.sets };
            self.sccs.rebuild(complete, &mut fold, &mut self.of_scc);
        }
    }

    #[inline]
    pub(crate) fn of(&self, region: Region) -> Packed {
        self.of_scc[self.sccs.scc(region)]
    }
}

#[inline]
fn all_marks(problem: &Problem, sets: &mut Sets) -> Set {
    let count = problem.universals().len();
    let are_first = problem.universals().next_back() == Some(Region::new(count - 1));
    let add = |all, region: Region| sets.union(all, Set::single(region.raw()));
    let all = if are_first {
        problem.placeholders().fold(Set::of(0..count as u32), add)
    } else {
        problem.universals().chain(problem.placeholders()).fold(Set::EMPTY, add)
    };
    sets.settle(all)
}

/// Rule 1, given the value of `'static` and the region's live points.
#[inline]
fn start(problem: &Problem, region: Region, everything: Packed, live: impl FnOnce() -> Set) -> Packed {
    match problem.kind(region) {
        RegionKind::Variable => Packed { points: live(), marks: Set::EMPTY },
        RegionKind::Static => everything,
        kind => {
            let points = if kind.is_universal() { everything.points } else { live() };
            Packed { points, marks: Set::single(region.raw()) }
        }
    }
}

/// For most bodies, in which every set is a mask.
struct Narrow<'a> {
    problem: &'a Problem,
    everything: Packed,
}

impl Fold for Narrow<'_> {
    type Value = Packed;

    #[inline]
    fn start(&mut self, region: Region) -> Packed {
        let live = || self.problem.live(region).fold(Set::EMPTY, |set, run| set.or(Set::mask(run.indices())));
        start(self.problem, region, self.everything, live)
    }

    #[inline]
    fn merge(&mut self, a: Packed, b: Packed) -> Packed {
        Packed { points: a.points.or(b.points), marks: a.marks.or(b.marks) }
    }
}

/// For any body.
struct Wide<'a> {
    problem: &'a Problem,
    liveness: Option<&'a Liveness>,
    everything: Packed,
    sets: &'a mut Sets,
}

impl Wide<'_> {
    #[inline]
    fn live(&mut self, region: Region) -> Set {
        let mut stated = self.problem.live(region).map(PointRun::indices);
        let set = if stated.len() > 1 { self.sets.collect(stated) } else { stated.next().map_or(Set::EMPTY, Set::run) };
        match self.liveness {
            Some(liveness) => self.with_derived(set, liveness, region),
            None => set,
        }
    }

    #[inline(never)]
    fn with_derived(&mut self, stated: Set, liveness: &Liveness, region: Region) -> Set {
        liveness.keepers(region).fold(stated, |set, (.., points)| {
            let derived = self.sets.collect(points.runs().map(PointRun::indices));
            self.sets.union(set, derived)
        })
    }
}

impl Fold for Wide<'_> {
    type Value = Packed;

    #[inline]
    fn start(&mut self, region: Region) -> Packed {
        start(self.problem, region, self.everything, || self.live(region))
    }

    #[inline]
    fn merge(&mut self, a: Packed, b: Packed) -> Packed {
        let all = self.everything.points;
        let points = if a.points == all || b.points == all { all } else { self.sets.union(a.points, b.points) };
        Packed { points, marks: self.sets.union(a.marks, b.marks) }
    }

    #[inline]
    fn finish(&mut self, _: Region, merged: Packed) -> Packed {
        Packed { points: self.sets.settle(merged.points), marks: self.sets.settle(merged.marks) }
    }
}
