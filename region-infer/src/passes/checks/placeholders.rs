//! A placeholder stands for any region at all, so it may hold nothing but itself.

use region_ir::Element;

use crate::findings::list::Findings;
use crate::findings::outcome::RegionError;
use crate::solution::Solution;

#[inline]
pub(super) fn check(solution: &Solution<'_>, findings: &mut Findings) {
    for placeholder in solution.problem.placeholders() {
        let itself = Element::Placeholder(placeholder);
        if let Some(element) = solution.value(placeholder).elements().find(|&element| element != itself) {
            findings.add_error(RegionError::Placeholder { placeholder, element });
        }
    }
}
