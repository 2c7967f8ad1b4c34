//! Whether an action does what a loan forbids. That takes two things: it is of a kind that the loan does not
//! allow, and it reaches the memory that is borrowed.

use crate::action::{Access, Action, Borrow};
use crate::tree::{Place, Pointer, Position, Projection, Tree};

/// How far into a place an action goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Depth {
    /// To its length or its variant, and to none of its parts.
    Surface,
    /// To its parts, but through no pointer.
    Shallow,
    /// To all that it owns, and to all that a destructor of it could reach.
    Owned,
    Deep,
}

fn depth(action: Action) -> Depth {
    match action {
        Action::Access(Access::ReadLength) | Action::FixVariant => Depth::Surface,
        Action::Access(Access::ShallowRead | Access::Write) => Depth::Shallow,
        Action::Access(Access::Drop | Access::EndStorage) => Depth::Owned,
        _ => Depth::Deep,
    }
}

/// Whether `action` only looks, and so may happen while a borrow in two phases waits for its second.
pub(crate) fn is_reading(action: Action) -> bool {
    matches!(action, Action::Share | Action::Access(Access::Read | Access::ShallowRead | Access::ReadLength))
}

fn forbids(borrow: Borrow, action: Action) -> bool {
    match (borrow, action) {
        (_, Action::Access(Access::Mention | Access::Declare) | Action::FixVariant) => false,
        // After a move the place cannot be matched on again, which the check of moves sees to.
        (Borrow::Variant, Action::Access(Access::Move)) => false,
        (Borrow::Shared | Borrow::Variant, _) => !is_reading(action) && action != Action::Reserve,
        (Borrow::Mutable | Borrow::TwoPhase(_), _) => true,
    }
}

/// A place as the way to it from its variable.
pub(crate) type Path = [(Place, Projection)];

/// How two projections of one place lie to each other.
#[derive(PartialEq, Eq)]
enum Overlap {
    Disjoint,
    /// They may be the same part, so what follows them decides.
    Same,
    /// They share memory in a way that says nothing of their parts.
    Arbitrary,
}

fn overlap(first: Projection, second: Projection) -> Overlap {
    match (first, second) {
        _ if first == second => Overlap::Same,
        (Projection::UnionField(_), _) => Overlap::Arbitrary,
        (Projection::Elements(first), Projection::Elements(second)) if may_meet(first, second) => Overlap::Same,
        _ => Overlap::Disjoint,
    }
}

fn may_meet(first: Position, second: Position) -> bool {
    use Position::{Any, FromEnd, FromStart, Range, Rest};
    match (first, second) {
        (Any, _) | (_, Any) => true,
        (FromStart { offset, .. }, FromStart { offset: other, .. }) => offset == other,
        (FromEnd { offset, .. }, FromEnd { offset: other, .. }) => offset == other,
        // `[a, ..]` and `[.., z]` meet in a slice of one element. `[a, _, ..]` leaves none so short.
        (FromStart { offset, of }, FromEnd { offset: back, of: other })
        | (FromEnd { offset: back, of: other }, FromStart { offset, of }) => {
            offset >= of.max(other).saturating_sub(back)
        }
        (FromStart { offset, .. }, Range { start, end }) | (Range { start, end }, FromStart { offset, .. }) => {
            (start..end).contains(&offset)
        }
        (FromStart { offset, .. }, Rest { before, .. }) | (Rest { before, .. }, FromStart { offset, .. }) => {
            offset >= before
        }
        (FromEnd { offset, .. }, Rest { after, .. }) | (Rest { after, .. }, FromEnd { offset, .. }) => offset > after,
        (Range { start, end }, Range { start: other_start, end: other_end }) => start < other_end && other_start < end,
        _ => true,
    }
}

/// How two places of one variable lie to each other, as far as the shorter one goes.
fn common_part(first: &Path, second: &Path) -> Overlap {
    let mut overlaps = first.iter().zip(second).map(|(&(_, first), &(_, second))| overlap(first, second));
    overlaps.find(|overlap| *overlap != Overlap::Same).unwrap_or(Overlap::Same)
}

/// Whether `action` on `accessed` breaks a loan of `borrowed`, which is a place of the same variable.
pub(crate) fn conflicts(tree: &Tree, borrow: Borrow, borrowed: &Path, action: Action, accessed: &Path) -> bool {
    if !forbids(borrow, action) {
        return false;
    }
    match common_part(borrowed, accessed) {
        // `a.x` and `a.y`
        Overlap::Disjoint => false,
        Overlap::Arbitrary => true,
        // `a` is borrowed, and `a.x` is accessed.
        Overlap::Same if borrowed.len() < accessed.len() => borrow != Borrow::Variant,
        // `*a.x` is borrowed, and `a` is accessed.
        Overlap::Same => reaches(tree, depth(action), &borrowed[accessed.len()..]),
    }
}

/// Whether an action goes on from its own place through all of `rest`.
fn reaches(tree: &Tree, depth: Depth, rest: &Path) -> bool {
    for &(base, projection) in rest {
        match (depth, projection) {
            (Depth::Surface, _) | (Depth::Shallow, Projection::Deref(_)) => return false,
            (Depth::Owned, _) if tree.nodes[base].has_destructor => return true,
            (Depth::Owned, Projection::Deref(Pointer::Mutable(_))) => return false,
            _ => {}
        }
    }
    true
}

/// Whether writing to `written` ends a loan of `borrowed`: the path then means something else, or else the write
/// is an error and one report is enough. `a[i]` need not be `a[j]`, so such a write ends nothing.
pub(crate) fn kills(borrowed: &Path, written: &Path) -> bool {
    let is_any = |&(_, projection): &(Place, Projection)| projection == Projection::Elements(Position::Any);
    let is_uncertain = borrowed.iter().zip(written).any(|(first, second)| is_any(first) || is_any(second));
    !is_uncertain && common_part(borrowed, written) != Overlap::Disjoint
}

/// Whether a place lies in its variable's own memory, which is gone when the body exits.
pub(crate) fn dies_at_exit(borrowed: &Path) -> bool {
    !borrowed.iter().any(|(_, projection)| matches!(projection, Projection::Deref(_)))
}
