//! The word that names a set.
//!
//! ```text
//! bit 63                                                    bit 0
//!  0 | one bit for each of the indices 0 to 62                      a mask
//!  tag (3 bits, the first is 1) | high (35 bits) | low (26 bits)    anything else
//! ```

use std::ops::Range;

/// A set, or a union that is not settled yet. Only the store that made it can read it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Set(u64);

/// What the two numbers of a word mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    /// The start and the end of one run.
    Run = 0b100,
    /// The offset and the length of a list of runs in the store.
    Runs = 0b101,
    /// The offset and the length of a bitmap in the store.
    Bitmap = 0b110,
    /// The index among the unions that are not settled, and zero.
    Union = 0b111,
}

const TAG_SHIFT: u32 = 61;
/// The low number holds any index. The high one holds any offset in the store as well.
const LOW_BITS: u32 = 26;
const _: () = assert!(region_ir::limits::REGIONS < 1 << LOW_BITS && region_ir::limits::POINTS < 1 << LOW_BITS);

impl Set {
    pub(crate) const EMPTY: Set = Set(0);
    /// Indices below this fit in a mask.
    pub(crate) const MASK_BITS: u32 = 63;

    #[inline]
    pub(super) fn tagged(tag: Tag, high: usize, low: usize) -> Set {
        Set((tag as u64) << TAG_SHIFT | (high as u64) << LOW_BITS | low as u64)
    }

    #[inline]
    pub(super) fn is(self, tag: Tag) -> bool {
        self.0 >> TAG_SHIFT == tag as u64
    }

    #[inline]
    pub(crate) fn is_mask(self) -> bool {
        self.0 >> Self::MASK_BITS == 0
    }

    /// The bits of a mask.
    #[inline]
    pub(super) fn bits(self) -> u64 {
        self.0
    }

    /// The high and the low number of a word with a tag.
    #[inline]
    pub(super) fn numbers(self) -> (usize, usize) {
        let without_tag = self.0 & ((1 << TAG_SHIFT) - 1);
        let low = self.0 & ((1 << LOW_BITS) - 1);
        ((without_tag >> LOW_BITS) as usize, low as usize)
    }

    /// `indices` end no later than [`Self::MASK_BITS`].
    #[inline]
    pub(crate) fn mask(indices: Range<u32>) -> Set {
        // The difference of two powers of two has just the bits between them: 0b10000 - 0b10 = 0b01110.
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

    /// The bitwise or of the two words. It is a mask exactly if both are, since a tag sets the top bit. It is
    /// their union if both are masks, if they are the same word, or if one is [`Self::EMPTY`].
    #[inline]
    pub(crate) fn or(self, other: Set) -> Set {
        Set(self.0 | other.0)
    }
}

/// A run in one word. The start is in the upper half, so packed runs sort by their starts.
#[inline]
pub(super) fn pack(run: Range<u32>) -> u64 {
    u64::from(run.start) << 32 | u64::from(run.end)
}

#[inline]
pub(super) fn unpack(run: u64) -> Range<u32> {
    (run >> 32) as u32..run as u32
}
