//! The borrow is stored in a variable that is still needed at the conflict: by a later use, by the next round of a
//! loop, or by its destructor.

use region_infer::Reason;
use region_report::{Place, Remark};

use crate::causes::{Case, Exit, Hop, HopKind, Words, places, steps};
use crate::items;
use crate::mir::Ty;

#[derive(Clone, Debug)]
pub(crate) struct Holder {
    pub(crate) name: String,
    pub(crate) ty: Ty,
    pub(crate) declared: Place,
    /// Whether a value with the borrow is assigned to it. If nothing stores one, only its type has the lifetime.
    is_assigned: bool,
    /// The call that stores it there, if one does.
    store: Option<Remark>,
    /// The argument by which that call gets it.
    pub(crate) stored: Option<(Place, Ty)>,
    /// The body of a loop that stores it, and that the variable is declared before.
    pub(crate) outlasted_loop: Option<Place>,
    /// The `impl Drop` that needs it, if it is needed only to be dropped.
    destructor: Option<Place>,
}

pub(super) fn find(case: &Case<'_>) -> Option<Holder> {
    let (body, sides) = (case.body, case.sides.as_ref()?);
    let storing = case.hops.iter().rfind(|hop| hop.passage().is_some_and(|it| matches!(it.exit, Exit::Stored(_))));
    let target = |hop: &Hop<'_>| {
        let after = case.chain.steps.iter().skip_while(|step| Some(*step) != hop.steps.last());
        after.filter_map(|step| body.mir().owner(step.shorter)).find(|&local| places::local_name(body, local).is_some())
    };
    let local = storing.and_then(target).or_else(|| case.holders().next_back())?;
    let (name, declared) =
        places::variable(body, local).filter(|_| body.mir().parameter_index(local).is_none() || storing.is_some())?;
    let stored = storing.and_then(|hop| {
        let argument = hop.passage()?.call.arguments[hop.passage()?.entry?.0].place()?;
        let declaration = body.mir().locals.get(&argument.local)?;
        Some((declaration.place.clone()?, declaration.ty.clone()))
    });
    let is_outlasted =
        |around: &&items::code::Loop| !around.place.contains(&declared) && around.place.contains(&sides.accessed_at);
    let stored_at = storing.and_then(|hop| hop.place.as_ref()).unwrap_or(&sides.borrowed_at);
    let is_dropped = matches!(case.chain.reason, Reason::Dropped { .. }) && case.later_use()?.0 == local;
    let definition = items::definition_of(body.items, &body.mir().locals.get(&local)?.ty).filter(|_| is_dropped);
    Some(Holder {
        name,
        ty: body.mir().locals.get(&local)?.ty.clone(),
        is_assigned: case.hops.iter().any(|hop| matches!(hop.kind, HopKind::Store(place) if place.local == local)),
        store: storing.and_then(steps::of_hop),
        stored,
        outlasted_loop: body.code().loops_around(stored_at).find(is_outlasted).map(|around| around.body.clone()),
        destructor: definition.and_then(|definition| items::has_destructor(body.items, &definition)),
        declared,
    })
}

impl Holder {
    pub(crate) fn words(&self) -> Words {
        let name = &self.name;
        let text = match (&self.outlasted_loop, &self.store) {
            (Some(_), _) => format!("`{name}` is declared before the loop, so it outlasts each round"),
            (None, Some(_)) => format!("`{name}` holds it for as long as it is needed"),
            (None, None) if self.is_assigned => format!("`{name}` holds the borrow"),
            (None, None) => format!("the borrow must last as long as a lifetime in the type of `{name}`"),
        };
        let mut words = Words::at(&self.declared, text).for_this_error_alone();
        words.remarks.splice(0..0, self.store.clone());
        if let Some(destructor) = &self.destructor {
            words.remarks.push(Remark::new(
                format!("this destructor needs `{name}` until it is dropped"),
                Some(destructor.clone()),
            ));
        }
        words
    }
}
