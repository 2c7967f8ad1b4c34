//! Propagation: each SCC's value is the union of what its regions start with and its successors' values.
//!
//! A region starts with the points where it is live, a universal region with every point and its
//! own end, and a placeholder with itself. The union is folded into the walk that finds the SCCs,
//! so each constraint is read once.

use region_graph::{ConstraintGraph, Fold, Sccs};
use region_ir::{PointRun, Problem, Region};

use crate::findings::step::{Cause, Step};
use crate::groundwork::liveness::Liveness;
use crate::groundwork::placeholders;
use crate::storage::sets::{Set, Sets};

/// A value, in two words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PackedValue {
    pub(crate) points: Set,
    /// The universal regions whose ends it holds, and its placeholders. Both are regions, so one set has them.
    pub(crate) free_regions: Set,
}

/// The least values of one constraint graph.
#[derive(Clone, Debug, Default)]
pub(crate) struct Values {
    pub(crate) sccs: Sccs,
    /// The regions of an SCC all have the same two words.
    of_region: Vec<PackedValue>,
    pub(crate) sets: Sets,
    /// The graph's edges after those of the problem.
    pub(crate) added: Vec<Step>,
}

impl Values {
    /// Solves the problem's constraints together with `equalities`.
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
        let build_graph = |graph: &mut ConstraintGraph| {
            graph.reset(problem.region_count(), problem.outlives());
            add_edges(graph, equalities);
        };

        // The rule of universes takes a walk of its own, which leaves the graph built.
        let has_placeholders = problem.placeholders().len() > 0;
        if has_placeholders {
            for longer in placeholders::escaping(problem, &mut self.sccs, build_graph) {
                self.added.push(Step { longer, shorter: Region::STATIC, cause: Cause::Universe });
            }
        }
        let universe_edges = &self.added[equalities.len()..];
        let complete_graph = |graph: &mut ConstraintGraph| {
            if has_placeholders { add_edges(graph, universe_edges) } else { build_graph(graph) }
        };

        let _span = tracing::debug_span!("propagation").entered();
        let values = &mut self.of_region;
        let sets = &mut self.sets;
        values.clear();
        values.resize(problem.region_count(), PackedValue { points: Set::EMPTY, free_regions: Set::EMPTY });
        let all_points = Set::of(problem.points().all().indices());
        let all_free_regions = start_free_regions(problem, all_points, values, sets);

        // Most bodies are so small that every set is a bit mask, and then a union is one instruction.
        let fits_in_masks = all_points.or(all_free_regions).is_mask();
        if fits_in_masks && liveness.is_none() {
            for (region, run) in problem.liveness() {
                let points = &mut values[region.index()].points;
                *points = points.or(Set::mask(run.indices()));
            }
            self.sccs.rebuild(complete_graph, &mut Masks, values);
        } else {
            start_with_stated_points(problem, values, sets);
            if let Some(liveness) = liveness {
                add_derived_points(problem, liveness, values, sets);
            }
            self.sccs.rebuild(complete_graph, &mut AnySets { all_points, sets }, values);
        }
    }

    #[inline]
    pub(crate) fn of(&self, region: Region) -> PackedValue {
        self.of_region[region.index()]
    }
}

fn add_edges(graph: &mut ConstraintGraph, steps: &[Step]) {
    for step in steps {
        graph.add(step.longer, step.shorter);
    }
}

/// Starts the universal regions and the placeholders. Returns the set of them all, which `'static` holds.
#[inline]
fn start_free_regions(problem: &Problem, all_points: Set, values: &mut [PackedValue], sets: &mut Sets) -> Set {
    let mut all = Set::EMPTY;
    for region in problem.universals() {
        let itself = Set::single(region.raw());
        values[region.index()] = PackedValue { points: all_points, free_regions: itself };
        all = sets.union(all, itself);
    }
    for region in problem.placeholders() {
        let itself = Set::single(region.raw());
        values[region.index()].free_regions = itself;
        all = sets.union(all, itself);
    }
    let all = sets.settle(all);
    values[Region::STATIC.index()].free_regions = all;
    all
}

/// The runs of a region come one after another. Most regions have a single one, which needs no store.
fn start_with_stated_points(problem: &Problem, values: &mut [PackedValue], sets: &mut Sets) {
    let mut runs = problem.liveness().peekable();
    while let Some((region, first_run)) = runs.next() {
        let is_of_region = |&(owner, _): &(Region, PointRun)| owner == region;
        values[region.index()].points = if runs.peek().is_some_and(is_of_region) {
            let later_runs = std::iter::from_fn(|| runs.next_if(is_of_region)).map(|(_, run)| run);
            sets.collect([first_run].into_iter().chain(later_runs).map(PointRun::indices))
        } else {
            Set::run(first_run.indices())
        };
    }
}

/// Adds the points where a variable that has the region is live.
fn add_derived_points(problem: &Problem, liveness: &Liveness, values: &mut [PackedValue], sets: &mut Sets) {
    for (region, value) in problem.regions().zip(values) {
        for variable in liveness.variables_with(region) {
            if !variable.points.is_empty() {
                let derived = sets.collect(variable.points.runs().map(PointRun::indices));
                value.points = sets.union(value.points, derived);
            }
        }
        value.points = sets.settle(value.points);
    }
}

/// For most bodies, in which every set is a mask.
struct Masks;

impl Fold for Masks {
    type Value = PackedValue;

    #[inline]
    fn merge(&mut self, a: PackedValue, b: PackedValue) -> PackedValue {
        PackedValue { points: a.points.or(b.points), free_regions: a.free_regions.or(b.free_regions) }
    }
}

/// For any body.
struct AnySets<'a> {
    all_points: Set,
    sets: &'a mut Sets,
}

impl Fold for AnySets<'_> {
    type Value = PackedValue;

    #[inline]
    fn merge(&mut self, a: PackedValue, b: PackedValue) -> PackedValue {
        // Whatever outlives a universal region holds every point, and that needs no union.
        let has_every_point = a.points == self.all_points || b.points == self.all_points;
        let points = if has_every_point { self.all_points } else { self.sets.union(a.points, b.points) };
        PackedValue { points, free_regions: self.sets.union(a.free_regions, b.free_regions) }
    }

    #[inline]
    fn finish(&mut self, _: Region, merged: PackedValue) -> PackedValue {
        PackedValue { points: self.sets.settle(merged.points), free_regions: self.sets.settle(merged.free_regions) }
    }
}
