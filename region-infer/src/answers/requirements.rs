//! Handing a closure's requirements to its creator, and tracing an error there back into the closure.

use region_ir::{Bound, Category, Element, Origin, OutlivesId, ProblemBuilder, Region, TypeTestId};

use crate::answers::explain::{Chain, Weight};
use crate::findings::outcome::Requirement;
use crate::findings::step::Cause;
use crate::solution::Solution;

/// What a requirement has become in the problem of the closure's creator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Applied {
    /// An outlives constraint.
    Outlives(OutlivesId),
    /// A type test.
    TypeTest(TypeTestId),
}

impl Solution<'_> {
    /// Adds this closure's requirements to the problem of its creator.
    ///
    /// `region` gives the creator's region for each external one, and `bound` gives what the
    /// creator knows of a type. `origin` is where the closure is created.
    ///
    /// ```
    /// use region_infer::ir::{BodyKind, Bound, Origin, ProblemBuilder};
    /// use region_infer::{RegionError, solve};
    ///
    /// // fn store<'a, 'b>(slot: &mut &'a u8, value: &'b u8) { (|| *slot = value)() }
    /// let mut closure = ProblemBuilder::new("store::{closure#0}", BodyKind::Closure);
    /// let (slot, value) = (closure.external("'slot"), closure.external("'value"));
    /// closure.outlives(value, slot);
    /// let closure = closure.build()?;
    /// let inner = solve(&closure);
    /// assert_eq!((inner.errors().len(), inner.requirements().len()), (0, 1));
    ///
    /// let mut creator = ProblemBuilder::new("store", BodyKind::Function);
    /// let (a, b) = (creator.universal("'a"), creator.universal("'b"));
    /// let mapping = |external| if external == slot { a } else { b };
    /// inner.apply_requirements(&mut creator, Origin::default(), mapping, |_type| Bound::Empty);
    /// let creator = creator.build()?;
    /// let error = RegionError::Universal { longer: b, shorter: a };
    /// assert!(solve(&creator).errors().eq([error]));
    /// # Ok::<(), region_infer::ir::BuildError>(())
    /// ```
    pub fn apply_requirements(
        &self,
        creator: &mut ProblemBuilder,
        origin: Origin<'_>,
        mut region: impl FnMut(Region) -> Region,
        mut bound: impl FnMut(&str) -> Bound,
    ) {
        for requirement in self.requirements() {
            self.apply(requirement, creator, origin, &mut region, &mut bound);
        }
    }

    /// Like [`apply_requirements`](Self::apply_requirements), but each constraint gets the span and the
    /// reason of the statement within the closure that needs it, where that has them.
    ///
    /// It returns what each requirement has become. So a step of a chain in the creator leads to a
    /// requirement, and [`explain_requirement`](Self::explain_requirement) goes on from there.
    pub fn apply_requirements_with_blame(
        &self,
        creator: &mut ProblemBuilder,
        origin: Origin<'_>,
        mut region: impl FnMut(Region) -> Region,
        mut bound: impl FnMut(&str) -> Bound,
    ) -> Vec<(Applied, Requirement)> {
        let mut applied = Vec::new();
        for requirement in self.requirements() {
            let (within, mut origin) = (self.blame(requirement), origin);
            (origin.span, origin.reason) = (within.span.or(origin.span), within.reason.or(origin.reason));
            applied.push((self.apply(requirement, creator, origin, &mut region, &mut bound), requirement));
        }
        applied
    }

    fn apply(
        &self,
        requirement: Requirement,
        creator: &mut ProblemBuilder,
        mut origin: Origin<'_>,
        region: &mut dyn FnMut(Region) -> Region,
        bound: &mut dyn FnMut(&str) -> Bound,
    ) -> Applied {
        origin.category.get_or_insert(Category::ClosureBounds);
        let mut in_creator = |external| if external == Region::STATIC { external } else { region(external) };
        match requirement {
            Requirement::Region(outlives) => Applied::Outlives(creator.outlives_from(
                in_creator(outlives.longer),
                in_creator(outlives.shorter),
                origin,
            )),
            Requirement::Type { test, shorter } => {
                let subject = &self.problem.type_test(test).subject;
                Applied::TypeTest(creator.type_test_from(subject, in_creator(shorter), bound(subject), origin))
            }
        }
    }

    /// The chain within this closure that makes it need `requirement`.
    ///
    /// A requirement names external regions, which may only stand in for the closure's own. The chain runs
    /// between the two that the closure could not relate.
    pub fn explain_requirement(&self, requirement: Requirement) -> Option<Chain> {
        let known = &self.tables.known;
        let chain_to_an_end = |longer: Region, outer_shorter: Region, is_known: &dyn Fn(Region) -> bool| {
            let unproven =
                self.value(longer).ends().filter(|&end| known.outlives(outer_shorter, end) && !is_known(end));
            unproven
                .filter_map(|end| self.explain(longer, Element::End(end)))
                .min_by_key(|chain| (chain.to != outer_shorter, chain.steps.len()))
        };
        match requirement {
            Requirement::Region(outlives) => {
                let stood_in_for = self
                    .problem
                    .universals()
                    .filter(|&longer| longer != outlives.longer && known.outlives(longer, outlives.longer));
                let mut candidates = [outlives.longer].into_iter().chain(stood_in_for);
                candidates
                    .find_map(|longer| chain_to_an_end(longer, outlives.shorter, &|end| known.outlives(longer, end)))
            }
            Requirement::Type { test, shorter } => {
                chain_to_an_end(self.problem.type_test(test).region, shorter, &|_| false)
            }
        }
    }

    /// The origin of the statement within this closure that is to blame for `requirement`.
    fn blame(&self, requirement: Requirement) -> Origin<'_> {
        if let Requirement::Type { test, .. } = requirement {
            return self.problem.type_test_origin(test);
        }
        let Some(chain) = self.explain_requirement(requirement) else { return Origin::default() };
        let key = chain.weights(self.problem).into_iter().position(|weight| weight == Weight::Key);
        match key.map(|key| chain.steps[key].cause) {
            Some(Cause::Outlives(id)) => self.problem.origin(id),
            Some(Cause::Member(id)) => self.problem.member_origin(id),
            _ => Origin::default(),
        }
    }
}
