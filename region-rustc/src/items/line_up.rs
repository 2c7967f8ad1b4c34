//! Which lifetime of a written type a region of the dump's type stands for.

use super::Items;
use super::elision::{lifetime_count, lifetime_slots};
use super::outline::{Function, Item};
use super::resolve::resolve_type;
use super::written::{Slot, SlotKind};
use crate::mir::{Part, Ty};

/// The slot for the region at `position` in `ty`. `written` are the slots of that type in the signature of `function`.
pub(crate) fn slot_at<'s>(
    items: &Items,
    function: &Function,
    written: &[&'s Slot],
    ty: &Ty,
    position: usize,
) -> Option<&'s Slot> {
    let slots = lifetime_slots(items, function, written.iter().copied());
    // rustc puts the lifetime of a `dyn` after those within it.
    let is_in_order = slots.iter().rev().skip(1).all(|slot| slot.kind != SlotKind::BareDyn);
    if slots.len() == ty.regions().count() && is_in_order {
        return slots.get(position).copied();
    }
    common_start(items, function, written, ty).get(position).copied()
}

/// A type parameter or an alias can stand for any number of regions. Up to the first, the two types read alike.
fn common_start<'s>(items: &Items, function: &Function, written: &[&'s Slot], ty: &Ty) -> Vec<&'s Slot> {
    let is_written = |part: &Part<'_>| {
        !matches!(
            part,
            Part::Type(Ty::Reference { .. } | Ty::Pointer { .. } | Ty::Tuple(_) | Ty::Slice(_) | Ty::Array(..))
        )
    };
    let mut parts = ty.walk().filter(is_written);
    let is_a_region = |part: Option<Part<'_>>| matches!(part, Some(Part::Lifetime(it)) if it.region().is_some());
    let mut found = Vec::new();
    for &slot in written {
        let count = match &slot.kind {
            SlotKind::BareDyn | SlotKind::ImplTrait(_) => break,
            SlotKind::Path(path) => {
                let Some(Part::Type(Ty::Named(printed))) = parts.next() else { break };
                let is_the_same = path.segments.last().is_some_and(|name| name == printed.last_word());
                let moves_lifetimes = matches!(
                    resolve_type(items, &function.scope, &path.segments),
                    Some(Item::Alias(alias)) if alias.generics.lifetimes().count() > 0
                );
                if !is_the_same || moves_lifetimes || function.declaration(&path.segments[0]).is_some() {
                    break;
                }
                lifetime_count(items, &function.scope, slot)
            }
            _ => 1,
        };
        for _ in 0..count {
            if !is_a_region(parts.next()) {
                return found;
            }
            found.push(slot);
        }
    }
    found
}
