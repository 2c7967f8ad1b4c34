//! Rule 5: a placeholder stands for any region at all, so it may hold nothing but itself.

use region_ir::Element;

use super::Findings;
use crate::{RegionError, Solution};

#[inline]
pub(super) fn check(solution: &Solution<'_>, findings: &mut Findings) {
    for placeholder in solution.problem.placeholders() {
        let other = solution.value(placeholder).elements().find(|&it| it != Element::Placeholder(placeholder));
        findings.errors(other.map(|element| RegionError::Placeholder { placeholder, element }));
    }
}
