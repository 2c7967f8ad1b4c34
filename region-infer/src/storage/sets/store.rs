//! Making sets: unions, and the choice of representation.

use std::hash::BuildHasher;
use std::ops::Range;

use region_graph::{Fold, Region};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::bitmap::{count_runs, masks, words_of};
use super::set::{Set, Tag, pack, unpack};
use super::view::View;

/// Sets of this many words are looked up before they are stored. Smaller ones cost less to repeat.
const INTERNED_WORDS: usize = 8;

/// The memory behind [`Set`]s.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sets {
    /// Packed runs, and bitmaps behind the index of their first word.
    words: Vec<u64>,
    by_hash: FxHashMap<u64, Set>,
    /// The unions that are not settled.
    unions: Vec<(Set, Set)>,
    most_words: usize,
    exhausted: bool,
    /// Scratch: the settled sets that the union being settled is made of.
    parts: Vec<Set>,
    /// Scratch: the set being made, as packed runs.
    runs: Vec<u64>,
    /// Scratch: the set being made, as the index of a first word and then a bitmap.
    bits: Vec<u64>,
}

impl Sets {
    /// Forgets every set. From now on it may store `budget` bytes.
    #[inline]
    pub(crate) fn reset(&mut self, budget: usize) {
        self.words.clear();
        self.unions.clear();
        if !self.by_hash.is_empty() {
            self.by_hash = FxHashMap::default();
        }
        self.most_words = budget / size_of::<u64>();
        self.exhausted = false;
    }

    pub(crate) fn with_budget(budget: usize) -> Self {
        let mut sets = Sets::default();
        sets.reset(budget);
        sets
    }

    /// Whether a set did not fit. It came out empty, and so nothing computed since can be trusted.
    #[inline]
    pub(crate) fn is_exhausted(&self) -> bool {
        self.exhausted
    }

    /// `set` is settled.
    #[inline]
    pub(crate) fn view(&self, set: Set) -> View<'_> {
        debug_assert!(!set.is(Tag::Union));
        let (high, low) = set.numbers();
        if set.is_mask() {
            View::Mask(set.bits())
        } else if set.is(Tag::Run) {
            View::Run(pack(high as u32..low as u32))
        } else if set.is(Tag::Runs) {
            View::Runs(&self.words[high..high + low])
        } else {
            View::Bitmap(self.words[high] as usize, &self.words[high + 1..high + low])
        }
    }

    /// The set of `runs`, which are not empty and come in order of their starts.
    pub(crate) fn collect(&mut self, runs: impl Iterator<Item = Range<u32>>) -> Set {
        self.parts.clear();
        self.runs.clear();
        self.runs.extend(runs.map(pack));
        self.coalesce();
        self.store_runs()
    }

    /// The union of `a` and `b`, to be settled before it is read.
    #[inline]
    pub(crate) fn union(&mut self, a: Set, b: Set) -> Set {
        if a.or(b).is_mask() || a == Set::EMPTY || b == Set::EMPTY || a == b {
            return a.or(b);
        }
        if a.is(Tag::Run) && b.is(Tag::Run) {
            let ((a_start, a_end), (b_start, b_end)) = (a.numbers(), b.numbers());
            let runs_touch = a_start <= b_end && b_start <= a_end;
            if runs_touch {
                return Set::tagged(Tag::Run, a_start.min(b_start), a_end.max(b_end));
            }
        }
        self.unions.push((a, b));
        Set::tagged(Tag::Union, self.unions.len() - 1, 0)
    }

    /// Works out a union, which is used up by that. Where it equals one of its parts, it is shared.
    #[inline]
    pub(crate) fn settle(&mut self, set: Set) -> Set {
        if set.is(Tag::Union) { self.work_out(set) } else { set }
    }

    #[inline(never)]
    fn work_out(&mut self, union: Set) -> Set {
        self.gather(union);
        if self.exhausted {
            return Set::EMPTY;
        }
        let mut runs = std::mem::take(&mut self.runs);
        runs.clear();
        let mut has_bitmaps = false;
        for &part in &self.parts {
            match self.view(part) {
                View::Run(run) => runs.push(run),
                View::Runs(more) => runs.extend_from_slice(more),
                View::Bitmap(..) => has_bitmaps = true,
                mask => runs.extend(mask.runs().map(pack)),
            }
        }
        // Bitmaps are merged word by word, unless they lie so far apart that runs take less.
        let dense = if has_bitmaps { self.dense_span(&runs) } else { None };
        if has_bitmaps && dense.is_none() {
            for &part in &self.parts {
                if part.is(Tag::Bitmap) {
                    runs.extend(self.view(part).runs().map(pack));
                }
            }
        }
        // The stable sort merges sorted stretches in linear time.
        runs.sort();
        self.runs = runs;
        self.coalesce();
        match dense {
            Some(span) => self.merge_bitmaps(span),
            None => self.store_runs(),
        }
    }

    /// Lists the settled sets that `union` is made of.
    fn gather(&mut self, union: Set) {
        self.parts.clear();
        self.parts.push(union);
        let mut lowest_used = self.unions.len();
        let mut used_count = 0;
        // The parts before `next` are settled. A union at `next` is replaced by its two halves.
        let mut next = 0;
        while let Some(&part) = self.parts.get(next) {
            if part.is(Tag::Union) {
                let (index, _) = part.numbers();
                let (left, right) = self.unions[index];
                self.parts[next] = left;
                self.parts.push(right);
                lowest_used = lowest_used.min(index);
                used_count += 1;
            } else {
                next += 1;
            }
        }
        // A union is settled once. So if those just used are all the newest, their entries are free again.
        if lowest_used + used_count == self.unions.len() {
            self.unions.truncate(lowest_used);
        }
        // Many successors often share one set. Among a few, looking for repeats costs more than merging them.
        if self.parts.len() > 4 {
            self.parts.sort_unstable();
            self.parts.dedup();
        }
    }

    /// Joins the sorted runs that touch.
    fn coalesce(&mut self) {
        self.runs.dedup_by(|next, kept| {
            let (later, earlier) = (unpack(*next), unpack(*kept));
            let touches = later.start <= earlier.end;
            if touches {
                *kept = pack(earlier.start..earlier.end.max(later.end));
            }
            touches
        });
    }

    /// The words that the bitmaps and `runs` span, unless most of those would be empty.
    fn dense_span(&self, runs: &[u64]) -> Option<Range<usize>> {
        let mut first_word = usize::MAX;
        let mut end_word = 0;
        let mut filled_words = runs.len();
        for &part in &self.parts {
            if let View::Bitmap(first, words) = self.view(part) {
                first_word = first_word.min(first);
                end_word = end_word.max(first + words.len());
                filled_words += words.len();
            }
        }
        for &run in runs {
            let words = words_of(&unpack(run));
            first_word = first_word.min(words.start);
            end_word = end_word.max(words.end);
        }
        let span = first_word..end_word;
        if span.len() <= 16 * filled_words { Some(span) } else { None }
    }

    /// Puts the scratch runs into a scratch bitmap over `span`.
    fn spread(&mut self, span: Range<usize>) {
        self.bits.clear();
        self.bits.resize(span.len() + 1, 0);
        self.bits[0] = span.start as u64;
        for (word, mask) in self.runs.iter().flat_map(|&run| masks(unpack(run))) {
            self.bits[1 + word - span.start] |= mask;
        }
    }

    fn merge_bitmaps(&mut self, span: Range<usize>) -> Set {
        self.spread(span.clone());
        let mut bits = std::mem::take(&mut self.bits);
        for &part in &self.parts {
            if let View::Bitmap(first, words) = self.view(part) {
                for (merged, word) in bits[1 + first - span.start..].iter_mut().zip(words) {
                    *merged |= word;
                }
            }
        }
        self.bits = bits;
        if bitmap_pays(count_runs(&self.bits[1..]), &span) {
            return self.store(Tag::Bitmap);
        }
        self.runs.clear();
        self.runs.extend(View::Bitmap(span.start, &self.bits[1..]).runs().map(pack));
        self.store_runs()
    }

    /// The set of the scratch runs, in its smallest representation.
    fn store_runs(&mut self) -> Set {
        match self.runs[..] {
            [] => Set::EMPTY,
            [only] => Set::run(unpack(only)),
            [first, .., last] => {
                let span = words_of(&(unpack(first).start..unpack(last).end));
                if !bitmap_pays(self.runs.len(), &span) {
                    return self.store(Tag::Runs);
                }
                self.spread(span);
                self.store(Tag::Bitmap)
            }
        }
    }

    /// Stores the scratch runs or the scratch bitmap, unless an equal set is at hand.
    fn store(&mut self, tag: Tag) -> Set {
        let content = if tag == Tag::Runs { &self.runs[..] } else { &self.bits[..] };
        let is_equal = |set: &&Set| {
            let (offset, length) = set.numbers();
            set.is(tag) && length == content.len() && self.words[offset..offset + length] == *content
        };
        if let Some(&part) = self.parts.iter().find(is_equal) {
            return part;
        }
        let hash = (content.len() >= INTERNED_WORDS).then(|| FxBuildHasher.hash_one(content));
        if let Some(&earlier) = hash.and_then(|hash| self.by_hash.get(&hash)).filter(is_equal) {
            return earlier;
        }
        if self.words.len() + content.len() > self.most_words || self.words.try_reserve(content.len()).is_err() {
            self.exhausted = true;
            return Set::EMPTY;
        }
        let set = Set::tagged(tag, self.words.len(), content.len());
        self.words.extend_from_slice(content);
        if let Some(hash) = hash {
            self.by_hash.insert(hash, set);
        }
        set
    }
}

impl Fold for Sets {
    type Value = Set;

    #[inline]
    fn merge(&mut self, a: Set, b: Set) -> Set {
        self.union(a, b)
    }

    #[inline]
    fn finish(&mut self, _: Region, merged: Set) -> Set {
        self.settle(merged)
    }
}

/// A few runs are quicker to merge than any bitmap.
fn bitmap_pays(runs: usize, span: &Range<usize>) -> bool {
    runs > span.len() + 8
}

#[cfg(test)]
mod tests {
    use super::*;

    fn every_other(sets: &mut Sets, from: u32, count: u32) -> Set {
        sets.collect((0..count).map(|step| from + 2 * step..from + 2 * step + 1))
    }

    #[test]
    fn a_union_that_adds_nothing_is_shared() {
        let mut sets = Sets::with_budget(usize::MAX);
        let big = sets.collect([100..200, 300..400].into_iter());
        let union = sets.union(Set::run(150..160), big);
        assert_eq!(sets.settle(union), big);
    }

    #[test]
    fn scattered_points_become_a_bitmap_and_filled_gaps_a_run_again() {
        let mut sets = Sets::with_budget(usize::MAX);
        let (even, odd) = (every_other(&mut sets, 100, 500), every_other(&mut sets, 101, 500));
        assert!(even.is(Tag::Bitmap));
        let union = sets.union(even, odd);
        assert_eq!(sets.settle(union), Set::run(100..1100));
    }

    #[test]
    fn equal_sets_made_apart_are_stored_once() {
        let mut sets = Sets::with_budget(usize::MAX);
        assert_eq!(every_other(&mut sets, 0, 5000), every_other(&mut sets, 0, 5000));
    }
}
