//! Something must work for every lifetime, and has one that is fixed: a closure whose parameter has no written type,
//! or a function whose type parameter stands for a reference.

use region_infer::RegionError;
use region_report::Place;

use crate::causes::{Case, Exit, Hop, HopKind, Words};
use crate::items;
use crate::mir::{Argument, Callee, Ty};

#[derive(Clone, Debug)]
pub(crate) enum NotGeneral {
    /// A closure's parameter that has no written type.
    Parameter(Place),
    /// A closure's head, whose result cannot borrow from one call.
    Result(Place),
    /// A function's type parameter, with the function's name.
    TypeParameter(String, Place),
    /// The bound that asks for every lifetime.
    Bound(Place),
}

pub(super) fn find(case: &Case<'_>) -> Option<NotGeneral> {
    let is_placeholder = matches!(case.error, Some(RegionError::Placeholder { .. }));
    if !is_placeholder {
        return case.hops.iter().find_map(|hop| called_closure(case, hop)).or_else(|| closure_result(case));
    }
    let of_hop = |hop: &Hop<'_>| untyped_parameter(hop.body, hop.statement()?.closure().and(hop.place.as_ref())?);
    let closure = case.hops.iter().find_map(of_hop).or_else(|| held_closure(case));
    let bound =
        case.hops.iter().find_map(|hop| if let HopKind::Bound(bound) = &hop.kind { bound.clone() } else { None });
    // A bound such as `Send` can also lead to one that is higher-ranked, without being so itself.
    let bound = bound.filter(|bound| case.text(bound).is_some_and(|text| text.contains("for<") || text.contains('(')));
    closure.or_else(|| case.hops.iter().find_map(generic_function)).or(bound.map(NotGeneral::Bound))
}

fn untyped_parameter(body: &crate::lower::Lowered<'_>, closure: &Place) -> Option<NotGeneral> {
    let [only] = &body.code().closure_at(closure)?.untyped[..] else { return None };
    Some(NotGeneral::Parameter(only.clone()))
}

/// An argument that flows into the type of the closure that is called: the parameter is not higher-ranked.
fn called_closure(case: &Case<'_>, hop: &Hop<'_>) -> Option<NotGeneral> {
    let passage = hop
        .passage()
        .filter(|passage| passage.exit == Exit::Tied(0) && passage.entry.is_some_and(|(index, _)| index == 1))?;
    passage.call.callee.as_ref().filter(|callee| callee.is_of_standard_trait(&["Fn", "FnMut", "FnOnce"]))?;
    let mir = hop.body.mir();
    let signature = mir.type_of_operand(&passage.call.arguments[0])?.peeled().as_closure()?.own_types();
    let is_in_a_parameter = |ty: &&Ty| matches!(ty, Ty::Function(signature, _) if signature.parameters.iter().flat_map(Ty::regions).any(|it| hop.steps.iter().any(|step| step.shorter == it)));
    signature.iter().find(|ty| is_in_a_parameter(ty))?;
    held_closure(case)
}

/// The closure in a variable that the chain passes.
fn held_closure(case: &Case<'_>) -> Option<NotGeneral> {
    let mir = case.body.mir();
    let mut locals = case.chain.steps.iter().filter_map(|step| mir.owner(step.shorter)).chain(case.holders());
    let (_, made) = locals.find_map(|local| mir.only_definition(local).filter(|(_, it)| it.closure().is_some()))?;
    untyped_parameter(case.body, made.place.as_ref()?)
}

/// A closure's own parameter would have to outlive a lifetime of its result that is fixed outside.
fn closure_result(case: &Case<'_>) -> Option<NotGeneral> {
    let (problem, (local, _)) = (&case.body.problem, case.end_local()?);
    let is_fixed_outside = problem.kind(case.end()?) == region_ir::RegionKind::External;
    let given = case.body.mir().owner(case.chain.steps.first()?.shorter)?;
    let is_of_one_call =
        problem.kind(case.chain.from) == region_ir::RegionKind::Local && given != crate::mir::Local::ENVIRONMENT;
    let closure = case.body.code().closure_at(case.body.result_place()?)?;
    (local == crate::mir::Local::RESULT && is_fixed_outside && is_of_one_call)
        .then(|| NotGeneral::Result(closure.head.clone()))
}

fn generic_function(hop: &Hop<'_>) -> Option<NotGeneral> {
    let callee =
        hop.statement()?.operands().iter().find_map(|operand| Callee::of(hop.body.mir().type_of_operand(operand)?))?;
    let function = items::function_of(hop.body.items, &callee)?;
    let declared = function.generics.parameters.iter().filter(|(name, _)| !name.starts_with('\''));
    let given = callee.path.arguments().iter().filter(|argument| !matches!(argument, Argument::Lifetime(_)));
    let has_a_region = |argument: &Argument| matches!(argument, Argument::Type(ty) if ty.regions().next().is_some());
    let ((_, place), _) = declared.zip(given).find(|(_, argument)| has_a_region(argument))?;
    Some(NotGeneral::TypeParameter(function.name.clone(), place.clone()))
}

impl NotGeneral {
    pub(crate) fn words(&self) -> Words {
        match self {
            NotGeneral::Parameter(place) => {
                Words::at(place, "this has no written type, and gets one lifetime for all calls")
            }
            NotGeneral::Result(head) => Words::at(head, "the result of this closure has one type for all its calls")
                .noting("so the result cannot borrow what any one call is given"),
            NotGeneral::TypeParameter(name, place) => {
                Words::at(place, format!("each use of `{name}` makes this one type, with one lifetime"))
                    .for_this_error_alone()
            }
            NotGeneral::Bound(place) => {
                Words::at(place, "this bound has to hold for every lifetime").for_this_error_alone()
            }
        }
    }
}
