//! The choices of one member constraint, as they are narrowed down.

use region_ir::Region;

use super::representatives::Representatives;
use crate::groundwork::known::Known;
use crate::solution::decision::Verdict;

/// A choice that has not been rejected.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    /// The choice as it is listed.
    pub(super) listed: Region,
    /// The universal region that it stands for.
    pub(super) universal: Region,
}

pub(super) struct Choices<'a> {
    listed: &'a [Region],
    /// For each listed choice: the candidate, or why it was rejected.
    states: Vec<Result<Candidate, Verdict>>,
}

impl<'a> Choices<'a> {
    /// Rejects at once the choices that stand for no universal region.
    pub(super) fn new(listed: &'a [Region], representatives: &Representatives<'_>) -> Self {
        let state = |&listed: &Region| match representatives.of_region(listed) {
            Some(universal) => Ok(Candidate { listed, universal }),
            None => Err(Verdict::NotUniversal),
        };
        Choices { listed, states: listed.iter().map(state).collect() }
    }

    /// The choices that are left, in the order listed.
    pub(super) fn candidates(&self) -> impl Iterator<Item = Candidate> + '_ {
        self.states.iter().flatten().copied()
    }

    /// Rejects each candidate against whose universal region there is an `objection`.
    pub(super) fn reject(&mut self, objection: impl Fn(Region) -> Option<Verdict>) {
        for state in &mut self.states {
            if let Ok(candidate) = *state {
                if let Some(verdict) = objection(candidate.universal) {
                    *state = Err(verdict);
                }
            }
        }
    }

    /// Leaves one candidate at most: the least of those that are comparable with all the others.
    pub(super) fn keep_minimal(&mut self, known: &Known) {
        let rivals: Vec<Candidate> = self.candidates().collect();
        self.reject(|choice| {
            let is_comparable = |other: Region| known.outlives(other, choice) || known.outlives(choice, other);
            let rival = rivals.iter().find(|rival| !is_comparable(rival.universal))?;
            Some(Verdict::Incomparable(rival.listed))
        });

        // Any two that are left are comparable, so one pass finds the least. Of equal ones, the first stays.
        let mut least: Option<(usize, Candidate)> = None;
        for (index, state) in self.states.iter().enumerate() {
            let Ok(candidate) = *state else { continue };
            if least.is_none_or(|(_, least)| !known.outlives(candidate.universal, least.universal)) {
                least = Some((index, candidate));
            }
        }
        let Some((least_index, least)) = least else { return };
        for (index, state) in self.states.iter_mut().enumerate() {
            if state.is_ok() && index != least_index {
                *state = Err(Verdict::PassedOver(least.listed));
            }
        }
    }

    /// Each choice with what became of it. All that are left count as picked.
    pub(super) fn verdicts(&self) -> Vec<(Region, Verdict)> {
        let verdicts = self.states.iter().map(|state| state.err().unwrap_or(Verdict::Picked));
        self.listed.iter().copied().zip(verdicts).collect()
    }
}
