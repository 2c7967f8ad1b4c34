//! The move paths of a variable: itself, and if a part is ever moved alone, each part that is touched.

use region_ir::{MovePathFacts, Part, Point, PointSet};
use rustc_hash::FxHashMap;

use crate::action::{Access, Action, Event};
use crate::tree::{Place, Pointer, Position, Projection, Tree};

/// A move path whose parent is an index into the list of its variable's.
pub(crate) struct LocalPath {
    pub(crate) place: Place,
    pub(crate) parent: Option<usize>,
    pub(crate) facts: MovePathFacts,
}

/// Whether the part that `projection` gives of `base` can be moved out and leave the rest.
fn can_move_alone(tree: &Tree, base: Place, projection: Projection) -> bool {
    let is_owned = match projection {
        Projection::Field(_) | Projection::Variant(_) | Projection::Deref(Pointer::Box) => true,
        Projection::Elements(position) => matches!(position, Position::FromStart { .. } | Position::Range { .. }),
        Projection::UnionField(_) | Projection::Deref(_) => false,
    };
    is_owned && !tree.nodes[base].has_destructor
}

/// The longest beginning of `place` that can be moved alone.
fn movable_part(tree: &Tree, place: Place) -> Place {
    let blocked = tree.ancestors(place).filter(|&(base, projection)| !can_move_alone(tree, base, projection));
    blocked.last().map_or(place, |(base, _)| base)
}

/// The variable's own path comes first, and each other after its parent.
pub(crate) fn paths(tree: &Tree, variable: Place, events: &[Event]) -> Vec<LocalPath> {
    let takes_away = |event: &Event| matches!(event.action, Action::Access(Access::Move | Access::Drop));
    let has_parts = events.iter().any(|event| takes_away(event) && movable_part(tree, event.place) != variable);
    let mut paths = vec![LocalPath { place: variable, parent: None, facts: MovePathFacts::default() }];
    let mut positions = FxHashMap::default();
    for event in events {
        let part = if has_parts { movable_part(tree, event.place) } else { variable };
        let mut position = 0;
        if part != variable {
            for place in tree.path(part).into_iter().skip(1).map(|(base, _)| base).chain([part]) {
                let parent = Some(position);
                position = *positions.entry(place).or_insert(paths.len());
                if position == paths.len() {
                    paths.push(LocalPath { place, parent, facts: MovePathFacts::default() });
                }
            }
        }
        add_event(&mut paths[position].facts, event, part == event.place);
    }
    // In `x = f(x)` the assignment comes last.
    for path in &mut paths {
        path.facts.moved = path.facts.moved.difference(&path.facts.assigned);
    }
    paths
}

/// `is_exact` says that the event is about all of the path, and not about something within or behind it.
fn add_event(path: &mut MovePathFacts, event: &Event, is_exact: bool) {
    match event.action {
        Action::Activate(_) | Action::Access(Access::Mention) => {}
        Action::Access(Access::Write) if is_exact => path.assigned.insert(event.point),
        Action::Access(Access::Declare | Access::EndStorage | Access::Drop) if is_exact => {
            path.moved.insert(event.point)
        }
        Action::Access(Access::Move) if is_exact => {
            path.accessed.insert(event.point);
            path.moved.insert(event.point);
        }
        _ => path.accessed.insert(event.point),
    }
}

/// What of the variable may be initialised, which decides whether its drop keeps anything alive.
pub(crate) fn parts(paths: &[LocalPath], is_declared: bool) -> Vec<Part> {
    let mut parts: Vec<Part> = Vec::new();
    for path in paths {
        let (mut assigned, mut moved) = (path.facts.assigned.clone(), path.facts.moved.clone());
        if let Some(parent) = path.parent {
            assigned.extend(parts[parent].assigned.runs());
            moved.extend(parts[parent].moved.runs());
        } else if !is_declared {
            assigned.extend(PointSet::from_iter([Point::new(0)]).difference(&moved).runs());
        }
        parts.push(Part::new(assigned, moved));
    }
    parts
}
