//! A closure or an `async` block keeps the borrow: it borrows a variable, or captures one that holds a borrow.

use region_report::Place;

use crate::causes::steps::Captured;
use crate::causes::{Case, HopKind, Words, places, steps};
use crate::items::code::Closure;

#[derive(Clone, Debug)]
pub(crate) struct Capture {
    pub(crate) closure: Closure,
    /// The variable that the chain passes, and all that are captured.
    pub(crate) variable: Captured,
    pub(crate) all: Vec<Captured>,
    /// Whether the borrow is the one that it takes for want of a `move`.
    lacks_move: bool,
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
        let variable = steps::captured(hop, index)?;
        let source = aggregate.fields[index].place()?;
        // Where rustc has named the variable, a chain about another of the closure's captures is not its error.
        let is_another =
            case.rustc.number() == Some(373) && !case.rustc.diagnostic.message.contains(&format!("`{}", variable.name));
        let stored = |hop: &crate::causes::Hop<'_>| {
            if let HopKind::Store(place) = hop.kind { places::variable(hop.body, place.as_local()?) } else { None }
        };
        let closure = hop.body.code().closure_at(hop.place.as_ref()?).filter(|_| !is_another)?.clone();
        Some(Capture {
            all: (0..aggregate.fields.len()).filter_map(|index| steps::captured(hop, index)).collect(),
            // E0521 is about a reference that came from outside, which would be as short-lived after a `move`.
            lacks_move: closure.room_for_move.is_some() && case.rustc.number() != Some(521),
            is_async: made.is_coroutine,
            holder: hop.body.mir().root(source)?.place.clone().filter(|_| !variable.is_borrowed),
            kept_in: case.hops[position..].iter().find_map(stored),
            closure,
            variable,
        })
    })
}

impl Capture {
    pub(crate) fn words(&self) -> Words {
        let (name, capturer) = (&self.variable.name, if self.is_async { "`async` block" } else { "closure" });
        match (&self.holder, &self.kept_in) {
            (Some(declared), _) => {
                Words::at(declared, format!("`{name}` holds the borrow, and the {capturer} captures it"))
            }
            (None, Some((keeper, declared))) => Words::at(declared, format!("`{keeper}` keeps `{name}` borrowed")),
            (None, None) if self.lacks_move => {
                Words::default().noting(format!("without `move`, the {capturer} only borrows `{name}`"))
            }
            (None, None) => Words::at(&self.closure.head, format!("this {capturer} borrows from `{name}`")),
        }
        .for_this_error_alone()
    }
}
