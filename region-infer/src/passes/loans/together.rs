//! NLL's scopes for many loans in one walk.
//!
//! Each loan is one bit of a word, and each point has a word for the loans in scope there. A step of the
//! walk is then an `and` and an `or` for all of them at once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use region_ir::{Loan, LoanFacts, Point, PointRun, PointSet};

use crate::solution::Solution;
use crate::storage::cfg::Cfg;

type Bits = u128;

/// How many loans walk together.
pub(super) const WIDTH: usize = Bits::BITS as usize;

/// A word for each point of a window. No scope reaches outside it.
struct Words {
    window: Range<u32>,
    words: Vec<Bits>,
}

impl Words {
    fn zero(window: &Range<u32>) -> Self {
        Words { window: window.clone(), words: vec![0; window.len() + 1] }
    }

    /// Bit `n` is set at the points of the `n`th set, whose runs do not overlap.
    fn of_sets(window: &Range<u32>, sets: impl Iterator<Item = impl Iterator<Item = PointRun>>) -> Self {
        let mut table = Words::zero(window);
        // A bit is flipped where a run starts and where it ends. The running xor then has it set between the two.
        for (bit, runs) in sets.enumerate() {
            for boundary in runs.flat_map(|run| [run.indices().start, run.indices().end]) {
                table.words[(boundary.clamp(window.start, window.end) - window.start) as usize] ^= 1 << bit;
            }
        }
        for index in 1..table.words.len() {
            table.words[index] ^= table.words[index - 1];
        }
        table
    }

    fn position(&self, point: Point) -> Option<usize> {
        self.window.contains(&point.raw()).then(|| (point.raw() - self.window.start) as usize)
    }

    fn get(&self, point: Point) -> Bits {
        self.position(point).map_or(0, |position| self.words[position])
    }
}

/// For each of at most [`WIDTH`] loans, the points at which it is invalidated while it is in scope.
pub(super) fn conflicts(solution: &Solution<'_>, cfg: &Cfg, loans: &[(Loan, &LoanFacts)]) -> Vec<PointSet> {
    let values = || loans.iter().map(|(_, loan)| solution.value(loan.region).runs());
    let start = values().filter_map(|mut runs| runs.next()).map(|run| run.indices().start).min().unwrap_or(0);
    let end = values().filter_map(Iterator::last).map(|run| run.indices().end).max().unwrap_or(0);
    let live = Words::of_sets(&(start..end), values());
    let killed = Words::of_sets(&(start..end), loans.iter().map(|(_, loan)| loan.killed.runs()));

    let mut walk = Walk { cfg, live, killed, in_scope: Words::zero(&(start..end)), pending: BinaryHeap::new() };
    for (bit, (_, loan)) in loans.iter().enumerate() {
        if !loan.killed.contains(loan.issued) {
            walk.leave(loan.issued, 1 << bit);
        }
    }
    while let Some(Reverse(point)) = walk.pending.pop() {
        walk.go_on_from(point);
    }

    let mut conflicts = Vec::with_capacity(loans.len());
    for (bit, (_, loan)) in loans.iter().enumerate() {
        let is_in_scope = |&point: &Point| walk.in_scope.get(point) & (1 << bit) != 0;
        conflicts.push(loan.invalidated.points().filter(is_in_scope).collect());
    }
    conflicts
}

struct Walk<'a> {
    cfg: &'a Cfg,
    live: Words,
    killed: Words,
    in_scope: Words,
    /// The points that have new loans to pass on. Taking the earliest first lets branches meet before they go on.
    pending: BinaryHeap<Reverse<Point>>,
}

impl Walk<'_> {
    /// Lets those of the `loans` that are live at `point` into its scope. Returns whether any is new there.
    fn enter(&mut self, point: Point, loans: Bits) -> bool {
        let Some(position) = self.in_scope.position(point) else { return false };
        let new = loans & self.live.words[position] & !self.in_scope.words[position];
        self.in_scope.words[position] |= new;
        new != 0
    }

    fn leave(&mut self, point: Point, loans: Bits) {
        for &next in self.cfg.successors(point) {
            if self.enter(next, loans) {
                self.pending.push(Reverse(next));
            }
        }
    }

    /// Carries the loans at `point` to the end of its stretch, for as long as they bring anything new.
    fn go_on_from(&mut self, mut point: Point) {
        let (_, last) = self.cfg.stretch(point);
        loop {
            let surviving = self.in_scope.get(point) & !self.killed.get(point);
            if point == last {
                return self.leave(point, surviving);
            }
            point += 1;
            if !self.enter(point, surviving) {
                return;
            }
        }
    }
}
