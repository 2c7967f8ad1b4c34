//! A `'static` that a declaration asks for: in a parameter, a result, a bound, an `impl` or a field. It may be written,
//! or hidden in an alias, or be the default of a `dyn`.

use std::sync::Arc;

use region_ir::Region;
use region_report::Place;

use crate::causes::{Case, Exit, Hop, HopKind, Words};
use crate::items::{self, Alias, Container, Definition, Function, Item, Items, ScopeId, Slot, SlotKind};
use crate::mir::Local;

/// How many aliases of aliases are followed.
const DEEPEST_ALIAS: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct StaticDemand {
    pub(crate) declarer: Declarer,
    /// The `'static` or the `dyn`.
    pub(crate) slot: Slot,
    /// If that stands in an alias: the alias, and where the declaration uses it.
    pub(crate) alias: Option<(Arc<Alias>, Place)>,
    /// For the result of a trait's method, the result that the trait declares.
    in_trait: Option<Place>,
}

#[derive(Clone, Debug)]
pub(crate) enum Declarer {
    Parameter(Arc<Function>, usize),
    Result(Arc<Function>),
    Field(Arc<Definition>),
    Bound,
    /// The header of an `impl` of a trait, or of the trait itself.
    Header(Arc<Container>),
}

fn within<'s>(
    items: &Items,
    scope: &ScopeId,
    slots: impl IntoIterator<Item = &'s Slot>,
    declarer: Declarer,
) -> Option<StaticDemand> {
    let (slot, alias) = search(items, scope, &Vec::from_iter(slots), 0)?;
    let mut in_trait = None;
    if let Declarer::Result(function) = &declarer
        && function.implements_a_trait()
    {
        let declared = items.with_twins(function).into_iter().find(|twin| twin.self_type().is_none());
        let same = |twin: Arc<Function>| {
            Some(twin.result.as_ref()?.slots.iter().find(|other| other.kind == slot.kind)?.place.clone())
        };
        in_trait = declared.and_then(same);
    }
    Some(StaticDemand { declarer, slot, alias, in_trait })
}

type Found = (Slot, Option<(Arc<Alias>, Place)>);

/// `None` also if there are several, since the chain does not tell which it is.
fn search(items: &Items, scope: &ScopeId, slots: &[&Slot], depth: usize) -> Option<Found> {
    let mut found = Vec::new();
    for slot in slots {
        if matches!(slot.kind, SlotKind::Static | SlotKind::BareDyn) {
            found.push(((*slot).clone(), None));
        } else if let Some(Item::Alias(alias)) =
            slot.path().filter(|_| depth < DEEPEST_ALIAS).and_then(|path| items::resolve_type(items, scope, path))
            && let Some((inner, deeper)) = search(items, &alias.scope, &Vec::from_iter(&alias.ty.slots), depth + 1)
        {
            found.push((inner, Some((deeper.map_or(alias, |(innermost, _)| innermost), slot.place.clone()))));
        }
    }
    if found.len() == 1 { found.pop() } else { None }
}

pub(super) fn find(case: &Case<'_>) -> Option<StaticDemand> {
    if case.end() != Some(Region::STATIC) {
        return None;
    }
    let items = case.body.items;
    if let (Some((local, _)), Some(function)) = (case.end_local(), case.body.function()) {
        return match case.body.mir().parameter_index(local) {
            Some(index) => {
                within(items, &function.scope, function.slots_of(index), Declarer::Parameter(function.clone(), index))
            }
            None if local == Local::RESULT => {
                within(items, &function.scope, &function.result.as_ref()?.slots, Declarer::Result(function.clone()))
            }
            None => None,
        };
    }
    // The demand is made by the statement at which the chain gets to `'static`.
    let last = case.hops.iter().rfind(|hop| !matches!(hop.kind, HopKind::InClosure))?;
    let is_there = |hop: &&Hop<'_>| hop.point == last.point && std::ptr::eq(hop.body, last.body);
    case.hops.iter().rev().filter(is_there).find_map(of_hop)
}

fn of_hop(hop: &Hop<'_>) -> Option<StaticDemand> {
    let items = hop.body.items;
    match &hop.kind {
        HopKind::Field(definition, field) => {
            within(items, &definition.scope, &field.ty.slots, Declarer::Field(definition.clone()))
        }
        HopKind::Bound(Some(place)) => of_bound(items, place),
        HopKind::Call(passage) => {
            let function = passage.function.as_ref()?;
            let of_signature = match passage.entry {
                Some((index, _)) => {
                    let outer = function.parameters.get(index)?.ty.outer_slot();
                    let mut slots = function.slots_of(index);
                    slots.retain(|&slot| outer.is_none() || (Some(slot) == outer) == hop.enters_as_reference());
                    within(items, &function.scope, slots, Declarer::Parameter(function.clone(), index))
                }
                None if passage.exit == Exit::Static => {
                    within(items, &function.scope, &function.result.as_ref()?.slots, Declarer::Result(function.clone()))
                }
                None => None,
            };
            of_signature.or_else(|| of_trait(items, &items.trait_behind(function.container.as_ref()?)?))
        }
        _ => None,
    }
}

fn of_bound(items: &Items, place: &Place) -> Option<StaticDemand> {
    let function = items.function_around(place);
    let containers = items.outline(&place.file)?.containers.clone();
    let of_function = function.iter().map(|function| (&function.scope, &function.generics));
    let mut slots = Vec::new();
    for (scope, generics) in
        of_function.chain(containers.iter().map(|container| (&container.scope, &container.generics)))
    {
        let bounds = generics.bounds.iter().filter(|bound| bound.place.nests_with(place));
        slots.extend(bounds.flat_map(|bound| &bound.slots).map(|slot| (scope, slot)));
    }
    if let Some(function) = &function {
        let of_parameters = function.parameters.iter().flat_map(|parameter| &parameter.ty.slots);
        slots.extend(of_parameters.filter(|slot| place.contains(&slot.place)).map(|slot| (&function.scope, slot)));
    }
    let scope = slots.first()?.0;
    within(items, scope, slots.iter().map(|&(_, slot)| slot), Declarer::Bound).or_else(|| {
        let Item::Trait(declared) = items::resolve_type(items, scope, slots.iter().find_map(|(_, slot)| slot.path())?)?
        else {
            return None;
        };
        of_trait(items, &declared)
    })
}

/// The trait's own `'static`, or else that of its only `impl`. Of several, the chain does not tell which applies.
fn of_trait(items: &Items, declared: &Arc<Container>) -> Option<StaticDemand> {
    let of = |container: &Arc<Container>| {
        let bounds = container.generics.bounds.iter().flat_map(|bound| &bound.slots);
        let written = container.header_slots().chain(bounds).filter(|slot| slot.kind == SlotKind::Static);
        within(items, &container.scope, written, Declarer::Header(container.clone()))
    };
    of(declared).or_else(|| match &items.impls_of(declared, "impl")[..] {
        [only] => of(only),
        _ => None,
    })
}

impl StaticDemand {
    pub(crate) fn words(&self) -> Words {
        let demand = match &self.declarer {
            Declarer::Parameter(function, index) => {
                format!("`{}` takes `{}` only with `'static`", function.name, function.parameters[*index].name)
            }
            Declarer::Result(function) => format!("the result of `{}` has `'static`", function.name),
            Declarer::Field(definition) => format!("this field of `{}` takes only `'static`", definition.name),
            Declarer::Bound => "this bound requires it to outlive `'static`".to_owned(),
            Declarer::Header(container) if container.self_type.is_some() => {
                "this `impl` applies only with `'static`".to_owned()
            }
            Declarer::Header(_) => "this trait asks for `'static`".to_owned(),
        };
        let is_dyn = self.slot.kind == SlotKind::BareDyn;
        let of_dyn = "this means `dyn Trait + 'static`";
        match &self.alias {
            Some((alias, used)) => {
                let text = if is_dyn { of_dyn.to_owned() } else { format!("the alias `{}` hides it", alias.name) };
                Words::at(&self.slot.place, text).after(used, demand)
            }
            None => {
                let words = Words::at(&self.slot.place, if is_dyn { of_dyn.to_owned() } else { demand });
                self.in_trait.iter().fold(words, |words, declared| words.after(declared, "the trait has it too"))
            }
        }
    }
}
