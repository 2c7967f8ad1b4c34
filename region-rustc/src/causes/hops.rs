//! A chain of constraints as what the program does: one hop for each statement that it passes.

use std::sync::Arc;

use region_infer::{Solution, Step};
use region_ir::{Category, Outlives, Point, Region};
use region_report::Place;

use super::places::{self, origin_of};
use crate::items::{self, Definition, Field, Function, Slot};
use crate::lower::Lowered;
use crate::mir::{AggregateKind, Call, Callee, Local, Mir, MirPlace, Projection, Rvalue, Statement, Ty};

#[derive(Clone)]
pub(crate) struct Hop<'a> {
    pub(crate) body: &'a Lowered<'a>,
    pub(crate) point: Option<Point>,
    pub(crate) place: Option<Place>,
    pub(crate) kind: HopKind<'a>,
    pub(crate) steps: Vec<Step>,
}

#[derive(Clone)]
pub(crate) enum HopKind<'a> {
    Call(Passage<'a>),
    /// Into a variable, or into something that one leads to.
    Store(&'a MirPlace),
    Return,
    /// Into a field of one of the crate's types, or out of the type that such a field is declared with.
    Field(Arc<Definition>, Field),
    /// Into the closure that is made here, by the capture with this index.
    Capture(usize),
    /// Into a trait object.
    Coerce(&'a Ty),
    /// From a `&mut` to a borrow of what lies behind another `&mut` within.
    Reborrow(&'a MirPlace),
    /// From a copy back to its source, which only an invariant type asks for. The region is the copy's.
    Backflow(&'a Ty, Region),
    /// A bound asks for it, which is written at this place if that is in the crate.
    Bound(Option<Place>),
    /// A type that is written in the body asks for it.
    Annotation,
    /// The body of a closure asks for it.
    InClosure,
}

/// How a borrow goes through a call.
#[derive(Clone)]
pub(crate) struct Passage<'a> {
    pub(crate) call: &'a Call,
    /// The declaration that the call follows, if the crate has it.
    pub(crate) function: Option<Arc<Function>>,
    /// The argument that brings the borrow, and which of the regions in its type does.
    pub(crate) entry: Option<(usize, usize)>,
    pub(crate) exit: Exit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    /// Into the region at this position in the result's type.
    Result(Option<usize>),
    /// Into the type of this argument, behind a reference through which the callee can write it.
    Stored(usize),
    /// Into the type of this argument, in some other way.
    Tied(usize),
    Static,
    Unknown,
}

impl<'a> Hop<'a> {
    pub(crate) fn statement(&self) -> Option<&'a Statement> {
        self.body.mir().statement(self.point?)
    }

    pub(crate) fn passage(&self) -> Option<&Passage<'a>> {
        if let HopKind::Call(passage) = &self.kind { Some(passage) } else { None }
    }

    /// Whether the borrow comes into the call as the reference that an argument is, and not within it.
    pub(crate) fn enters_as_reference(&self) -> bool {
        let Some((Some((argument, 0)), call)) = self.passage().map(|passage| (passage.entry, passage.call)) else {
            return false;
        };
        self.body.mir().type_of_operand(&call.arguments[argument]).is_some_and(Ty::is_reference)
    }

    /// The callee, and the lifetime of its signature by which the borrow comes in, with its parameter's index.
    pub(crate) fn entry_slot(&self) -> Option<(&Arc<Function>, usize, &Slot)> {
        let passage = self.passage()?;
        let (function, (argument, position)) = (passage.function.as_ref()?, passage.entry?);
        if let Some(outer) = function.parameters.get(argument)?.ty.outer_slot().filter(|_| self.enters_as_reference()) {
            return Some((function, argument, outer));
        }
        let ty = self.body.mir().type_of_operand(&passage.call.arguments[argument])?;
        let slot = items::slot_at(self.body.items, function, &function.slots_of(argument), ty, position)?;
        Some((function, argument, slot))
    }

    /// The callee, and the lifetime of its result by which the chain comes back into the call, as invariance lets it.
    pub(crate) fn backward_slot(&self) -> Option<(&Arc<Function>, &Slot)> {
        let Passage { call, function, .. } = self.passage()?;
        let (function, ty) = (function.as_ref()?, self.body.mir().type_of(&call.destination)?);
        let position = ty.regions().position(|region| region == self.steps[0].longer)?;
        Some((function, items::slot_at(self.body.items, function, &function.result_slots(), ty, position)?))
    }

    /// Whether the source names no function here, as for `*`, `[]`, `for`, `?` and `.await`.
    pub(crate) fn is_implicit_call(&self) -> bool {
        self.passage()
            .and_then(|passage| passage.call.callee.as_ref())
            .is_some_and(|callee| is_implicit(self.body, callee))
    }

    /// The functions of the crate that are passed to this call by name, and whose lifetimes the chain passes.
    pub(crate) fn passed_functions(&self, solution: &Solution<'_>) -> Vec<Arc<Function>> {
        let is_its_solution = std::ptr::eq(solution.problem(), &self.body.problem);
        let Some(passage) = self.passage().filter(|_| is_its_solution) else { return Vec::new() };
        let types = passage.call.callee.iter().flat_map(|callee| &callee.signature.parameters);
        let types =
            types.chain(passage.call.arguments.iter().filter_map(|argument| self.body.mir().type_of_operand(argument)));
        let are_equal = |first: Region, second: Region| {
            second < solution.problem().region_count() && solution.sccs().scc(first) == solution.sccs().scc(second)
        };
        let is_passed =
            |ty: &&Ty| ty.regions().any(|region| self.steps.iter().any(|step| are_equal(step.shorter, region)));
        types.filter(is_passed).filter_map(|ty| items::function_of(self.body.items, &Callee::of(ty)?)).collect()
    }
}

pub(crate) fn is_implicit(body: &Lowered<'_>, callee: &Callee) -> bool {
    let is_named = |text: String| text.split("::<").any(|part| part.ends_with(callee.name()));
    callee.trait_path().is_some() && places::text_at(body, callee.place.as_ref()).is_some_and(|text| !is_named(text))
}

pub(crate) fn hops<'a>(body: &'a Lowered<'a>, steps: &[Step]) -> Vec<Hop<'a>> {
    let is_same_construct = |step: &Step, next: &Step| {
        let (origin, next_origin) = (origin_of(body, step), origin_of(body, next));
        origin.point == next_origin.point && (origin.point.is_some() || origin.span == next_origin.span)
    };
    let mut hops: Vec<Hop<'a>> = Vec::new();
    for group in steps.chunk_by(is_same_construct) {
        let point = origin_of(body, &group[0]).point;
        let statement = point.and_then(|point| body.mir().statement(point));
        let place = point.and_then(|point| places::place_of(body, point));
        let kinds = statement.map(|statement| of_statement(body, statement, group)).unwrap_or_default();
        for kind in kinds {
            add(&mut hops, Hop { body, point, place: place.clone(), kind, steps: group.to_vec() });
        }
        for step in group {
            let place = origin_of(body, step).span.map(Place::from).filter(|place| body.sources().is_own(&place.file));
            if let Some(kind) = demand(body, step, statement, place.as_ref()) {
                hops.push(Hop { body, point, place, kind, steps: vec![*step] });
            }
        }
    }
    hops
}

/// A chain can leave a call by an argument, such as a closure, and come back to it. That is one passage.
fn add<'a>(hops: &mut Vec<Hop<'a>>, mut hop: Hop<'a>) {
    let is_left = |earlier: &Hop<'a>| {
        earlier.point == hop.point && earlier.passage().is_some_and(|it| matches!(it.exit, Exit::Tied(_)))
    };
    if let (Some(position), HopKind::Call(passage)) = (hops.iter().rposition(is_left), &mut hop.kind) {
        let mut detour = hops.split_off(position);
        passage.entry = detour[0].passage().and_then(|first| first.entry);
        hop.steps.splice(0..0, std::mem::take(&mut detour[0].steps));
        hops.extend(detour.into_iter().filter(|passed| matches!(passed.kind, HopKind::InClosure | HopKind::Bound(_))));
    }
    hops.push(hop);
}

fn of_statement<'a>(body: &'a Lowered<'a>, statement: &'a Statement, steps: &[Step]) -> Vec<HopKind<'a>> {
    let mir = body.mir();
    let Some(destination) = statement.destination() else { return Vec::new() };
    let (first, last) = (steps[0].longer, steps[steps.len() - 1].shorter);
    let mut kinds = Vec::new();
    let mut arrives = mir.owner(last).is_none_or(|owner| owner == destination.local);
    if let Some(call) = statement.call() {
        let passage = passage(body, call, steps);
        arrives = matches!(passage.exit, Exit::Result(_));
        kinds.push(HopKind::Call(passage));
    } else if let Some(value) = statement.value() {
        let is_backward = destination.as_local().is_some() && mir.owner(first) == destination.as_local();
        if let Some(source) = value.source().filter(|source| is_backward && source.local != destination.local) {
            kinds.extend(mir.type_of(destination).map(|ty| HopKind::Backflow(ty, first)));
            kinds.extend(last_field(body, source).map(|(definition, field)| HopKind::Field(definition, field)));
            return kinds;
        }
        kinds.extend(of_value(body, value, first));
    }
    if arrives && destination.local == Local::RESULT {
        kinds.push(HopKind::Return);
    } else if arrives && (!destination.projections.is_empty() || places::local_name(body, destination.local).is_some())
    {
        kinds.push(HopKind::Store(destination));
        kinds.extend(last_field(body, destination).map(|(definition, field)| HopKind::Field(definition, field)));
    }
    kinds
}

fn of_value<'a>(body: &'a Lowered<'a>, value: &'a Rvalue, entry: Region) -> Option<HopKind<'a>> {
    let mir = body.mir();
    let is_dyn = |ty: &Ty| matches!(ty, Ty::Dyn { .. });
    match value {
        Rvalue::Aggregate(aggregate) => {
            let index = aggregate
                .fields
                .iter()
                .position(|field| field.place().is_some_and(|it| Some(it.local) == mir.owner(entry)))?;
            match &aggregate.kind {
                AggregateKind::Closure(_) => Some(HopKind::Capture(index)),
                AggregateKind::Named(path) => {
                    let of_variant = || items::definition_of(body.items, &Ty::Named(path.without_last()));
                    let (definition, variant) = match items::definition_of(body.items, &Ty::Named(path.clone())) {
                        Some(definition) => (definition, None),
                        None => (of_variant()?, Some(path.last_word())),
                    };
                    let field = definition.field(variant, index).filter(|_| !definition.is_union)?.clone();
                    Some(HopKind::Field(definition, field))
                }
                _ => None,
            }
        }
        Rvalue::Cast(operand, ty) if ty.has(is_dyn) && !mir.type_of_operand(operand)?.has(is_dyn) => {
            Some(HopKind::Coerce(ty))
        }
        Rvalue::Borrow(borrow) => {
            let along = borrow.place.projections.iter().zip(mir.types_along(&borrow.place));
            let references: Vec<&Ty> =
                along.filter(|(it, ty)| **it == Projection::Deref && ty.is_reference()).map(|(_, ty)| ty).collect();
            let is_mutable = |ty: &&Ty| matches!(ty, Ty::Reference { is_mutable: true, .. });
            let is_doubly_mutable = references.len() > 1 && references.iter().all(is_mutable);
            (is_doubly_mutable && references[0].outer_region() == Some(entry))
                .then_some(HopKind::Reborrow(&borrow.place))
        }
        _ => None,
    }
}

/// The last field of one of the crate's types that `place` goes through.
pub(crate) fn last_field(body: &Lowered<'_>, place: &MirPlace) -> Option<(Arc<Definition>, Field)> {
    let position = place.projections.iter().rposition(|projection| matches!(projection, Projection::Field { .. }))?;
    let Projection::Field { index, .. } = place.projections[position] else { return None };
    let definition = items::definition_of(body.items, body.mir().types_along(place).get(position)?)?;
    let variant = match place.projections[..position].last() {
        Some(Projection::Variant(name)) => Some(name.as_str()),
        _ => None,
    };
    let field = definition.field(variant, index)?.clone();
    Some((definition, field))
}

/// Which argument of `call` has `region` in its type, and at which position.
fn argument_with(mir: &Mir, call: &Call, region: Region) -> Option<(usize, usize)> {
    let position = |argument| mir.type_of_operand(argument)?.regions().position(|other| other == region);
    call.arguments.iter().enumerate().find_map(|(index, argument)| Some((index, position(argument)?)))
}

fn passage<'a>(body: &'a Lowered<'a>, call: &'a Call, steps: &[Step]) -> Passage<'a> {
    let (mir, last) = (body.mir(), steps[steps.len() - 1]);
    let in_result =
        mir.type_of(&call.destination).and_then(|ty| ty.regions().position(|region| region == last.shorter));
    let exit = match argument_with(mir, call, last.shorter) {
        _ if last.shorter == Region::STATIC => Exit::Static,
        _ if in_result.is_some() => Exit::Result(in_result),
        Some((index, position)) => {
            // A callee can write only behind a reference, and only where the type is invariant.
            let is_invariant =
                body.problem.outlives().any(|edge| edge == Outlives { longer: last.shorter, shorter: last.longer });
            let is_behind = position > 0
                && mir
                    .type_of_operand(&call.arguments[index])
                    .is_some_and(|ty| ty.is_reference() && !matches!(ty.peeled(), Ty::Closure(_) | Ty::Function(..)));
            if is_invariant && is_behind { Exit::Stored(index) } else { Exit::Tied(index) }
        }
        None if call.destination.local == Local::RESULT
            && origin_of(body, &last).category == Some(Category::Return) =>
        {
            Exit::Result(None)
        }
        None => Exit::Unknown,
    };
    let function = call.callee.as_ref().and_then(|callee| items::function_of(body.items, callee));
    Passage { call, function, entry: argument_with(mir, call, steps[0].longer), exit }
}

/// What a step owes to a bound, a written type or a closure's body, wherever those stand.
fn demand<'a>(
    body: &Lowered<'_>,
    step: &Step,
    statement: Option<&Statement>,
    place: Option<&Place>,
) -> Option<HopKind<'a>> {
    let origin = origin_of(body, step);
    if statement.is_some_and(|statement| statement.closure().is_some() && statement.place.as_ref() != place) {
        return place.map(|_| HopKind::InClosure);
    }
    match origin.category? {
        Category::Predicate => {
            let bound = body.mir().header.bounds.get(&Outlives { longer: step.longer, shorter: step.shorter });
            Some(HopKind::Bound(bound.filter(|bound| body.sources().is_own(&bound.file)).cloned()))
        }
        Category::TypeAnnotation if origin.point.is_none() && body.problem.kind(step.shorter).is_universal() => {
            Some(HopKind::Annotation)
        }
        _ => None,
    }
}
