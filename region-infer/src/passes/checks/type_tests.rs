//! Type tests: a type outlives a region if its bound holds of the finished values.
//!
//! A closure hands a failure to its creator: the type must outlive the smallest non-local
//! regions above each end in the region, or `'static` if the region holds a placeholder. A region
//! without either lies within the closure's body, which every type of the creator outlives.

use region_ir::{BodyKind, Bound, Element, Region};
use rustc_hash::FxHashSet;

use super::closures::NonLocalBounds;
use crate::findings::list::Findings;
use crate::findings::outcome::{RegionError, Requirement};
use crate::solution::Solution;

#[inline]
pub(super) fn check(solution: &Solution<'_>, bounds: &mut NonLocalBounds<'_>, findings: &mut Findings) {
    let mut required = FxHashSet::default();
    for (id, test) in solution.problem.type_tests() {
        if missing_elements(solution, &test.bound, test.region).is_none() {
            continue;
        }
        if solution.problem.body_kind() != BodyKind::Closure {
            findings.add_error(RegionError::TypeTest(id));
            continue;
        }
        let value = solution.value(test.region);
        let regions = match value.placeholders().next() {
            Some(_) => vec![Region::STATIC],
            None => value.ends().flat_map(|end| bounds.smallest_above(end)).collect(),
        };
        for shorter in regions {
            if required.insert((test.subject.as_str(), shorter)) {
                findings.add_requirement(Requirement::Type { test: id, shorter });
            }
        }
    }
}

/// `None` if `bound` holds of `region`, and otherwise the elements of the region that make it fail.
/// The depth of the recursion is limited by the problem's builder.
pub(crate) fn missing_elements(solution: &Solution<'_>, bound: &Bound, region: Region) -> Option<Vec<Element>> {
    match bound {
        Bound::Region(longer) => Some(vec![solution.element_not_outlived(*longer, region)?]),
        Bound::Empty => Some(vec![solution.value(region).elements().next()?]),
        Bound::All(parts) => parts.iter().find_map(|part| missing_elements(solution, part, region)),
        Bound::Any(parts) => {
            let mut missing = Vec::new();
            for part in parts {
                // One part that holds is enough, and returns `None` here.
                missing.extend(missing_elements(solution, part, region)?);
            }
            Some(missing)
        }
        // A kind of bound that is newer than this crate proves nothing.
        _ => Some(Vec::new()),
    }
}
