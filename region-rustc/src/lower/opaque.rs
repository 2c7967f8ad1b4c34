//! The lifetimes that an `impl Trait` captures, which with `'static` are the choices of its members.
//!
//! An opaque type has as its arguments all the early-bound parameters of its function, and then once more each
//! lifetime that it captures by name or by the edition's rule. So it takes the declaration to tell where those start.

use region_ir::{Category, Region};
use region_report::Place;

use super::Lowered;
use super::members::Equalities;
use crate::items::{self, Function, Slot, SlotKind};
use crate::mir::{Argument, DefId, Local};

/// An `impl Trait` as the source has it.
#[derive(Clone, Copy)]
pub(super) struct Written<'f> {
    function: &'f Function,
    slot: &'f Slot,
}

impl<'f> Written<'f> {
    /// Those that stand within `outer` and in no other, or else in the function's result, from left to right.
    pub(super) fn all_within(function: &'f Function, outer: Option<&Place>) -> Vec<Written<'f>> {
        let mut found: Vec<Written<'f>> = Vec::new();
        for slot in function.result.iter().flat_map(|result| &result.slots) {
            let is_within = outer.is_none_or(|outer| outer.contains(&slot.place) && *outer != slot.place);
            let is_deeper = found.last().is_some_and(|last| last.slot.place.contains(&slot.place));
            if matches!(slot.kind, SlotKind::ImplTrait(_)) && is_within && !is_deeper {
                found.push(Written { function, slot });
            }
        }
        found
    }

    fn of(function: &'f Function, id: &DefId) -> Option<Written<'f>> {
        let mut written: Option<Written<'f>> = None;
        // The future of an `async fn` is an opaque type around its result.
        for number in id.opaque_numbers().into_iter().skip(usize::from(function.is_async)) {
            written = Some(*Written::all_within(function, written.map(|outer| &outer.slot.place)).get(number)?);
        }
        written
    }

    pub(super) fn nested(self) -> Vec<Written<'f>> {
        Written::all_within(self.function, Some(&self.slot.place))
    }

    fn slots(self) -> impl Iterator<Item = &'f Slot> {
        let all = self.function.result.iter().flat_map(|result| &result.slots);
        all.filter(move |slot| self.slot.place.contains(&slot.place))
    }

    /// The name of the first trait among its bounds.
    pub(super) fn trait_name(self) -> Option<&'f str> {
        self.slots().find_map(Slot::path)?.last().map(String::as_str)
    }

    /// What it captures, by the source alone. That is for one whose arguments the dump does not show.
    pub(super) fn captures(self, body: &Lowered<'_>, equal: &Equalities<'_>) -> Option<Vec<Region>> {
        let (problem, function) = (&body.problem, self.function);
        let is_listed = matches!(self.slot.kind, SlotKind::ImplTrait(Some(_)));
        let is_of_a_trait =
            function.container.as_ref().is_some_and(|it| it.self_type.is_none() || it.implemented.is_some());
        if !is_listed && (is_of_a_trait || body.items.edition? >= 2024) {
            // The last universal region is the duration of the call itself.
            return Some(problem.universals().skip(1).take(problem.universals().len().saturating_sub(2)).collect());
        }
        let mut captured = captured_unnamed(body, function, self);
        for slot in items::lifetime_slots(body.items, function, self.slots()) {
            match &slot.kind {
                SlotKind::Named(name) => {
                    captured.extend(problem.universals().find(|&it| problem.label(it) == Some(name)))
                }
                SlotKind::Static | SlotKind::BareDyn => {}
                _ => {
                    let parameter = Local(items::elision(body.items, function)?.parameter as u32 + 1);
                    captured.push(equal.universal(*body.mir().locals.get(&parameter)?.regions.first()?)?);
                }
            }
        }
        Some(captured)
    }
}

/// The early-bound lifetimes of a function in their order, each with its name if it has one.
fn early_bound<'f>(body: &Lowered<'_>, function: &'f Function) -> Vec<Option<&'f str>> {
    let mut lifetimes = Vec::new();
    if let Some(container) = &function.container {
        lifetimes.extend(container.generics.lifetimes().map(Some));
        lifetimes.extend(container.header_slots().filter(|slot| slot.is_elided()).map(|_| None));
    }
    let bounds = &function.generics.bounds;
    let is_in_a_bound = |name: &str| {
        let names = |subject: &str| {
            subject.split(|it: char| it != '\'' && it != '_' && !it.is_alphanumeric()).any(|it| it == name)
        };
        bounds.iter().any(|bound| names(&bound.subject) || bound.slots.iter().any(|slot| slot.name() == Some(name)))
    };
    for name in function.generics.lifetimes() {
        // rustc lists the early-bound ones first among the universal regions, so the next of those tells most.
        let is_next =
            body.problem.universals().nth(lifetimes.len() + 1).and_then(|next| body.problem.label(next)) == Some(name);
        let (mut is_in_a_parameter, mut is_in_an_impl_trait) = (false, false);
        for slots in function.parameters.iter().map(|parameter| &parameter.ty.slots) {
            for slot in slots.iter().filter(|slot| slot.name() == Some(name)) {
                is_in_a_parameter = true;
                is_in_an_impl_trait |=
                    slots.iter().any(|it| matches!(it.kind, SlotKind::ImplTrait(_)) && it.place.contains(&slot.place));
            }
        }
        let is_only_in_the_result =
            !is_in_a_parameter && function.result.as_ref().is_some_and(|result| result.named(name).is_some());
        if is_next && (is_in_a_bound(name) || is_in_an_impl_trait || is_only_in_the_result) {
            lifetimes.push(Some(name));
        }
    }
    lifetimes
}

/// The early-bound lifetimes that are captured without being named: through `Self`, or through the trait of a `T::Item`.
fn captured_unnamed(body: &Lowered<'_>, function: &Function, written: Written<'_>) -> Vec<Region> {
    let mut reached: Vec<&Slot> = Vec::new();
    for path in written.slots().filter_map(Slot::path) {
        if path[0] == "Self" {
            reached.extend(function.self_type().into_iter().flat_map(|ty| &ty.slots));
        }
        if path.len() > 1 {
            let bounds = function.all_generics().flat_map(|generics| &generics.bounds);
            let of_traits =
                bounds.filter(|bound| bound.subject == path[0] && bound.slots.iter().any(|slot| slot.path().is_some()));
            reached.extend(of_traits.flat_map(|bound| &bound.slots));
        }
    }
    let has_anonymous = reached.iter().any(|slot| slot.is_elided());
    let is_reached =
        |name: Option<&str>| name.map_or(has_anonymous, |name| reached.iter().any(|slot| slot.name() == Some(name)));
    let numbered = early_bound(body, function).into_iter().zip(body.problem.universals().skip(1));
    numbered.filter(|&(name, _)| is_reached(name)).map(|(_, universal)| universal).collect()
}

/// An opaque type of the body's result.
pub(super) struct OpaqueType<'f> {
    pub(super) captured: Vec<Region>,
    pub(super) written: Option<Written<'f>>,
}

pub(super) fn with_arguments<'f>(
    body: &'f Lowered<'_>,
    equal: &Equalities<'_>,
    id: &DefId,
    arguments: &[Argument],
) -> Option<OpaqueType<'f>> {
    let universal = |argument: &Argument| match argument {
        Argument::Lifetime(lifetime) => Some(tied_to(body, equal, lifetime.region()?)),
        _ => None,
    };
    let lifetimes: Vec<Region> = arguments.iter().filter_map(universal).collect::<Option<_>>()?;
    let function = body.enclosing_function();
    let written = function.and_then(|function| Written::of(function, id));
    let early_count = match function {
        Some(function) => early_bound(body, function).len(),
        None => {
            let last_type = arguments.iter().rposition(|argument| universal(argument).is_none());
            let at_least = arguments[..last_type.unwrap_or(0)].iter().filter_map(universal).count();
            // An early-bound lifetime without a name is one of an `impl`, and those come before all types.
            let is_unnamed = |&next: &Region| body.problem.label(next).is_none_or(|label| label == "'_");
            match lifetimes.get(at_least).filter(|next| last_type.is_some() && is_unnamed(next)) {
                Some(_) => at_least,
                None => early_count_by_dump(body, &lifetimes, at_least)?,
            }
        }
    };
    let mut captured = written.map(|written| captured_unnamed(body, written.function, written)).unwrap_or_default();
    captured.extend(lifetimes.get(early_count..)?);
    Some(OpaqueType { captured, written })
}

/// Early-bound lifetimes are the first universal regions, in order. One that comes twice is among them, and so are
/// all before it. Of a later one in that order, only the future of an `async fn` tells, since it captures all.
fn early_count_by_dump(body: &Lowered<'_>, lifetimes: &[Region], at_least: usize) -> Option<usize> {
    let at_most = lifetimes.iter().zip(1_usize..).take_while(|&(&lifetime, number)| lifetime == number).count();
    let repeated = lifetimes[..at_most].iter().rposition(|lifetime| lifetimes[at_most..].contains(lifetime));
    let count = repeated.map_or(0, |last| last + 1).max(at_least);
    let is_async = body.mir().statements().any(|(_, it)| it.closure().is_some_and(|(made, _)| made.is_async_function));
    (count >= at_most || is_async).then_some(count)
}

/// The universal region that the signature ties a region of the result to.
fn tied_to(body: &Lowered<'_>, equal: &Equalities<'_>, region: Region) -> Option<Region> {
    let by_signature = signature_edges(body).find(|&(_, tied)| tied == region).map(|(universal, _)| universal);
    by_signature.or_else(|| equal.universal(region))
}

/// Each universal region of the result's type, with the region that stands for it there.
pub(super) fn signature_edges<'b>(body: &'b Lowered<'_>) -> impl Iterator<Item = (Region, Region)> + 'b {
    let problem = &body.problem;
    problem.outlives().enumerate().filter_map(move |(index, edge)| {
        let origin = problem.origin(index.into());
        let is_of_the_result = origin.category == Some(Category::Signature)
            && origin.span.map(Place::from).as_ref() == body.result_place();
        let ties = problem.kind(edge.longer).is_universal() && !problem.kind(edge.shorter).is_universal();
        (is_of_the_result && ties).then_some((edge.longer, edge.shorter))
    })
}

/// The one opaque type of a dump that prints it by its bounds, whose arguments show only in the constraints.
/// Those of the result are told from the others by their spans.
pub(super) fn by_constraints<'f>(body: &'f Lowered<'_>) -> Option<OpaqueType<'f>> {
    let mut origins = (0..body.problem.outlives().len()).map(|index| body.problem.origin(index.into()));
    if origins.any(|origin| origin.category == Some(Category::Signature) && origin.span.is_none()) {
        return None;
    }
    let mut arguments: Vec<(Region, Region)> = signature_edges(body).collect();
    arguments.sort_by_key(|&(_, argument)| argument);
    let lifetimes: Vec<Region> = arguments.into_iter().map(|(universal, _)| universal).collect();
    let early_count = match body.function() {
        Some(function) => early_bound(body, function).len(),
        None => early_count_by_dump(body, &lifetimes, 0)?,
    };
    let written = body.function().and_then(|function| Written::all_within(function, None).pop());
    let mut captured = written.map(|written| captured_unnamed(body, written.function, written)).unwrap_or_default();
    captured.extend(lifetimes.get(early_count..)?);
    Some(OpaqueType { captured, written: None })
}
