//! What to call a region, in the programmer's words. No two lifetimes of a signature get the same ones.

use region_ir::{Category, Region, RegionKind};
use region_report::Place;
use rustc_hash::FxHashMap;

use super::places;
use crate::items::{self, Slot};
use crate::lower::Lowered;
use crate::mir::{Declaration, Local, Projection, StatementKind};

/// How many constraints away from a region we look for a variable that has it.
const NEARBY: usize = 3;

/// `first`, `second`, … for 0, 1, …
pub(crate) fn ordinal(index: usize) -> String {
    let words = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];
    words.get(index).map_or_else(|| format!("number {}", index + 1), |&word| word.to_owned())
}

/// `region` as a part of the type of `owner`.
fn in_type_of(owner: &str, declaration: &Declaration, region: Region) -> String {
    let outer = declaration.ty.outer_region();
    if outer == Some(region) || (declaration.regions.is_empty() && declaration.ty.is_reference()) {
        return format!("the lifetime of {owner}");
    }
    let inner: Vec<Region> = declaration.regions.iter().copied().filter(|&other| Some(other) != outer).collect();
    match inner.iter().position(|&other| other == region) {
        Some(index) if inner.len() > 1 => format!("the {} lifetime in the type of {owner}", ordinal(index)),
        _ => format!("the lifetime in the type of {owner}"),
    }
}

/// Its name in the source, if it has one.
pub(crate) fn label<'b>(body: &'b Lowered<'_>, region: Region) -> Option<&'b str> {
    body.problem.label(region).filter(|&label| label != "'_")
}

/// The best words for a region, as a noun phrase.
pub(crate) fn describe(body: &Lowered<'_>, region: Region) -> String {
    if body.problem.kind(region) == RegionKind::Variable {
        let is_a_member = body.problem.members().any(|(_, member)| member.region == region);
        let is_hidden = is_a_member && body.mir().owner(region).is_none();
        return if is_hidden {
            "the lifetime behind the `impl Trait`".to_owned()
        } else {
            describe_variable(body, region)
        };
    }
    name_universals(body).remove(&region).unwrap_or_default()
}

/// The words for each region that is no inference variable.
pub(crate) fn name_universals(body: &Lowered<'_>) -> FxHashMap<Region, String> {
    let mut names = FxHashMap::default();
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    for region in body.problem.universals().chain(body.problem.placeholders()) {
        let name = describe_universal(body, region);
        let count = counts.entry(name.clone()).or_default();
        names.insert(region, if *count == 0 { name } else { format!("{name} (the {} one)", ordinal(*count)) });
        *count += 1;
    }
    names
}

fn describe_universal(body: &Lowered<'_>, region: Region) -> String {
    let kind = body.problem.kind(region);
    match label(body, region) {
        Some(label) if kind == RegionKind::Placeholder => return format!("the higher-ranked `{label}`"),
        None if kind == RegionKind::Placeholder => return "a higher-ranked lifetime".to_owned(),
        Some(label) => return format!("`{label}`"),
        None => {}
    }
    if let Some((local, copy)) = in_signature(body, region).first().copied() {
        return describe_in(body, local, copy).unwrap_or_else(|| {
            // A parameter that is a pattern is called after a variable that it binds.
            describe_capture(body, region)
                .or_else(|| describe_nearby(body, copy))
                .unwrap_or_else(|| format!("a lifetime of the {} parameter", ordinal(local.0 as usize - 1)))
        });
    }
    if kind == RegionKind::External {
        return describe_capture(body, region).unwrap_or_else(|| "a lifetime from outside the closure".to_owned());
    }
    // rustc gives each body a universal region for its own duration, which all others outlive.
    let is_the_call = !body.problem.known().any(|known| known.longer == region);
    if is_the_call { "the call of this function" } else { "an elided lifetime" }.to_owned()
}

/// The parameters that have a universal region in their types, and then the result if it has. With each
/// comes the region that stands for it there.
pub(crate) fn in_signature(body: &Lowered<'_>, universal: Region) -> Vec<(Local, Region)> {
    let mut found = Vec::new();
    for (index, outlives) in body.problem.outlives().enumerate() {
        let origin = body.problem.origin(index.into());
        if outlives.longer == universal && origin.category == Some(Category::Signature) {
            let local = body.mir().owner(outlives.shorter).or_else(|| declared_at(body, &origin.span?.into()));
            found.extend(
                local
                    .filter(|local| local.0 as usize <= body.mir().parameter_count)
                    .map(|local| (local, outlives.shorter)),
            );
        }
    }
    found.sort_by_key(|&(local, region)| (local == Local::RESULT, local, region));
    found
}

/// The parameter or the result that is declared at `place`.
pub(crate) fn declared_at(body: &Lowered<'_>, place: &Place) -> Option<Local> {
    let mut signature = body.mir().locals.iter().take(body.mir().parameter_count + 1);
    signature.find(|(_, declaration)| declaration.place.as_ref() == Some(place)).map(|(&local, _)| local)
}

fn describe_in(body: &Lowered<'_>, local: Local, region: Region) -> Option<String> {
    let declaration = body.mir().locals.get(&local)?;
    if local == Local::RESULT {
        return Some("the lifetime in the return type".to_owned());
    }
    if local == Local::ENVIRONMENT && declaration.name.is_none() && declaration.ty.peeled().as_closure().is_some() {
        let is_the_call = declaration.ty.outer_region() == Some(region);
        return is_the_call.then(|| "the lifetime of one call of the closure".to_owned());
    }
    if places::is_loop_iterator(body, local) {
        return Some(in_type_of("the loop's iterator", declaration, region));
    }
    Some(in_type_of(&format!("`{}`", places::variable_name(body, declaration)?), declaration, region))
}

/// The regions that `region` must outlive by at most a few constraints, nearest first.
fn nearby(body: &Lowered<'_>, region: Region) -> Vec<Region> {
    let mut reached = vec![region];
    for _ in 0..NEARBY {
        let count_before = reached.len();
        for outlives in body.problem.outlives() {
            let is_next = reached[..count_before].contains(&outlives.longer) && !reached.contains(&outlives.shorter);
            if is_next && !body.problem.kind(outlives.shorter).is_universal() && reached.len() < 64 {
                reached.push(outlives.shorter);
            }
        }
    }
    reached
}

fn describe_nearby(body: &Lowered<'_>, region: Region) -> Option<String> {
    let described =
        |near: Region| describe_in(body, body.mir().owner(near).filter(|&local| local != Local::RESULT)?, near);
    nearby(body, region).into_iter().find_map(described)
}

/// The type of a closure hides its regions, but each use of a captured variable shows regions equal to them.
fn describe_capture(body: &Lowered<'_>, external: Region) -> Option<String> {
    let nearby = nearby(body, external);
    for (_, statement) in body.mir().statements() {
        let StatementKind::Assign(destination, value) = &statement.kind else { continue };
        for place in
            [Some(destination), value.source()].into_iter().flatten().filter(|place| place.local == Local::ENVIRONMENT)
        {
            for projection in &place.projections {
                let Projection::Field { ty, .. } = projection else { continue };
                if ty.regions().any(|region| nearby.contains(&region)) {
                    let name = places::variable_name(body, body.mir().root(place)?)?;
                    let is_outermost = ty.outer_region().is_some_and(|outer| nearby.contains(&outer));
                    let part = if is_outermost { "of" } else { "in the type of" };
                    return Some(format!("the lifetime {part} the captured `{name}`"));
                }
            }
        }
    }
    None
}

fn describe_variable(body: &Lowered<'_>, region: Region) -> String {
    if let Some(description) = body.mir().owner(region).and_then(|local| describe_in(body, local, region)) {
        return description;
    }
    let mut statements = body.mir().statements();
    let borrow = statements.find_map(|(_, statement)| {
        Some((statement, statement.borrow().filter(|borrow| borrow.region == Some(region))?))
    });
    if let Some(borrowed) = borrow.and_then(|(statement, borrow)| places::spelled(body, &borrow.place, statement)) {
        return format!("the borrow of `{borrowed}`");
    }
    match region_place(body, region) {
        Some(place) => format!("the lifetime of the value at {}:{}", place.line, place.column),
        None => "the lifetime of a temporary".to_owned(),
    }
}

/// Where a region is declared, or first shows.
pub(crate) fn region_place(body: &Lowered<'_>, region: Region) -> Option<Place> {
    let generics = body.enclosing_function().into_iter().flat_map(|function| function.all_generics());
    let declared = generics.flat_map(|generics| &generics.parameters);
    let mut declared = declared.filter(|_| body.problem.kind(region).is_universal());
    if let Some((_, place)) = declared.find(|(name, _)| Some(&name[..]) == label(body, region)) {
        return Some(place.clone());
    }
    let local = match body.problem.kind(region) {
        RegionKind::Static => return None,
        kind if kind.is_universal() => in_signature(body, region).first().map(|&(local, _)| local),
        _ => body.mir().owner(region),
    };
    let place = match local {
        Some(local) => body.mir().locals.get(&local)?.place.clone(),
        None => {
            let index =
                body.problem.outlives().position(|outlives| outlives.longer == region || outlives.shorter == region)?;
            body.problem.origin(index.into()).span.map(Place::from)
        }
    };
    place.filter(|place| body.sources().is_own(&place.file))
}

/// Where the signature has a lifetime.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    /// The index of a parameter, or `None` for the result.
    pub(crate) parameter: Option<usize>,
    /// For a lifetime within `Self`, this lies in the header of the `impl`.
    pub(crate) slot: Slot,
}

/// Where the source has the region that stands in the type of `local`, which is a parameter or the result.
pub(crate) fn site(body: &Lowered<'_>, local: Local, region: Region, universal: Region) -> Option<Site> {
    let (function, declaration) = (body.function()?, body.mir().locals.get(&local)?);
    let parameter = body.mir().parameter_index(local);
    let written: Vec<&Slot> = match parameter {
        Some(index) => function.slots_of(index),
        None if local == Local::RESULT => function.result_slots(),
        None => return None,
    };
    let position = declaration.ty.regions().position(|other| other == region);
    let by_position = position.and_then(|it| items::slot_at(body.items, function, &written, &declaration.ty, it));
    let slots = items::lifetime_slots(body.items, function, written);
    let outer = slots.first().copied().filter(|_| {
        declaration.ty.outer_region() == Some(region) && function.parameters.len() > parameter.unwrap_or(usize::MAX)
    });
    let name = label(body, universal);
    let by_name = slots.iter().copied().find(|slot| name.is_some() && slot.name() == name);
    let mut unnamed =
        slots.iter().copied().filter(|slot| function.has(slot) && (slot.is_elided() || slot.path().is_some()));
    // All the lifetimes that a result leaves out are the same one.
    let elided = unnamed.next().filter(|_| parameter.is_none() && universal != Region::STATIC);
    let fits = |slot: &&Slot| slot.name().is_none_or(|written| name.is_none_or(|name| name == written));
    let slot = by_position.or(outer).filter(fits).or(by_name).or(elided)?;
    Some(Site { parameter, slot: slot.clone() })
}
