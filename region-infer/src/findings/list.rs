//! The errors and requirements that the checks collect, within the memory budget.

use crate::findings::outcome::{RegionError, Requirement};

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    pub(crate) errors: Vec<RegionError>,
    pub(crate) requirements: Vec<Requirement>,
    /// How many more fit in the budget. Their number can be quadratic in the universal regions.
    pub(crate) room: usize,
    pub(crate) overflowed: bool,
}

impl Findings {
    pub(crate) fn add_error(&mut self, error: RegionError) {
        if self.room == 0 || self.errors.try_reserve(1).is_err() {
            self.overflowed = true;
            return;
        }
        self.room -= 1;
        self.errors.push(error);
    }

    pub(crate) fn add_requirement(&mut self, requirement: Requirement) {
        if self.room == 0 || self.requirements.try_reserve(1).is_err() {
            self.overflowed = true;
            return;
        }
        self.room -= 1;
        self.requirements.push(requirement);
    }
}
