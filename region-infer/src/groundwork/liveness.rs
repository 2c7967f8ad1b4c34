//! Region liveness, derived from what a body does with its variables.
//!
//! A variable is live at a point if a path leads from there to a use without passing a definition.
//! A drop counts likewise, but only along paths on which some part of the variable may still be
//! initialised. The regions of a live variable are live. The cost is a few walks for each variable.

use index_vec::IndexVec;
use region_ir::rows::Rows;
use region_ir::{Flow, PointSet, Problem, Region, Variable, VariableFacts};

use crate::storage::budget::OverBudget;
use crate::storage::cfg::{Barriers, Cfg, Direction};

/// What a variable is live for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    Use,
    Drop,
}

/// A variable that has a certain region, and where it is live for one need.
#[derive(Clone, Copy)]
pub(crate) struct LiveVariable<'a> {
    pub(crate) variable: Variable,
    pub(crate) need: Need,
    pub(crate) points: &'a PointSet,
}

#[derive(Clone, Debug)]
pub(crate) struct Liveness {
    pub(crate) cfg: Cfg,
    /// Indexed by [`Need`]. A set is left empty if the variable has no region for that need.
    live: IndexVec<Variable, [PointSet; 2]>,
    variables_by_region: Rows<(Variable, Need)>,
}

impl Liveness {
    pub(crate) fn derive(problem: &Problem, flow: &Flow, budget: usize) -> Result<Self, OverBudget> {
        let _span = tracing::debug_span!("liveness").entered();
        let cfg = Cfg::new(problem.points().count(), flow);
        let all_points = PointSet::from_iter([problem.points().all()]);
        let mut live = IndexVec::with_capacity(flow.variables().len());
        let mut holders = Vec::new();
        let mut bytes = 0;
        for (variable, facts) in flow.variables() {
            let by_use = if facts.use_regions.is_empty() { PointSet::new() } else { live_by_use(&cfg, facts) };
            let by_drop =
                if facts.drop_regions.is_empty() { PointSet::new() } else { live_by_drop(&cfg, facts, &all_points) };
            bytes += (by_use.runs().len() + by_drop.runs().len()) * size_of::<u64>();
            OverBudget::unless(bytes <= budget, budget)?;
            live.push([by_use, by_drop]);
            holders.extend(facts.use_regions.iter().map(|region| (region.index(), (variable, Need::Use))));
            holders.extend(facts.drop_regions.iter().map(|region| (region.index(), (variable, Need::Drop))));
        }
        Ok(Liveness { cfg, live, variables_by_region: Rows::group(problem.region_count(), holders.iter().copied()) })
    }

    /// The variables that make `region` live.
    pub(crate) fn variables_with(&self, region: Region) -> impl Iterator<Item = LiveVariable<'_>> {
        let holders = self.variables_by_region.row(region.index()).iter();
        holders.map(|&(variable, need)| LiveVariable { variable, need, points: &self.live[variable][need as usize] })
    }
}

pub(crate) fn live_by_use(cfg: &Cfg, variable: &VariableFacts) -> PointSet {
    // A point that both uses and defines it is a seed, and a walk from another use may pass it as well.
    let closed = &variable.defined.difference(&variable.used);
    cfg.reach(Direction::Backward, variable.used.points(), Barriers { closed, dead_ends: &PointSet::new() })
}

pub(crate) fn live_by_drop(cfg: &Cfg, variable: &VariableFacts, all_points: &PointSet) -> PointSet {
    if variable.dropped.is_empty() {
        return PointSet::new();
    }
    let dead_ends = &PointSet::new();
    let mut drops = variable.dropped.clone();
    let mut closed = variable.defined.clone();
    if !variable.parts.is_empty() {
        let mut initialised_on_exit = PointSet::new();
        for part in &variable.parts {
            let moves = &part.moved.difference(&part.assigned);
            initialised_on_exit.extend(
                cfg.reach(Direction::Forward, part.assigned.points(), Barriers { closed: moves, dead_ends }).runs(),
            );
        }
        let has_something_to_drop =
            |&point: &_| cfg.predecessors(point).iter().any(|&before| initialised_on_exit.contains(before));
        drops = variable.dropped.points().filter(has_something_to_drop).collect();
        closed.extend(all_points.difference(&initialised_on_exit).runs());
    }
    cfg.reach(Direction::Backward, drops.points(), Barriers { closed: &closed.difference(&drops), dead_ends })
}
