//! Bitmaps as slices of words, and the way between them and runs.

use std::ops::Range;

/// The runs of set bits in consecutive words.
#[derive(Clone, Debug)]
pub(crate) struct BitRuns<'a> {
    /// The index of bit 0 of `word`.
    base: u32,
    /// The bits of the current word that have not been yielded.
    word: u64,
    rest: &'a [u64],
}

impl<'a> BitRuns<'a> {
    pub(super) fn new(first_word: usize, word: u64, rest: &'a [u64]) -> Self {
        BitRuns { base: first_word as u32 * 64, word, rest }
    }

    fn next_word(&mut self) -> Option<()> {
        let (&word, rest) = self.rest.split_first()?;
        *self = BitRuns { base: self.base + 64, word, rest };
        Some(())
    }
}

impl Iterator for BitRuns<'_> {
    type Item = Range<u32>;

    fn next(&mut self) -> Option<Range<u32>> {
        while self.word == 0 {
            self.next_word()?;
        }
        let start = self.base + self.word.trailing_zeros();
        // With the bits below the run set too, its end is the first clear bit.
        self.word |= self.word - 1;
        while self.word == u64::MAX && self.next_word().is_some() {}
        let end = self.base + self.word.trailing_ones();
        self.word &= self.word.wrapping_add(1);
        Some(start..end)
    }
}

/// The words that a run, which is not empty, has bits in.
#[inline]
pub(super) fn words_of(run: &Range<u32>) -> Range<usize> {
    run.start as usize / 64..(run.end as usize).div_ceil(64)
}

/// Each word of a run, with the run's bits in it.
pub(super) fn masks(run: Range<u32>) -> impl Iterator<Item = (usize, u64)> {
    words_of(&run).map(move |word| {
        let base = word as u32 * 64;
        let (from, to) = (run.start.max(base) - base, run.end.min(base + 64) - base);
        (word, (u64::MAX >> (64 - (to - from))) << from)
    })
}

pub(super) fn count_runs(words: &[u64]) -> usize {
    let mut carry = 0;
    let starts = words.iter().map(|&word| word & !(word << 1 | std::mem::replace(&mut carry, word >> 63)));
    starts.map(|it| it.count_ones() as usize).sum()
}
