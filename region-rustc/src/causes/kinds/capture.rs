//! A closure or an `async` block keeps the borrow: it borrows a variable, or captures one that holds a borrow.

use region_report::Place;

use crate::causes::{Case, HopKind, Words, places, steps};
use crate::items::code::Closure;
use crate::mir::Ty;

#[derive(Clone, Debug)]
pub(crate) struct Capture {
    pub(crate) closure: Closure,
    pub(crate) name: String,
    /// The type of the variable that it is captured from, or of a reference to that.
    pub(crate) ty: Ty,
    is_async: bool,
    /// Where the variable is declared, if it is captured by value and holds the borrow itself.
    holder: Option<Place>,
    /// What keeps the closure itself alive, if that is a variable.
    kept_in: Option<(String, Place)>,
}

pub(super) fn find(case: &Case<'_>) -> Option<Capture> {
    case.hops.iter().enumerate().find_map(|(position, hop)| {
        let HopKind::Capture(index) = hop.kind else { return None };
        let (made, aggregate) = hop.statement()?.closure().filter(|(made, _)| !made.is_async_function)?;
        let (name, is_borrowed) = steps::captured(hop, index)?;
        let source = aggregate.fields[index].place()?;
        // Where rustc has named the variable, a chain about another of the closure's captures is not its error.
        let is_another =
            case.rustc.number() == Some(373) && !case.rustc.diagnostic.message.contains(&format!("`{name}"));
        let stored = |hop: &crate::causes::Hop<'_>| {
            if let HopKind::Store(place) = hop.kind { places::variable(hop.body, place.as_local()?) } else { None }
        };
        Some(Capture {
            closure: hop.body.code().closure_at(hop.place.as_ref()?).filter(|_| !is_another)?.clone(),
            name,
            ty: hop.body.mir().root(source)?.ty.clone(),
            is_async: made.is_coroutine,
            holder: hop.body.mir().root(source)?.place.clone().filter(|_| !is_borrowed),
            kept_in: case.hops[position..].iter().find_map(stored),
        })
    })
}

impl Capture {
    pub(crate) fn words(&self) -> Words {
        let (name, capturer) = (&self.name, if self.is_async { "`async` block" } else { "closure" });
        match (&self.holder, &self.kept_in) {
            (Some(declared), _) => {
                Words::at(declared, format!("`{name}` holds the borrow, and the {capturer} captures it"))
            }
            (None, Some((keeper, declared))) => Words::at(declared, format!("`{keeper}` keeps `{name}` borrowed")),
            (None, None) if self.closure.room_for_move.is_some() => {
                Words::default().noting(format!("without `move`, the {capturer} only borrows `{name}`"))
            }
            (None, None) => Words::at(&self.closure.head, format!("this {capturer} borrows from `{name}`")),
        }
        .for_this_error_alone()
    }
}
