//! Rule 6: a type outlives a region if its bound holds of the finished values.
//!
//! A closure hands a failure to its creator (rule 8): the type must outlive the smallest non-local
//! regions above each end in the region, or `'static` if the region holds a placeholder. A region
//! without either lies within the closure's body, which every type of the creator outlives.

use region_ir::{BodyKind, Bound, Element, Region};
use rustc_hash::FxHashSet;

use super::{Findings, NonLocalBounds};
use crate::{RegionError, Requirement, Solution};

#[inline]
pub(super) fn check(solution: &Solution<'_>, bounds: &mut NonLocalBounds<'_>, findings: &mut Findings) {
    let mut required = FxHashSet::default();
    for (id, test) in solution.problem.type_tests() {
        if shortfalls(solution, &test.bound, test.region).is_none() {
            continue;
        }
        if solution.problem.body_kind() != BodyKind::Closure {
            findings.errors([RegionError::TypeTest(id)]);
            continue;
        }
        let value = solution.value(test.region);
        let regions = match value.placeholders().next() {
            Some(_) => vec![Region::STATIC],
            None => value.ends().flat_map(|end| bounds.smallest_above(end)).collect(),
        };
        let new = regions.into_iter().filter(|&it| required.insert((test.subject.as_str(), it)));
        findings.require(new.map(|shorter| Requirement::Type { test: id, shorter }));
    }
}

/// `None` if `bound` holds of `region`, and otherwise the elements of the region that make it fail.
/// The depth of the recursion is limited by the problem's builder.
pub(crate) fn shortfalls(solution: &Solution<'_>, bound: &Bound, region: Region) -> Option<Vec<Element>> {
    match bound {
        Bound::Region(longer) => solution.shortfall(*longer, region).map(|it| vec![it]),
        Bound::Empty => solution.value(region).elements().next().map(|it| vec![it]),
        Bound::All(parts) => parts.iter().find_map(|it| shortfalls(solution, it, region)),
        Bound::Any(parts) => {
            parts.iter().map(|it| shortfalls(solution, it, region)).collect::<Option<Vec<_>>>().map(|it| it.concat())
        }
        // A kind of bound that is newer than this crate proves nothing.
        _ => Some(Vec::new()),
    }
}
