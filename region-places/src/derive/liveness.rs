//! Where a variable is defined, used and dropped.

use region_ir::VariableFacts;

use crate::action::{Access, Action, Event};
use crate::tree::Tree;

/// Only what happens to a variable as a whole defines or drops it. To touch a part is to use it.
pub(crate) fn add_events(facts: &mut VariableFacts, tree: &Tree, events: &[Event]) {
    for event in events {
        let is_whole = tree.nodes[event.place].parent.is_none();
        match event.action {
            Action::Activate(_) => {}
            Action::Access(Access::Write | Access::Declare | Access::EndStorage) if is_whole => {
                facts.defined.insert(event.point)
            }
            Action::Access(Access::Drop) if is_whole => facts.dropped.insert(event.point),
            _ => facts.used.insert(event.point),
        }
    }
}
