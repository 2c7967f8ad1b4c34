//! Region liveness, derived from what a body does with its variables.
//!
//! A variable is live at a point if a path leads from there to a use without passing a definition.
//! A drop counts likewise, but only along paths on which some part of the variable may still be
//! initialised. The regions of a live variable are live. The cost is a few floods a variable.

use index_vec::IndexVec;
use region_ir::{Flow, PointSet, Problem, Region, Variable, VariableFacts};
use rustc_hash::FxHashMap;

use crate::OverBudget;
use crate::cfg::{Cfg, Direction};

/// What keeps a variable live.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    Use,
    Drop,
}

#[derive(Clone, Debug)]
pub(crate) struct Liveness {
    pub(crate) cfg: Cfg,
    /// Indexed by [`Need`].
    live: IndexVec<Variable, [PointSet; 2]>,
    variables_of: FxHashMap<Region, Vec<(Variable, Need)>>,
}

impl Liveness {
    pub(crate) fn derive(problem: &Problem, flow: &Flow, budget: usize) -> Result<Self, OverBudget> {
        let _span = tracing::debug_span!("liveness").entered();
        let cfg = Cfg::new(problem.points().count(), flow);
        let all = PointSet::from_iter([problem.points().all()]);
        let (mut live, mut variables_of) = (IndexVec::new(), FxHashMap::<_, Vec<_>>::default());
        let mut bytes = 0;
        for (variable, facts) in flow.variables() {
            let sets = [by_use(&cfg, facts), by_drop(&cfg, facts, &all)];
            bytes += sets.iter().map(|it| it.runs().len() * size_of::<u64>()).sum::<usize>();
            OverBudget::unless(bytes <= budget, budget)?;
            live.push(sets);
            for (regions, need) in [(&facts.use_regions, Need::Use), (&facts.drop_regions, Need::Drop)] {
                regions.iter().for_each(|&it| variables_of.entry(it).or_default().push((variable, need)));
            }
        }
        Ok(Liveness { cfg, live, variables_of })
    }

    /// The variables that can keep `region` live, each with the points where it does.
    pub(crate) fn keepers(&self, region: Region) -> impl Iterator<Item = (Variable, Need, &PointSet)> {
        let variables = self.variables_of.get(&region).into_iter().flatten();
        variables.map(|&(variable, need)| (variable, need, &self.live[variable][need as usize]))
    }
}

fn by_use(cfg: &Cfg, facts: &VariableFacts) -> PointSet {
    if facts.use_regions.is_empty() {
        return PointSet::new();
    }
    cfg.flood(Direction::Backward, facts.used.points(), &facts.defined.difference(&facts.used), &PointSet::new())
}

fn by_drop(cfg: &Cfg, facts: &VariableFacts, all: &PointSet) -> PointSet {
    if facts.drop_regions.is_empty() || facts.dropped.is_empty() {
        return PointSet::new();
    }
    let (mut drops, mut walls) = (facts.dropped.clone(), facts.defined.clone());
    if !facts.parts.is_empty() {
        let mut initialised_on_exit = PointSet::new();
        for part in &facts.parts {
            let moves = part.moved.difference(&part.assigned);
            let reached = cfg.flood(Direction::Forward, part.assigned.points(), &moves, &PointSet::new());
            initialised_on_exit.extend(reached.runs());
        }
        let has_something =
            |&point: &_| cfg.next(Direction::Backward, point).any(|it| initialised_on_exit.contains(it));
        drops = facts.dropped.points().filter(has_something).collect();
        walls.extend(all.difference(&initialised_on_exit).runs());
    }
    cfg.flood(Direction::Backward, drops.points(), &walls.difference(&drops), &PointSet::new())
}
