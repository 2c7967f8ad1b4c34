//! Where each loan of a variable is killed, and where it is invalidated.
//!
//! Events are grouped by place and action, and loans by place and kind, so that each pair of groups is judged once.

use std::mem::discriminant;

use region_ir::{LoanFacts, Point, PointSet};
use rustc_hash::FxHashMap;

use crate::action::{Access, Action, Borrow, Event, Issue};
use crate::conflict::{self, conflicts};
use crate::dominators::Dominators;
use crate::tree::{Place, Projection, Tree};

/// All the points at which one thing is done to one place.
struct Group {
    path: Vec<(Place, Projection)>,
    action: Action,
    points: Vec<Point>,
}

/// What the events of a variable mean for any loan of one place and kind.
#[derive(Default)]
struct Effects {
    killed: PointSet,
    /// Where it is broken by something that only looks.
    read: Vec<Point>,
    invalidated: PointSet,
    /// Where it is broken by the second phase of a borrow, once for each. That may be its own.
    activations: Vec<Point>,
}

pub(crate) struct Context<'a> {
    pub(crate) tree: &'a Tree,
    pub(crate) issues: &'a [Issue],
    pub(crate) exits: &'a [Point],
    pub(crate) dominators: &'a Dominators,
}

/// `indices` are those of the variable's loans, in both `context.issues` and `loans`.
pub(crate) fn add_events(loans: &mut [LoanFacts], indices: &[usize], events: &[Event], context: &Context<'_>) {
    let groups = groups(context.tree, events);
    let mut known = FxHashMap::default();
    for &index in indices {
        let issue = &context.issues[index];
        let effects =
            known.entry((issue.place, discriminant(&issue.borrow))).or_insert_with(|| effects(issue, &groups, context));
        let (mut read, mut activations) = (effects.read.clone(), effects.activations.clone());
        if let Borrow::TwoPhase(activated) = issue.borrow {
            read.retain(|&point| !context.dominators.is_waiting(issue.point, activated, point));
            if let Some(own) = activations.iter().position(|&point| point == activated) {
                activations.remove(own);
            }
        }
        let others = read.into_iter().chain(activations).map(Into::into);
        loans[index].invalidated = effects.invalidated.runs().chain(others).collect();
        loans[index].killed = effects.killed.clone();
    }
}

fn groups(tree: &Tree, events: &[Event]) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    let mut positions = FxHashMap::default();
    for event in events {
        let action = if let Action::Activate(_) = event.action { Action::Activate(0) } else { event.action };
        let position = *positions.entry((event.place, action)).or_insert(groups.len());
        if position == groups.len() {
            groups.push(Group { path: tree.path(event.place), action, points: Vec::new() });
        }
        groups[position].points.push(event.point);
    }
    groups
}

fn effects(issue: &Issue, groups: &[Group], context: &Context<'_>) -> Effects {
    let borrowed = context.tree.path(issue.place);
    let mut effects = Effects::default();
    let (mut killed, mut invalidated) = (Vec::new(), Vec::new());
    for Group { path, action, points } in groups {
        if matches!(action, Action::Access(Access::Write | Access::EndStorage)) && conflict::kills(&borrowed, path) {
            killed.extend_from_slice(points);
        }
        if conflicts(context.tree, issue.borrow, &borrowed, *action, path) {
            match action {
                Action::Activate(_) => effects.activations.extend(points),
                _ if conflict::is_reading(*action) => effects.read.extend(points),
                _ => invalidated.extend_from_slice(points),
            }
        }
    }
    if conflict::dies_at_exit(&borrowed) {
        invalidated.extend(context.exits);
    }
    (effects.killed, effects.invalidated) = (killed.into_iter().collect(), invalidated.into_iter().collect());
    effects
}
