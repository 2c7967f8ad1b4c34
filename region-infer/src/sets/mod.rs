//! Immutable sets of indices, each named by one word, so that sharing a set is copying a word.
//!
//! A set of indices below 63 and a single run fit in the word itself. Anything else lies in a
//! store, as runs or, once runs stop paying, as a bitmap. A union that cannot be done within the
//! word is only noted, and worked out when it is settled: an SCC with thousands of successors is
//! merged once, not once for each.

mod bitmap;
mod store;
mod view;

use std::ops::Range;

pub(crate) use store::Sets;
pub(crate) use view::View;

/// A set, or a union that is not settled yet. Only the [`Sets`] that made it can read it.
///
/// With the top bit clear, the word is a bit mask. Otherwise it is a [`Tag`] and two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Set(u64);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tag {
    /// The start and the end.
    Run = 0b100,
    /// The offset and the length in the store.
    Runs = 0b101,
    /// The offset and the length in the store.
    Bitmap = 0b110,
    /// The index among the noted unions.
    Union = 0b111,
}

const TAG_SHIFT: u32 = 61;
/// The second number holds any index; the first holds any offset in the store as well.
const LOW_BITS: u32 = 26;
const _: () = assert!(region_ir::limits::REGIONS < 1 << LOW_BITS && region_ir::limits::POINTS < 1 << LOW_BITS);

impl Set {
    pub(crate) const EMPTY: Set = Set(0);
    /// Indices below this fit in a mask.
    pub(crate) const MASK_BITS: u32 = 63;

    #[inline]
    fn tagged(tag: Tag, high: usize, low: usize) -> Set {
        Set((tag as u64) << TAG_SHIFT | (high as u64) << LOW_BITS | low as u64)
    }

    #[inline]
    fn is(self, tag: Tag) -> bool {
        self.0 >> TAG_SHIFT == tag as u64
    }

    #[inline]
    pub(crate) fn is_mask(self) -> bool {
        self.0 >> Self::MASK_BITS == 0
    }

    #[inline]
    fn numbers(self) -> (usize, usize) {
        (((self.0 & ((1 << TAG_SHIFT) - 1)) >> LOW_BITS) as usize, (self.0 & ((1 << LOW_BITS) - 1)) as usize)
    }

    /// `indices` end no later than [`Self::MASK_BITS`].
    #[inline]
    pub(crate) fn mask(indices: Range<u32>) -> Set {
        Set((1u64 << indices.end) - (1u64 << indices.start))
    }

    /// `indices` are not empty.
    #[inline]
    pub(crate) fn run(indices: Range<u32>) -> Set {
        Set::tagged(Tag::Run, indices.start as usize, indices.end as usize)
    }

    /// `indices` as a mask if they fit one.
    #[inline]
    pub(crate) fn of(indices: Range<u32>) -> Set {
        if indices.end <= Self::MASK_BITS { Set::mask(indices) } else { Set::run(indices) }
    }

    #[inline]
    pub(crate) fn single(index: u32) -> Set {
        Set::of(index..index + 1)
    }

    /// Whether both are masks, and `other` has all of this one.
    #[inline]
    pub(crate) fn is_mask_within(self, other: Set) -> bool {
        other.is_mask() && self.or(other) == other
    }

    /// The union of two masks.
    #[inline]
    pub(crate) fn or(self, other: Set) -> Set {
        Set(self.0 | other.0)
    }
}

/// A run in one word, which sorts by its start.
#[inline]
fn pack(run: Range<u32>) -> u64 {
    u64::from(run.start) << 32 | u64::from(run.end)
}

#[inline]
fn unpack(run: u64) -> Range<u32> {
    (run >> 32) as u32..run as u32
}
