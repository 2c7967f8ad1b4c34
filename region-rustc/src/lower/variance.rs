//! The variance of each region, which Polonius Alpha needs and no dump lists.
//!
//! A region has the variance of its place in its local's type. The first of these that tells it is taken:
//!
//! 1. The type itself, with the crate's own definitions and a table for `std`.
//! 2. The direction of the constraints where the local is assigned.
//! 3. What step 2 found for the same parameter of the type with the same path, in another local.
//!
//! What none of them proves is invariant, which can only add errors.

use region_ir::{OutlivesId, Point, Problem, ProblemBuilder, Region, VariableFacts, Variance};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::items::Items;
use crate::items::variance::{TypeVariances, compose};
use crate::mir::{Bound, Local, Mir, Part, Ty};

#[derive(Debug, Default)]
pub(crate) struct Variances {
    known: Vec<(Region, Variance)>,
    pub(crate) guessed: Vec<Region>,
}

/// Where a region stands within a type.
#[derive(Clone)]
struct Position {
    /// What the types around it make of it, as far as they are known.
    variance: Variance,
    /// The types around it whose variance is not known, each with the index of the argument.
    unknown: Vec<(String, usize)>,
}

impl Position {
    fn within(&self, variance: Variance) -> Position {
        Position { variance: self.variance.compose(variance), unknown: self.unknown.clone() }
    }

    fn known(&self) -> Option<Variance> {
        compose(Some(self.variance), self.unknown.is_empty().then_some(Variance::Covariant))
    }
}

/// Each region of `ty` with its position.
fn positions(ty: &Ty, types: &mut TypeVariances<'_>) -> Vec<(Region, Position)> {
    let mut found = Vec::new();
    let mut pending = vec![(Part::Type(ty), Position { variance: Variance::Covariant, unknown: Vec::new() })];
    while let Some((part, position)) = pending.pop() {
        let ty = match part {
            Part::Type(ty) => ty,
            Part::Lifetime(lifetime) => {
                found.extend(lifetime.region().map(|region| (region, position)));
                continue;
            }
        };
        if let Ty::Named(path) = ty {
            for (index, argument) in path.arguments().iter().enumerate() {
                let mut position = position.clone();
                match types.of(ty, index) {
                    Some(variance) => position = position.within(variance),
                    None => position.unknown.push((path.words().unwrap_or_default().join("::"), index)),
                }
                pending.extend(argument.part().map(|part| (part, position)));
            }
            continue;
        }
        let parts = ty.parts();
        for (index, &inner) in parts.iter().enumerate() {
            let variance = match (ty, inner) {
                (Ty::Reference { is_mutable: true, .. } | Ty::Pointer { is_mutable: true, .. }, Part::Type(_)) => {
                    Variance::Invariant
                }
                (Ty::Reference { .. } | Ty::Pointer { .. } | Ty::Tuple(_) | Ty::Array(..) | Ty::Slice(_), _) => {
                    Variance::Covariant
                }
                (Ty::Function(signature, None), _) if index < signature.parameters.len() => Variance::Contravariant,
                (Ty::Function(_, None), _) => Variance::Covariant,
                (Ty::Dyn { bounds, .. }, _)
                    if index + 1 == parts.len() && matches!(bounds.last(), Some(Bound::Lifetime(_))) =>
                {
                    Variance::Covariant
                }
                _ => Variance::Invariant,
            };
            pending.push((inner, position.within(variance)));
        }
    }
    found
}

impl Variances {
    pub(crate) fn find(problem: &Problem, mir: &Mir, items: &Items) -> Self {
        let mut variances = Variances::default();
        let (mut types, directions) = (TypeVariances::new(items), Directions::new(problem));
        let mut learnt = FxHashMap::default();
        let mut never_assigned = Vec::new();
        for (&local, declaration) in mir.locals.iter().filter(|(_, declaration)| !declaration.regions.is_empty()) {
            let is_variable = |(region, _): &(Region, Position)| {
                declaration.regions.contains(region) && !problem.kind(*region).is_universal()
            };
            for (region, position) in positions(&declaration.ty, &mut types).into_iter().filter(is_variable) {
                let Some(variance) = position.known().or_else(|| directions.at(region, mir, local)) else {
                    never_assigned.push((region, position));
                    continue;
                };
                variances.known.push((region, variance));
                if let ([parameter], None) = (&position.unknown[..], position.known()) {
                    learnt.entry(parameter.clone()).or_insert(position.variance.compose(variance));
                }
            }
        }
        for (region, position) in never_assigned {
            match &position.unknown[..] {
                [parameter] if learnt.contains_key(parameter) => {
                    variances.known.push((region, position.variance.compose(learnt[parameter])))
                }
                _ => variances.guessed.push(region),
            }
        }
        variances
    }

    /// `problem` with these variances stated, and `guess` for the guessed ones.
    pub(crate) fn stated_in(&self, problem: &Problem, guess: Variance) -> ProblemBuilder {
        let mut builder = ProblemBuilder::from(problem.clone());
        for &(region, variance) in &self.known {
            builder.variance(region, variance);
        }
        for &region in &self.guessed {
            builder.variance(region, guess);
        }
        builder
    }
}

/// Where constraints lead into and out of each region.
struct Directions {
    inward: FxHashSet<(Region, Point)>,
    outward: FxHashSet<(Region, Point)>,
}

impl Directions {
    fn new(problem: &Problem) -> Self {
        let mut directions = Directions { inward: FxHashSet::default(), outward: FxHashSet::default() };
        for (index, outlives) in problem.outlives().enumerate() {
            if let Some(point) = problem.origin(OutlivesId::new(index)).point {
                directions.inward.insert((outlives.shorter, point));
                directions.outward.insert((outlives.longer, point));
            }
        }
        directions
    }

    /// An assigned value is a subtype of its local. So a constraint leads into a covariant region, and out of a
    /// contravariant one.
    fn at(&self, region: Region, mir: &Mir, local: Local) -> Option<Variance> {
        let assignments = mir.definitions(local);
        let occurs =
            |edges: &FxHashSet<(Region, Point)>| assignments.iter().any(|&point| edges.contains(&(region, point)));
        match (occurs(&self.inward), occurs(&self.outward)) {
            (true, true) => Some(Variance::Invariant),
            (true, false) => Some(Variance::Covariant),
            (false, true) => Some(Variance::Contravariant),
            (false, false) => None,
        }
    }
}

/// Under NLL, rustc does not work out which regions a drop needs if they all outlive a universal one anyway.
/// Alpha has to know. This lets such a drop need every region of its variable, which can only add errors.
pub(crate) fn add_unrecorded_drops(builder: &mut ProblemBuilder, problem: &Problem) {
    for (_, facts) in problem.flow().into_iter().flat_map(|flow| flow.variables()) {
        let is_recorded = |&region: &Region| {
            problem.live(region).any(|run| facts.dropped.points().any(|dropped| run.contains(dropped)))
        };
        if facts.drop_regions.is_empty() && !facts.dropped.is_empty() && !facts.use_regions.iter().any(is_recorded) {
            let mut dropped = VariableFacts::labelled(&facts.name);
            dropped.drop_regions.clone_from(&facts.use_regions);
            (dropped.defined, dropped.dropped) = (facts.defined.clone(), facts.dropped.clone());
            builder.program_variable(dropped);
        }
    }
}
