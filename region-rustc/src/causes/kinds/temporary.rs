//! A value that no variable owns is borrowed, and something keeps the borrow after the value's statement.

use region_report::Place;

use crate::causes::{Case, Words, places};
use crate::mir::BorrowKind;

#[derive(Clone, Debug)]
pub(crate) struct Temporary {
    /// The expression that makes it.
    pub(crate) place: Place,
    pub(crate) is_mutable: bool,
    type_name: String,
    holder: Option<(String, Place)>,
}

pub(super) fn find(case: &Case<'_>) -> Option<Temporary> {
    let borrow = case.sides.as_ref().filter(|_| case.rustc.number() == Some(716))?.borrow;
    let declaration =
        case.body.mir().locals.get(&borrow.place.local).filter(|declaration| declaration.name.is_none())?;
    // The value of another crate's macro, such as `format!`, is shown at the call.
    let mut candidates = declaration.place.clone().into_iter().chain(case.rustc.primary());
    Some(Temporary {
        place: candidates.find(|place| case.body.sources().is_own(&place.file))?,
        is_mutable: borrow.kind == BorrowKind::Mutable,
        type_name: declaration.ty.written(),
        holder: case.holders().next().and_then(|local| places::variable(case.body, local)),
    })
}

impl Temporary {
    pub(crate) fn words(&self) -> Words {
        let value = if self.type_name.len() < 30 { format!("`{}`", self.type_name) } else { "value".to_owned() };
        let article =
            if value.starts_with('`') && self.type_name.starts_with(['A', 'E', 'I', 'O']) { "an" } else { "a" };
        match &self.holder {
            Some((name, declared)) => {
                Words::at(declared, format!("`{name}` borrows from {article} {value} that nothing owns"))
            }
            None => Words::default().noting(format!("no variable owns this {value}")),
        }
    }
}
