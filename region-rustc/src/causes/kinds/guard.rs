//! `guard.a` and `guard.b`: each goes through a `deref` that borrows all of the guard, where two fields would do.

use region_report::Place;

use crate::causes::hops::is_implicit;
use crate::causes::{Case, Words, places, steps};
use crate::mir::{Call, Statement};

#[derive(Clone, Debug)]
pub(crate) struct Guard {
    pub(crate) name: String,
    pub(crate) declared: Place,
    type_name: String,
}

/// The field that is taken of what an implicit `deref` gives.
fn field_after(case: &Case<'_>, call: &Call) -> Option<usize> {
    let callee = call
        .callee
        .as_ref()
        .filter(|callee| callee.is_of_standard_trait(&["Deref", "DerefMut"]) && is_implicit(case.body, callee))?;
    callee.self_type().filter(|ty| !steps::is_plain_container(ty))?;
    let touched = |statement: &'_ Statement| {
        let mut all = statement.value().and_then(|value| value.source()).into_iter().chain(statement.destination());
        all.find(|place| place.local == call.destination.local && place.has_deref())?.first_field()
    };
    case.body.mir().statements().find_map(|(_, statement)| touched(statement))
}

pub(super) fn find(case: &Case<'_>) -> Option<Guard> {
    let sides = case.sides.as_ref()?;
    let (first, (second, _)) = (case.hops.iter().find_map(|hop| hop.passage())?.call, case.call_given(sides.access)?);
    if field_after(case, first)? == field_after(case, second)? {
        return None;
    }
    let (name, declared) = places::variable(case.body, sides.borrow.place.as_local()?)?;
    Some(Guard { name, declared, type_name: first.callee.as_ref()?.self_type()?.as_path()?.last_word().to_owned() })
}

impl Guard {
    pub(crate) fn words(&self) -> Words {
        Words::at(
            &self.declared,
            format!("each field is reached by a `deref` that borrows all of this `{}`", self.type_name),
        )
    }
}
