//! Reading a set, whatever its representation.

use std::ops::Range;

use either::Either;

use super::bitmap::{BitRuns, masks};
use super::set::unpack;

/// A settled set, borrowed from its store.
#[derive(Clone, Copy, Debug)]
pub(crate) enum View<'a> {
    Mask(u64),
    /// One packed run.
    Run(u64),
    /// Packed runs, in order and apart.
    Runs(&'a [u64]),
    /// The index of the first word, and the words; at least one.
    Bitmap(usize, &'a [u64]),
}

impl<'a> View<'a> {
    pub(crate) fn is_empty(self) -> bool {
        matches!(self, View::Mask(0))
    }

    /// The maximal runs, in order.
    #[inline]
    pub(crate) fn runs(self) -> impl Iterator<Item = Range<u32>> + Clone + 'a {
        let packed = |one: Option<u64>, many: &'a [u64]| one.into_iter().chain(many.iter().copied()).map(unpack);
        match self {
            View::Mask(word) => Either::Left(BitRuns::new(0, word, &[])),
            View::Bitmap(first, words) => Either::Left(BitRuns::new(first, words[0], &words[1..])),
            View::Run(run) => Either::Right(packed(Some(run), &[])),
            View::Runs(runs) => Either::Right(packed(None, runs)),
        }
    }

    pub(crate) fn indices(self) -> impl Iterator<Item = u32> + Clone + 'a {
        self.runs().flatten()
    }

    pub(crate) fn contains(self, index: u32) -> bool {
        // No set has so high an index, and the arithmetic on its word would overflow.
        index < u32::MAX - 64 && self.covers(index..index + 1)
    }

    /// Whether it has every index of `run`, which is not empty.
    fn covers(self, run: Range<u32>) -> bool {
        let within = |over: Range<u32>| over.start <= run.start && run.end <= over.end;
        let in_words = |first: usize, words: &[u64]| {
            // An index before the first word wraps round, and so is not found either.
            let word_at = |index: usize| words.get(index.wrapping_sub(first));
            masks(run.clone()).all(|(index, mask)| word_at(index).is_some_and(|word| word & mask == mask))
        };
        match self {
            View::Mask(word) => in_words(0, &[word]),
            View::Bitmap(first, words) => in_words(first, words),
            View::Run(over) => within(unpack(over)),
            View::Runs(runs) => {
                let index = runs.partition_point(|&earlier| unpack(earlier).end <= run.start);
                runs.get(index).is_some_and(|&over| within(unpack(over)))
            }
        }
    }

    /// The indices that `other` lacks, in order. A run that it covers is skipped whole.
    pub(crate) fn without(self, other: View<'a>) -> impl Iterator<Item = u32> + 'a {
        let uncovered = self.runs().filter(move |run| !other.covers(run.clone()));
        uncovered.flatten().filter(move |&index| !other.contains(index))
    }
}
