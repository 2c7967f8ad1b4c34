//! A method borrows all of `self`, though its body uses none of the fields that the other side of the conflict does.

use std::collections::BTreeSet;
use std::sync::Arc;

use region_report::Place;

use crate::causes::{Case, Words};
use crate::items::code::Code;
use crate::items::{self, Function};
use crate::mir::{Call, MirPlace, Projection};

#[derive(Clone, Debug)]
pub(crate) struct WholeBorrow {
    pub(crate) function: Arc<Function>,
    /// The fields that it uses.
    pub(crate) fields: BTreeSet<String>,
    /// Where the call names it.
    pub(crate) called_at: Option<Place>,
}

/// A call of a method that uses `self` only by its fields. One of a trait could be any of its implementations.
fn method(case: &Case<'_>, call: &Call) -> Option<WholeBorrow> {
    let callee = call.callee.as_ref().filter(|callee| callee.trait_path().is_none())?;
    let function = items::function_of(case.body.items, callee).filter(|function| function.receiver().is_some())?;
    let code = Code::of(case.body.items, &function);
    let fields: BTreeSet<String> = code.self_fields.into_iter().map(|(name, _)| name).collect();
    (!code.uses_all_of_self && !fields.is_empty()).then(|| WholeBorrow {
        function,
        fields,
        called_at: callee.place.clone(),
    })
}

/// The name of the field of `whole` that `part` lies in.
fn field_name(case: &Case<'_>, whole: &MirPlace, part: &MirPlace) -> Option<String> {
    let depth = whole.projections.len();
    let Projection::Field { index, .. } = part.projections.get(depth).filter(|_| part.local == whole.local)? else {
        return None;
    };
    let definition = items::definition_of(case.body.items, case.body.mir().types_along(part).get(depth)?)?;
    Some(definition.field(None, *index).filter(|_| !definition.is_union)?.name.clone().unwrap_or(index.to_string()))
}

pub(super) fn find(case: &Case<'_>) -> Option<WholeBorrow> {
    let sides = case.sides.as_ref()?;
    let (borrowed, access) = (&sides.borrow.place, sides.access);
    let accessed = [access.value().and_then(|value| value.source()), access.destination()];
    let accessed = accessed.into_iter().flatten().find(|place| place.local == borrowed.local)?;

    let first_call = case.hops.iter().find(|hop| hop.passage().is_some()).filter(|hop| hop.enters_as_reference());
    let first_call = first_call.and_then(|hop| hop.passage()).filter(|passage| passage.entry == Some((0, 0)));
    let holding = first_call.and_then(|passage| method(case, passage.call));
    let conflicting = access
        .borrow()
        .and_then(|_| case.call_given(access))
        .filter(|&(_, index)| index == 0)
        .and_then(|(call, _)| method(case, call));
    match (field_name(case, borrowed, accessed), field_name(case, accessed, borrowed)) {
        (Some(field), _) => holding.filter(|method| !method.fields.contains(&field)),
        (_, Some(field)) => conflicting.filter(|method| !method.fields.contains(&field)),
        _ if borrowed.projections.len() != accessed.projections.len() => None,
        _ => conflicting.filter(|method| holding.is_some_and(|other| other.fields.is_disjoint(&method.fields))),
    }
}

impl WholeBorrow {
    pub(crate) fn words(&self) -> Words {
        let fields: Vec<String> = self.fields.iter().map(|field| format!("`{field}`")).collect();
        let text = format!("`{}` borrows all of `self`, though it uses only {}", self.function.name, fields.join(", "));
        Words::at(&self.function.parameters[0].place, text).for_this_error_alone()
    }
}
