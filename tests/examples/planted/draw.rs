//! The order in which mistakes are tried, so that no kind and no crate makes up most of the sample.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use tests::Folder;

use crate::mistakes::{Kind, Mistake};

/// Most mistakes of some kinds compile, or are type errors. A kind is given up after so many in a row.
const MOST_MISSES: usize = 100;

pub struct Site<'c> {
    /// That of the crate.
    pub name: &'static str,
    pub folder: &'c Folder,
    /// From the crate's directory.
    pub file: PathBuf,
    pub mistake: Mistake,
}

/// The sites of one kind of mistake.
#[derive(Default)]
struct Pile<'c> {
    /// The next is the last.
    sites: Vec<Site<'c>>,
    counted: usize,
    misses_in_a_row: usize,
}

pub struct Draw<'c> {
    piles: BTreeMap<Kind, Pile<'c>>,
}

impl<'c> Draw<'c> {
    pub fn new(mut sites: Vec<Site<'c>>, seed: usize) -> Self {
        sites.sort_by_cached_key(|site| {
            let mut hasher = DefaultHasher::new();
            (seed, site.name, &site.file, &site.mistake.edits).hash(&mut hasher);
            hasher.finish()
        });
        // Within a kind the crates take turns.
        let mut turns: BTreeMap<(Kind, &str), usize> = BTreeMap::new();
        let mut with_turns = Vec::new();
        for site in sites {
            let turn = turns.entry((site.mistake.kind, site.name)).or_default();
            with_turns.push((*turn, site));
            *turn += 1;
        }
        with_turns.sort_by_key(|&(turn, _)| turn);
        let mut piles: BTreeMap<Kind, Pile<'c>> = BTreeMap::new();
        for (_, site) in with_turns.into_iter().rev() {
            piles.entry(site.mistake.kind).or_default().sites.push(site);
        }
        Draw { piles }
    }

    /// Tries sites of the kind that has counted least so far, until one gives an outcome.
    pub fn next<T>(&mut self, try_out: impl Fn(&Site<'c>) -> Option<T>) -> Option<(Site<'c>, T)> {
        loop {
            self.piles.retain(|_, pile| !pile.sites.is_empty() && pile.misses_in_a_row < MOST_MISSES);
            let pile = self.piles.values_mut().min_by_key(|pile| pile.counted)?;
            let site = pile.sites.pop()?;
            pile.misses_in_a_row += 1;
            if let Some(outcome) = try_out(&site) {
                pile.counted += 1;
                pile.misses_in_a_row = 0;
                return Some((site, outcome));
            }
        }
    }
}
