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
        // `x | (x - 1)` sets the bits below the lowest set one. The run's end is then the first clear bit.
        self.word |= self.word - 1;
        while self.word == u64::MAX && self.next_word().is_some() {}
        let end = self.base + self.word.trailing_ones();
        // `x & (x + 1)` clears the trailing ones, which are this run and what was filled in below it.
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
        let from = run.start.max(base) - base;
        let to = run.end.min(base + 64) - base;
        let ones = u64::MAX >> (64 - (to - from));
        (word, ones << from)
    })
}

pub(super) fn count_runs(words: &[u64]) -> usize {
    let mut count = 0;
    let mut top_of_previous = 0;
    for &word in words {
        // A run starts at each set bit that has a clear bit below it.
        let has_set_bit_below = word << 1 | top_of_previous;
        count += (word & !has_set_bit_below).count_ones() as usize;
        top_of_previous = word >> 63;
    }
    count
}
