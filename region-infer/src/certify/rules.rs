//! The checks of universal regions, placeholders and type tests, on claimed values that are known to be the least.

use std::collections::BTreeSet;

use region_ir::{BodyKind, Bound, Element, Outlives, Problem, Region, RegionKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::claim::{Claim, ClaimedValue, Flaw};
use crate::findings::outcome::{RegionError, Requirement};

/// For each universal region, all that it is known to outlive.
pub(super) struct Known(FxHashMap<Region, FxHashSet<Region>>);

impl Known {
    pub(super) fn new(problem: &Problem) -> Self {
        let mut stated = FxHashMap::<Region, BTreeSet<Region>>::default();
        stated.insert(Region::STATIC, problem.universals().collect());
        for pair in problem.known() {
            stated.entry(pair.longer).or_default().insert(pair.shorter);
        }
        let closure = |from: Region| {
            let (mut stack, mut seen) = (vec![from], FxHashSet::from_iter([from]));
            while let Some(region) = stack.pop() {
                for &shorter in stated.get(&region).into_iter().flatten() {
                    if seen.insert(shorter) {
                        stack.push(shorter);
                    }
                }
            }
            (from, seen)
        };
        Known(problem.universals().map(closure).collect())
    }

    pub(super) fn outlives(&self, longer: Region, shorter: Region) -> bool {
        self.0[&longer].contains(&shorter)
    }

    /// Whether each of the `shorter` ends is known to be outlived by one of the `longer`.
    pub(super) fn cover(&self, longer: &BTreeSet<Region>, shorter: &BTreeSet<Region>) -> bool {
        shorter.difference(longer).all(|&end| longer.iter().any(|&own| self.outlives(own, end)))
    }
}

pub(super) fn check(
    problem: &Problem,
    known: &Known,
    claim: &Claim,
    flow_errors: Vec<RegionError>,
) -> Result<(), Flaw> {
    let mut judge =
        Judge { problem, known, values: &claim.values, errors: BTreeSet::new(), requirements: BTreeSet::new() };
    judge.universals();
    judge.placeholders(&claim.errors);
    judge.type_tests();
    for ((id, _), choice) in problem.members().zip(&claim.choices) {
        if choice.is_none() {
            judge.errors.insert(RegionError::Member(id));
        }
    }
    judge.errors.extend(flow_errors);

    // Each claimed error uses up a real one, so one that is claimed twice is false the second time.
    for error in &claim.errors {
        if !judge.errors.remove(error) {
            return Err(Flaw::FalseError(*error));
        }
    }
    if let Some(&error) = judge.errors.first() {
        return Err(Flaw::MissedError(error));
    }
    let claimed = BTreeSet::from_iter(claim.requirements.iter().copied());
    match claimed.symmetric_difference(&judge.requirements).next() {
        Some(&requirement) => Err(Flaw::WrongRequirement(requirement)),
        None => Ok(()),
    }
}

struct Judge<'a> {
    problem: &'a Problem,
    known: &'a Known,
    values: &'a [ClaimedValue],
    errors: BTreeSet<RegionError>,
    requirements: BTreeSet<Requirement>,
}

impl<'a> Judge<'a> {
    fn value(&self, region: Region) -> &'a ClaimedValue {
        &self.values[region.index()]
    }

    fn outlives(&self, longer: Region, shorter: Region) -> bool {
        let (longer, shorter) = (self.value(longer), self.value(shorter));
        let is_static = || self.known.cover(&longer.ends, &BTreeSet::from([Region::STATIC]));
        self.known.cover(&longer.ends, &shorter.ends)
            && shorter.points.is_subset(&longer.points)
            && (shorter.placeholders.is_subset(&longer.placeholders) || is_static())
    }

    /// The non-local regions that `region` `leads_to` with no other in between.
    fn non_local(&self, region: Region, leads_to: impl Fn(Region, Region) -> bool) -> Vec<Region> {
        let is_local = |other| self.problem.kind(other) == RegionKind::Local;
        let all: Vec<Region> =
            self.problem.universals().filter(|&other| !is_local(other) && leads_to(region, other)).collect();
        // Of regions that lead to each other, the first declared hides the rest.
        let is_hidden =
            |far: Region| all.iter().any(|&near| leads_to(near, far) && (near < far || !leads_to(far, near)));
        all.iter().copied().filter(|&bound| !is_hidden(bound)).collect()
    }

    fn above(&self, region: Region) -> Vec<Region> {
        self.non_local(region, |near, far| self.known.outlives(far, near))
    }

    fn universals(&mut self) {
        for longer in self.problem.universals() {
            let ends = &self.value(longer).ends;
            // Two universal regions share an SCC exactly if each holds the other's end.
            let first = ends.iter().copied().find(|&end| self.value(end).ends.contains(&longer));
            for &shorter in ends {
                // The first of an SCC is checked against every end, and each other one against the first.
                let is_checked = first == Some(longer) || first == Some(shorter);
                if is_checked && !self.known.outlives(longer, shorter) {
                    self.unknown(longer, shorter);
                }
            }
        }
    }

    fn unknown(&mut self, longer: Region, shorter: Region) {
        let mut pairs = Vec::new();
        if self.problem.body_kind() == BodyKind::Closure {
            for longer in self.non_local(longer, |near, far| self.known.outlives(near, far)) {
                pairs.extend(self.above(shorter).into_iter().map(|shorter| Outlives { longer, shorter }));
            }
        }
        if pairs.is_empty() {
            self.errors.insert(RegionError::Universal { longer, shorter });
        }
        let holding: Vec<Outlives> =
            pairs.iter().copied().filter(|pair| self.outlives(pair.longer, pair.shorter)).collect();
        let required = if holding.is_empty() { pairs } else { holding };
        self.requirements.extend(required.into_iter().map(Requirement::Region));
    }

    /// The error may name any element that the placeholder should not hold.
    fn placeholders(&mut self, claimed: &[RegionError]) {
        let mut named = FxHashMap::default();
        for error in claimed {
            if let RegionError::Placeholder { placeholder, element } = *error {
                named.insert(placeholder, element);
            }
        }
        for placeholder in self.problem.placeholders() {
            let mut others = self.value(placeholder).clone();
            others.placeholders.remove(&placeholder);
            let held = named.get(&placeholder).copied().filter(|element| match element {
                Element::Point(point) => others.points.contains(*point),
                Element::End(end) => others.ends.contains(end),
                Element::Placeholder(other) => others.placeholders.contains(other),
            });
            if let Some(element) = held.or_else(|| others.beyond(&ClaimedValue::default())) {
                self.errors.insert(RegionError::Placeholder { placeholder, element });
            }
        }
    }

    fn holds(&self, bound: &Bound, region: Region) -> bool {
        match bound {
            Bound::Region(longer) => self.outlives(*longer, region),
            Bound::Empty => *self.value(region) == ClaimedValue::default(),
            Bound::Any(parts) => parts.iter().any(|part| self.holds(part, region)),
            Bound::All(parts) => parts.iter().all(|part| self.holds(part, region)),
            _ => false,
        }
    }

    fn type_tests(&mut self) {
        let mut required = FxHashSet::default();
        for (id, test) in self.problem.type_tests() {
            if self.holds(&test.bound, test.region) {
                continue;
            }
            if self.problem.body_kind() != BodyKind::Closure {
                self.errors.insert(RegionError::TypeTest(id));
                continue;
            }
            let value = self.value(test.region);
            let regions: Vec<Region> = if value.placeholders.is_empty() {
                value.ends.iter().flat_map(|&end| self.above(end)).collect()
            } else {
                vec![Region::STATIC]
            };
            for shorter in regions {
                if required.insert((&test.subject, shorter)) {
                    self.requirements.insert(Requirement::Type { test: id, shorter });
                }
            }
        }
    }
}
