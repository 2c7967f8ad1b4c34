//! The declarations of a crate, by the paths that mean them. A file is parsed on first need.
//!
//! What cannot be told is `None`: an item that a macro makes, or one of two that a `#[cfg]` chooses between.

pub(crate) mod code;
mod conditions;
mod elision;
mod line_up;
mod modules;
mod outline;
mod parse;
mod printed;
mod resolve;
mod shape;
pub(crate) mod variance;
mod written;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use region_report::Place;
use rustc_hash::FxHashMap;

pub(crate) use conditions::Conditions;
pub(crate) use elision::{elision, lifetime_slots};
pub(crate) use line_up::slot_at;
pub(crate) use outline::{Alias, Container, Definition, Field, Function, Item, Outline, ScopeId};
pub(crate) use parse::outline;
pub(crate) use printed::{definition_of, function_of, has_destructor};
pub(crate) use resolve::resolve_type;
pub(crate) use written::{Generics, Slot, SlotKind};

use crate::toolchain::Sources;

#[derive(Debug, Default)]
pub(crate) struct Items {
    pub(crate) sources: Arc<Sources>,
    /// `None` if we did not see rustc's command line.
    pub(crate) edition: Option<u32>,
    conditions: Conditions,
    outlines: Mutex<FxHashMap<String, Arc<Outline>>>,
    may_have_unions: OnceLock<bool>,
    /// Whether the type that is declared at a place has a destructor.
    destructors: Mutex<FxHashMap<Place, Option<Place>>>,
}

impl Items {
    pub(crate) fn new(sources: Arc<Sources>, edition: Option<u32>, conditions: Conditions) -> Self {
        Items { sources, edition, conditions, ..Items::default() }
    }

    pub(crate) fn outline(&self, file: &str) -> Option<Arc<Outline>> {
        let mut outlines = self.outlines.lock().unwrap_or_else(PoisonError::into_inner);
        if !outlines.contains_key(file) {
            let outline = parse::outline(&self.sources.get(file)?.file, &self.conditions);
            outlines.insert(file.to_owned(), Arc::new(outline));
        }
        outlines.get(file).cloned()
    }

    /// The outlines of the files whose text passes `test`. The others are not parsed.
    pub(crate) fn outlines_where(&self, test: impl Fn(&str) -> bool) -> Vec<Arc<Outline>> {
        let is_wanted = |name: &&String| self.sources.get(name).is_some_and(|source| test(source.file.text()));
        self.sources.crate_files().iter().filter(is_wanted).filter_map(|name| self.outline(name)).collect()
    }

    /// Whether any file of the crate can declare a union. Few do, and that spares parsing the others.
    pub(crate) fn may_have_unions(&self) -> bool {
        let is_declaration =
            |rest: &str| rest.split(['{', '<']).next().is_some_and(|name| name.split_whitespace().count() == 1);
        let declares_one = |text: &str| text.split("union ").skip(1).any(is_declaration);
        *self.may_have_unions.get_or_init(|| !self.outlines_where(declares_one).is_empty())
    }

    /// The innermost function that is written around `place`.
    pub(crate) fn function_around(&self, place: &Place) -> Option<Arc<Function>> {
        self.outline(&place.file)?.functions.iter().rfind(|function| function.place.contains(place)).cloned()
    }

    /// Every function of this name, wherever it is. The caller has to tell which it means.
    pub(crate) fn functions_called(&self, name: &str) -> Vec<Arc<Function>> {
        let outlines = self.outlines_where(|text| declares(text, &["fn"], name));
        outlines
            .iter()
            .flat_map(|outline| &outline.functions)
            .filter(|function| function.name == name)
            .cloned()
            .collect()
    }

    /// The `impl`s of a trait of the crate, in the files that mention `word`.
    pub(crate) fn impls_of(&self, declared: &Arc<Container>, word: &str) -> Vec<Arc<Container>> {
        let outlines = self.outlines_where(|text| text.contains(word));
        let containers = outlines.iter().flat_map(|outline| &outline.containers);
        containers
            .filter(|it| self.trait_behind(it).is_some_and(|other| Arc::ptr_eq(&other, declared)))
            .cloned()
            .collect()
    }

    /// The trait of the crate that `container` is or implements.
    pub(crate) fn trait_behind(&self, container: &Arc<Container>) -> Option<Arc<Container>> {
        if container.self_type.is_none() {
            return Some(container.clone());
        }
        match resolve_type(self, &container.scope, container.implemented.as_ref()?.head()?)? {
            Item::Trait(declared) => Some(declared),
            _ => None,
        }
    }

    /// The declaration of a trait's method and all its implementations, or else the function alone.
    pub(crate) fn with_twins(&self, function: &Arc<Function>) -> Vec<Arc<Function>> {
        let trait_of = |function: &Function| self.trait_behind(function.container.as_ref()?);
        let Some(declared) = trait_of(function) else { return vec![function.clone()] };
        let mut twins = self.functions_called(&function.name);
        twins.retain(|twin| trait_of(twin).is_some_and(|other| Arc::ptr_eq(&other, &declared)));
        twins
    }
}

/// Whether `text` has `name` as the word after one of the `keywords`.
fn declares(text: &str, keywords: &[&str], name: &str) -> bool {
    text.match_indices(name).any(|(start, _)| {
        let goes_on = text[start + name.len()..].starts_with(|next: char| next.is_alphanumeric() || next == '_');
        !goes_on && keywords.iter().any(|keyword| text[..start].trim_end().ends_with(keyword))
    })
}

#[cfg(test)]
mod tests;
