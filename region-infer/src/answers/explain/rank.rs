//! Ranking the steps of a chain: which one is to blame, and which tell nothing.
//!
//! A step is judged by its own category, and never by whether it lies on a cycle. Invariant types
//! make every constraint half of an equality, and the assignment or call that matters is among them.

use region_ir::{Category, Problem};

use super::chain::Chain;
use crate::findings::step::{Cause, Step};

/// How much a step tells a programmer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Weight {
    /// Plumbing between temporaries, or a repeat of another step.
    Filler,
    /// Worth showing.
    Telling,
    /// The one to blame. Every chain with steps has exactly one.
    Key,
}

/// A step of this interest or less only moves a value between temporaries.
const PLUMBING: u8 = 1;

/// The more a programmer would recognise a step as something that they wrote, the higher.
pub(super) fn interest(problem: &Problem, cause: Cause) -> u8 {
    let Cause::Outlives(id) = cause else { return if cause == Cause::Static { 2 } else { 3 } };
    let origin = problem.origin(id);
    match origin.category {
        Some(Category::Signature) => 0,
        Some(Category::Boring) => PLUMBING,
        None if origin.reason.is_some() => 5,
        None | Some(Category::Predicate | Category::Capture | Category::Universe) => 4,
        Some(Category::Usage | Category::OpaqueType | Category::Other) => 5,
        Some(Category::Cast | Category::TypeAnnotation | Category::ClosureBounds) => 6,
        Some(Category::Return | Category::Yield | Category::Constant) => 8,
        Some(_) => 7,
    }
}

impl Chain {
    /// The weight of each step.
    pub fn weights(&self, problem: &Problem) -> Vec<Weight> {
        let interest = |step: &Step| interest(problem, step.cause);
        let origin = |step: &Step| match step.cause {
            Cause::Outlives(id) => Some(problem.origin(id)).filter(|origin| origin.span.is_some()),
            _ => None,
        };
        let key = (0..self.steps.len()).max_by_key(|&index| interest(&self.steps[index]));
        let mut weights = vec![Weight::Filler; self.steps.len()];
        // From the end, so that of the halves of an equality, or of one construct's several
        // constraints, the last is kept, as the key is.
        let mut kept = None;
        for (index, step) in self.steps.iter().enumerate().rev() {
            let construct = origin(step).map(|origin| (origin.span, origin.category, origin.reason));
            if key == Some(index) {
                (weights[index], kept) = (Weight::Key, construct);
            } else if interest(step) > PLUMBING && (construct.is_none() || construct != kept) {
                (weights[index], kept) = (Weight::Telling, construct);
            }
        }
        weights
    }
}
