//! The variance of a named type in each of its parameters: from the crate's source, or from a table for `std`.

use std::sync::Arc;

use region_ir::Variance;
use region_report::Place;
use rustc_hash::FxHashMap;

use super::outline::{Definition, Field, Item, ScopeId};
use super::shape::Shape;
use super::written::Generics;
use super::{Items, definition_of, resolve_type};
use crate::mir::Ty;

/// The types of the standard library, by their paths within it. `+` is covariant and `=` invariant, for each
/// parameter in order. A test holds each line against rustc.
const STANDARD: &str = include_str!("variances.txt");

/// What is known of one parameter of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Parameter {
    /// No field has been seen to use it.
    Unused,
    Known(Variance),
    Unknown,
}

impl Parameter {
    fn with_use(self, position: Option<Variance>) -> Parameter {
        match (self, position) {
            (Parameter::Known(Variance::Invariant), _) | (_, Some(Variance::Invariant)) => {
                Parameter::Known(Variance::Invariant)
            }
            (Parameter::Unknown, _) | (_, None) => Parameter::Unknown,
            (Parameter::Known(earlier), Some(variance)) if earlier != variance => Parameter::Known(Variance::Invariant),
            (_, Some(variance)) => Parameter::Known(variance),
        }
    }
}

/// The variance of something that is `inner` within a type that is `outer`, where either may not be known.
/// Nothing around an invariant type, or within one, can change that.
pub(crate) fn compose(outer: Option<Variance>, inner: Option<Variance>) -> Option<Variance> {
    let is_invariant = outer == Some(Variance::Invariant) || inner == Some(Variance::Invariant);
    if is_invariant { Some(Variance::Invariant) } else { Some(outer?.compose(inner?)) }
}

fn standard(path: &[impl AsRef<str>]) -> Vec<Parameter> {
    let Some((root, within)) = path.split_first() else { return Vec::new() };
    let within = within.iter().map(AsRef::as_ref).collect::<Vec<_>>().join("::");
    let line = STANDARD.lines().find_map(|line| line.strip_prefix(&within)?.strip_prefix(' '));
    let signs = line.filter(|_| ["std", "core", "alloc"].contains(&root.as_ref())).unwrap_or_default();
    let signs = signs.chars().take_while(|&sign| sign != ' ');
    signs.map(|sign| Parameter::Known(if sign == '+' { Variance::Covariant } else { Variance::Invariant })).collect()
}

/// rustc prints a name alone if no other item has it, or if it is the prelude's.
fn with_its_modules(words: Vec<&str>) -> Vec<&str> {
    let paths = STANDARD.lines().filter_map(|line| line.split(' ').next());
    match Vec::from_iter(paths.filter(|path| words == [path.rsplit("::").next().unwrap_or(path)]))[..] {
        [path] => ["std"].into_iter().chain(path.split("::")).collect(),
        _ => words,
    }
}

pub(crate) struct TypeVariances<'i> {
    items: &'i Items,
    /// The parameters of the crate's types, by the places of their declarations.
    settled: FxHashMap<Place, Vec<Parameter>>,
}

impl<'i> TypeVariances<'i> {
    pub(crate) fn new(items: &'i Items) -> Self {
        TypeVariances { items, settled: FxHashMap::default() }
    }

    /// The variance of a named type in the generic argument at `index`.
    pub(crate) fn of(&mut self, ty: &Ty, index: usize) -> Option<Variance> {
        let parameters = match definition_of(self.items, ty) {
            Some(definition) => self.of_definition(&definition),
            None => standard(&with_its_modules(ty.as_path()?.words()?)),
        };
        if let Parameter::Known(variance) = parameters.get(index)? { Some(*variance) } else { None }
    }

    /// The field that by itself makes a type invariant in the generic parameter at `index`.
    pub(crate) fn invariant_field<'d>(&mut self, definition: &'d Arc<Definition>, index: usize) -> Option<&'d Field> {
        definition.fields.iter().find(|field| {
            let parameters = self.uses(&definition.scope, &definition.generics, [&field.shape]);
            parameters.get(index) == Some(&Parameter::Known(Variance::Invariant))
        })
    }

    fn of_definition(&mut self, definition: &Definition) -> Vec<Parameter> {
        if definition.has_conditional_fields {
            return Vec::new();
        }
        let shapes: Vec<&Shape> = definition.fields.iter().map(|field| &field.shape).collect();
        self.settle(&definition.name_place, &definition.scope, &definition.generics, &shapes)
    }

    /// A type can contain itself. So its parameters start unused, and its fields are read until they change none.
    fn settle(&mut self, key: &Place, scope: &ScopeId, generics: &Generics, shapes: &[&Shape]) -> Vec<Parameter> {
        if let Some(parameters) = self.settled.get(key) {
            return parameters.clone();
        }
        let settled_before = self.settled.clone();
        let mut parameters = vec![Parameter::Unused; generics.parameters.len()];
        // Each parameter can change at most three times.
        for _ in 0..=3 * parameters.len() {
            // What was learnt of other types in the last round may rest on this one.
            self.settled.clone_from(&settled_before);
            self.settled.insert(key.clone(), parameters.clone());
            let found = self.uses(scope, generics, shapes.iter().copied());
            if found == parameters {
                break;
            }
            parameters = found;
        }
        parameters
    }

    fn uses<'s>(
        &mut self,
        scope: &ScopeId,
        generics: &Generics,
        shapes: impl IntoIterator<Item = &'s Shape>,
    ) -> Vec<Parameter> {
        let mut parameters = vec![Parameter::Unused; generics.parameters.len()];
        let index_of = |name: &str| generics.parameters.iter().position(|(declared, _)| declared == name);
        let mut pending = Vec::from_iter(shapes.into_iter().map(|shape| (shape, Some(Variance::Covariant))));
        while let Some((shape, position)) = pending.pop() {
            match shape {
                Shape::Lifetime(name) => {
                    if let Some(index) = index_of(name) {
                        parameters[index] = parameters[index].with_use(position);
                    }
                }
                Shape::Fixed(variance, parts) => {
                    pending.extend(parts.iter().map(|part| (part, compose(position, Some(*variance)))))
                }
                Shape::Named { path, arguments } if index_of(&path[0]).is_none() && path[0] != "Self" => {
                    let of_type = if arguments.is_empty() { Vec::new() } else { self.of_path(scope, path) };
                    for (index, argument) in arguments.iter().enumerate() {
                        match of_type.get(index) {
                            Some(Parameter::Unused) => {}
                            Some(&Parameter::Known(variance)) => {
                                pending.push((argument, compose(position, Some(variance))))
                            }
                            _ => pending.push((argument, compose(position, None))),
                        }
                    }
                }
                Shape::Named { path, .. } if path.len() == 1 && path[0] != "Self" => {
                    let index = index_of(&path[0]).unwrap_or_default();
                    parameters[index] = parameters[index].with_use(position);
                }
                Shape::Named { path, .. } if path.len() == 1 && position == Some(Variance::Covariant) => {}
                // `T::Item` can hide any parameter in the trait's arguments, and a macro anything at all.
                Shape::Named { .. } | Shape::Unknown => {
                    parameters.iter_mut().for_each(|parameter| *parameter = parameter.with_use(None))
                }
            }
        }
        parameters
    }

    fn of_path(&mut self, scope: &ScopeId, path: &[String]) -> Vec<Parameter> {
        match resolve_type(self.items, scope, path) {
            Some(Item::Type(definition)) => self.of_definition(&definition),
            Some(Item::Alias(alias)) => self.settle(&alias.ty.place, &alias.scope, &alias.generics, &[&alias.shape]),
            Some(Item::Foreign(path)) => standard(&path),
            _ => Vec::new(),
        }
    }
}
