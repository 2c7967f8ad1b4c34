//! What a path means where a dump has it.
//!
//! rustc prints an item of the crate by the path of its declaration, from the crate's root. But it leaves out the
//! modules before any name, a module's too, that no other item of any crate has.

use std::sync::{Arc, PoisonError};

use region_report::Place;

use super::outline::{Binding, Container, Definition, Function, Item, ScopeId};
use super::resolve::{Namespace, definition_behind, resolve_type};
use super::{Items, declares, modules};
use crate::mir::{Callee, Path, Ty};

/// The one item that `scope` itself declares under `name`. An import is none.
fn declared_in(items: &Items, scope: &ScopeId, name: &str, namespace: Namespace) -> Option<Item> {
    let outline = items.outline(&scope.file)?;
    let mut found = Vec::new();
    for (_, binding) in outline.scopes[scope.index].names.iter().filter(|(declared, _)| declared == name) {
        match binding {
            Binding::Item(item) if matches!(item, Item::Function(_)) == (namespace == Namespace::Values) => {
                found.push(item.clone())
            }
            Binding::ModuleFile(path) if namespace == Namespace::Types => {
                found.push(Item::Module(modules::declared(items, scope, name, path.as_deref())?))
            }
            _ => {}
        }
    }
    if found.len() == 1 { found.pop() } else { None }
}

/// The item with this path from the crate's root. A function's name leads to the items in its body.
fn at_path(items: &Items, path: &[&str], namespace: Namespace) -> Option<Item> {
    within(items, modules::root(items)?, path, namespace)
}

fn within(items: &Items, mut scope: ScopeId, path: &[&str], namespace: Namespace) -> Option<Item> {
    let (name, before) = path.split_last()?;
    for (index, step) in before.iter().enumerate() {
        match declared_in(items, &scope, step, Namespace::Types)
            .or_else(|| declared_in(items, &scope, step, Namespace::Values))?
        {
            Item::Module(module) => scope = module,
            Item::Function(function) if index + 1 == before.len() => {
                let mut inner = namesakes(items, name, namespace);
                inner.retain(|item| place_of(item).is_some_and(|place| function.place.contains(place)));
                return if inner.len() == 1 { inner.pop() } else { None };
            }
            _ => return None,
        }
    }
    declared_in(items, &scope, name, namespace)
}

fn place_of(item: &Item) -> Option<&Place> {
    match item {
        Item::Function(function) => Some(&function.name_place),
        Item::Type(definition) => Some(&definition.name_place),
        Item::Trait(container) => Some(&container.header),
        _ => None,
    }
}

/// The functions, or the types and traits, that are declared under `name` anywhere in the crate.
fn namesakes(items: &Items, name: &str, namespace: Namespace) -> Vec<Item> {
    let keywords: &[&str] =
        if namespace == Namespace::Values { &["fn"] } else { &["struct", "enum", "union", "trait"] };
    let mut found = Vec::new();
    for outline in items.outlines_where(|text| declares(text, keywords, name)) {
        for (declared, binding) in outline.scopes.iter().flat_map(|scope| &scope.names) {
            if let Binding::Item(item) = binding
                && declared == name
                && place_of(item).is_some()
                && matches!(item, Item::Function(_)) == (namespace == Namespace::Values)
            {
                found.push(item.clone());
            }
        }
    }
    found
}

/// The module with this name, if the crate has exactly one.
fn only_module(items: &Items, name: &str) -> Option<ScopeId> {
    let mut found = Vec::new();
    let declares_it =
        |file: &&String| items.sources.get(file).is_some_and(|it| declares(it.file.text(), &["mod"], name));
    for file in items.sources.crate_files().iter().filter(declares_it) {
        for index in 0..items.outline(file)?.scopes.len() {
            let scope = ScopeId { file: file.as_str().into(), index };
            if let Some(Item::Module(module)) = declared_in(items, &scope, name, Namespace::Types) {
                found.push(module);
            }
        }
    }
    if found.len() == 1 { found.pop() } else { None }
}

fn printed(items: &Items, path: &[&str], namespace: Namespace) -> Option<Item> {
    let by_path = at_path(items, path, namespace);
    let [name] = path else {
        let (first, rest) = path.split_first()?;
        if by_path.is_some() || ["std", "core", "alloc"].contains(first) {
            return by_path;
        }
        return within(items, only_module(items, first)?, rest, namespace);
    };
    let root = modules::root(items)?;
    // A name alone could also be that of an item which a macro has made in the crate's root.
    if by_path.is_some() || items.outline(&root.file)?.scopes[0].has_macro_calls {
        return by_path;
    }
    let mut found = namesakes(items, name, namespace);
    if found.len() == 1 { found.pop() } else { None }
}

/// The struct, enum or union of the crate that `ty` is.
pub(crate) fn definition_of(items: &Items, ty: &Ty) -> Option<Arc<Definition>> {
    match printed(items, &ty.as_path()?.words()?, Namespace::Types)? {
        Item::Type(definition) => Some(definition),
        _ => None,
    }
}

pub(crate) fn trait_of(items: &Items, path: &Path) -> Option<Arc<Container>> {
    match printed(items, &path.words()?, Namespace::Types)? {
        Item::Trait(container) => Some(container),
        _ => None,
    }
}

/// The declaration whose signature a call has to follow. For a method of a trait, that is the trait's.
pub(crate) fn function_of(items: &Items, callee: &Callee) -> Option<Arc<Function>> {
    if callee.id.as_ref().is_some_and(|id| !id.is_local()) {
        return None;
    }
    let id = callee.id.as_ref().map(|id| id.segments()).unwrap_or_default();
    let impl_position = id.len().checked_sub(2).filter(|&position| id[position].starts_with("{impl#"));
    let owner = match (callee.trait_path(), callee.self_type(), callee.path.words()) {
        (Some(_), ..) if id.len() > 1 => at_path(items, &id[..id.len() - 1], Namespace::Types),
        (Some(path), ..) => trait_of(items, path).map(Item::Trait),
        (None, Some(ty), _) => definition_of(items, ty).map(Item::Type),
        (None, None, Some(words)) => {
            let free = match impl_position {
                Some(_) => None,
                None if id.is_empty() => printed(items, &words, Namespace::Values),
                None => at_path(items, &id, Namespace::Values),
            };
            if let Some(Item::Function(function)) = free {
                return Some(function);
            }
            printed(items, &words[..words.len() - 1], Namespace::Types)
        }
        (None, None, None) => None,
    };
    if owner.is_none() && impl_position.is_none() && callee.trait_path().is_none() {
        return inner_function(items, callee);
    }
    // Where the type is not known, the module that has the `impl` and the type's name tell as much.
    let module = impl_position.and_then(|position| match &id[..position] {
        [] => modules::root(items),
        path => at_path(items, path, Namespace::Types)
            .and_then(|item| if let Item::Module(id) = item { Some(id) } else { None }),
    });
    let type_name = callee.path.0.iter().nth_back(1).and_then(|segment| segment.word());

    let mut found = items.functions_called(callee.name());
    found.retain(|function| {
        let Some(container) = &function.container else { return false };
        let head = container.self_type.as_ref().and_then(|ty| ty.head()).filter(|_| container.implemented.is_none());
        let own_type = head.and_then(|head| definition_behind(items, &container.scope, head));
        match (&owner, own_type) {
            (Some(Item::Trait(declared)), _) => Arc::ptr_eq(container, declared),
            (Some(Item::Type(definition)), Some(own_type)) => Arc::ptr_eq(definition, &own_type),
            _ => {
                module.as_ref() == Some(&container.scope)
                    && head.is_some_and(|head| head.last().map(String::as_str) == type_name)
            }
        }
    });
    if found.len() == 1 { found.pop() } else { None }
}

/// A function that is declared in the body of its caller, and is called by its bare name.
fn inner_function(items: &Items, callee: &Callee) -> Option<Arc<Function>> {
    let called_at = callee.place.as_ref()?;
    items.sources.text_at(called_at).filter(|text| text.split("::<").next() == Some(callee.name()))?;
    let (outline, outer) = (items.outline(&called_at.file)?, items.function_around(called_at)?);
    let is_it = |it: &&Arc<Function>| {
        let is_within = outer.body.as_ref().is_some_and(|body| body.contains(&it.place));
        it.name == callee.name() && it.container.is_none() && is_within
    };
    let mut found = outline.functions.iter().filter(is_it);
    found.next().filter(|_| found.next().is_none()).cloned()
}

/// Where the crate implements `Drop` for a type of its own.
pub(crate) fn has_destructor(items: &Items, definition: &Arc<Definition>) -> Option<Place> {
    let destructors = || items.destructors.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = destructors().get(&definition.name_place) {
        return known.clone();
    }
    let is_it = |container: &&Arc<Container>| {
        let (Some(implemented), Some(ty)) = (&container.implemented, &container.self_type) else { return false };
        let Some((path, head)) = implemented.head().zip(ty.head()) else { return false };
        path.last().is_some_and(|name| name == "Drop")
            && !matches!(resolve_type(items, &container.scope, path), Some(Item::Trait(_)))
            && definition_behind(items, &container.scope, head).is_some_and(|own| Arc::ptr_eq(&own, definition))
    };
    let outlines = items.outlines_where(|text| text.contains("Drop") && text.contains(&definition.name));
    let found = outlines.iter().flat_map(|outline| &outline.containers).find(is_it).map(|it| it.header.clone());
    destructors().insert(definition.name_place.clone(), found.clone());
    found
}
