//! Uses of moved data.
//!
//! A move path may be uninitialised after a point that moves it, and stays so until one assigns it.
//! To access it then is an error. What happens to a path happens to the paths within it. The cost is
//! one walk for each path that is both moved and accessed.

use region_ir::{Flow, MovePath, MovePathFacts, Point, PointSet};

use crate::findings::list::Findings;
use crate::findings::outcome::RegionError;
use crate::storage::cfg::{Barriers, Cfg, Direction};

/// The `events` of a path and of all that it lies within.
fn inherited(flow: &Flow, path: MovePath, events: impl Fn(&MovePathFacts) -> &PointSet) -> PointSet {
    let ancestors = std::iter::successors(Some(flow.move_path(path)), |facts| Some(flow.move_path(facts.parent?)));
    ancestors.flat_map(|facts| events(facts).runs()).collect()
}

/// Where a path stops and starts being initialised.
struct Changes {
    moved: PointSet,
    /// Without the points that move it too, since there the move wins.
    assigned: PointSet,
}

impl Changes {
    fn of(flow: &Flow, path: MovePath) -> Self {
        let moved = inherited(flow, path, |facts| &facts.moved);
        let assigned = inherited(flow, path, |facts| &facts.assigned).difference(&moved);
        Changes { moved, assigned }
    }

    /// The moves from which control gets to one of the `accesses` with no assignment or other move on the way.
    fn moves_before(&self, cfg: &Cfg, accesses: impl Iterator<Item = Point>) -> PointSet {
        let before_accesses = accesses.flat_map(|access| cfg.predecessors(access)).copied();
        let barriers = Barriers { closed: &self.assigned, dead_ends: &self.moved };
        cfg.reach(Direction::Backward, before_accesses, barriers).intersection(&self.moved)
    }
}

pub(crate) fn check(flow: &Flow, cfg: &Cfg, findings: &mut Findings) {
    let _span = tracing::debug_span!("moves").entered();
    for (path, _) in flow.move_paths() {
        let accessed = inherited(flow, path, |facts| &facts.accessed);
        if accessed.is_empty() {
            continue;
        }
        // rustc moves every path at the entry of the body. A walk forward from there would cover nearly all
        // of it, so this first walks back from the accesses, to see whether any move is met at all.
        let changes = Changes::of(flow, path);
        if changes.moves_before(cfg, accessed.points()).is_empty() {
            continue;
        }
        let barriers = Barriers { closed: &changes.assigned, dead_ends: &PointSet::new() };
        let uninitialised_on_exit = cfg.reach(Direction::Forward, changes.moved.points(), barriers);
        for point in accessed.points() {
            if cfg.predecessors(point).iter().any(|&before| uninitialised_on_exit.contains(before)) {
                findings.add_error(RegionError::Move { path, point });
            }
        }
    }
}

/// The nearest move from which `path` reaches `access` without being assigned.
pub(crate) fn culprit(flow: &Flow, cfg: &Cfg, path: MovePath, access: Point) -> Option<Point> {
    let moves = Changes::of(flow, path).moves_before(cfg, [access].into_iter());
    let before = access.index().checked_sub(1).and_then(|index| moves.last_up_to(Point::new(index)));
    before.or_else(|| moves.points().last())
}
