//! What a path means where the source has it: through modules, `use`, renames, globs and aliases.

use std::sync::Arc;

use super::outline::{Binding, Definition, Item, ScopeId};
use super::{Items, modules};

/// How many imports one question may follow. They can lead in a circle.
const MOST_STEPS: usize = 400;

/// The types of the prelude that have generic parameters.
const PRELUDE: [[&str; 3]; 4] =
    [["std", "option", "Option"], ["std", "result", "Result"], ["std", "boxed", "Box"], ["std", "vec", "Vec"]];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Namespace {
    Types,
    Values,
}

pub(super) enum Lookup {
    Found(Item),
    Absent,
    Unknown,
}

pub(super) struct Resolver<'i> {
    items: &'i Items,
    steps_left: usize,
    /// The names that are being looked up.
    open: Vec<(ScopeId, String)>,
}

/// The type, trait or module that `path` means in `scope`. The caller knows which names are type parameters.
pub(crate) fn resolve_type(items: &Items, scope: &ScopeId, path: &[String]) -> Option<Item> {
    Resolver::new(items).path(scope, path, Namespace::Types)
}

/// The struct, enum or union of the crate that `path` means, behind any aliases.
pub(crate) fn definition_behind(items: &Items, scope: &ScopeId, path: &[String]) -> Option<Arc<Definition>> {
    let mut item = resolve_type(items, scope, path)?;
    for _ in 0..MOST_STEPS {
        match item {
            Item::Type(definition) => return Some(definition),
            Item::Alias(alias) if alias.ty.reference.is_none() => {
                item = resolve_type(items, &alias.scope, alias.ty.head()?)?
            }
            _ => break,
        }
    }
    None
}

impl<'i> Resolver<'i> {
    pub(super) fn new(items: &'i Items) -> Self {
        Resolver { items, steps_left: MOST_STEPS, open: Vec::new() }
    }

    fn path(&mut self, scope: &ScopeId, path: &[String], namespace: Namespace) -> Option<Item> {
        let (first, rest) = path.split_first()?;
        let namespace_of = |rest: &[String]| if rest.is_empty() { namespace } else { Namespace::Types };
        let mut item = match first.as_str() {
            "crate" => Item::Module(modules::root(self.items)?),
            "self" => Item::Module(modules::around(self.items, scope)?),
            "super" => Item::Module(modules::parent(self.items, scope)?),
            "" if self.items.edition == Some(2015) => return self.path(&modules::root(self.items)?, rest, namespace),
            "" => return Some(Item::Foreign(rest.to_vec())),
            "Self" => return None,
            name => self.lexical(scope, name, namespace_of(rest), rest.is_empty())?,
        };
        for (index, name) in rest.iter().enumerate() {
            item = match item {
                Item::Module(module) if name == "super" => Item::Module(modules::parent(self.items, &module)?),
                Item::Module(module) => match self.member(&module, name, namespace_of(&rest[index + 1..])) {
                    Lookup::Found(member) => member,
                    _ => return None,
                },
                Item::Foreign(path) => Item::Foreign([path, vec![name.clone()]].concat()),
                _ => return None,
            };
        }
        Some(item)
    }

    /// The first name of a path: in the blocks around it, in its module, and else in the preludes.
    fn lexical(&mut self, scope: &ScopeId, name: &str, namespace: Namespace, is_alone: bool) -> Option<Item> {
        let outline = self.items.outline(&scope.file)?;
        let mut index = scope.index;
        loop {
            match self.member(&ScopeId { index, ..scope.clone() }, name, namespace) {
                Lookup::Found(item) => return Some(item),
                Lookup::Unknown if !["std", "core", "alloc"].contains(&name) => return None,
                _ if outline.scopes[index].module_name.is_some() => break,
                _ => index = outline.scopes[index].parent?,
            }
        }
        if !is_alone {
            return Some(Item::Foreign(vec![name.to_owned()]));
        }
        Some(Item::Foreign(PRELUDE.iter().find(|path| path[2] == name)?.map(str::to_owned).to_vec()))
    }

    /// What `name` means in `scope` itself.
    pub(super) fn member(&mut self, scope: &ScopeId, name: &str, namespace: Namespace) -> Lookup {
        let key = (scope.clone(), name.to_owned());
        if self.open.contains(&key) {
            return Lookup::Absent;
        }
        let Some(steps_left) = self.steps_left.checked_sub(1) else { return Lookup::Unknown };
        self.steps_left = steps_left;
        self.open.push(key);
        let lookup = self.declared_or_imported(scope, name, namespace).unwrap_or(Lookup::Unknown);
        self.open.pop();
        lookup
    }

    fn declared_or_imported(&mut self, id: &ScopeId, name: &str, namespace: Namespace) -> Option<Lookup> {
        let outline = self.items.outline(&id.file)?;
        let scope = &outline.scopes[id.index];
        // In the edition of 2015, a `use` starts at the crate's root.
        let from_root = if self.items.edition == Some(2015) { modules::root(self.items) } else { None };
        let start = |path: &[String]| match &from_root {
            Some(root) if !path.first().is_some_and(|first| first == "self" || first == "super") => root.clone(),
            _ => id.clone(),
        };
        let mut found = Vec::new();
        for (_, binding) in scope.names.iter().filter(|(declared, _)| declared == name) {
            match binding {
                Binding::Item(item) if matches!(item, Item::Function(_)) == (namespace == Namespace::Values) => {
                    found.push(item.clone())
                }
                Binding::ModuleFile(path) if namespace == Namespace::Types => {
                    found.push(Item::Module(modules::declared(self.items, id, name, path.as_deref())?))
                }
                Binding::Import(path) => found.push(self.path(&start(path), path, namespace)?),
                _ => {}
            }
        }
        if found.is_empty() {
            // An item that a macro makes would go before any that a glob brings.
            if scope.has_macro_calls {
                return None;
            }
            let mut may_be_elsewhere = false;
            for glob in &scope.globs {
                match self.path(&start(glob), glob, Namespace::Types) {
                    Some(Item::Module(module)) => match self.member(&module, name, namespace) {
                        Lookup::Found(item) => found.push(item),
                        Lookup::Absent => {}
                        Lookup::Unknown => may_be_elsewhere = true,
                    },
                    // The variants of an enum are neither types nor functions of the kind that we know.
                    Some(Item::Type(_) | Item::Alias(_)) => {}
                    _ => may_be_elsewhere = true,
                }
            }
            found.dedup_by(|first, second| is_same(first, second));
            if found.is_empty() {
                return (!may_be_elsewhere).then_some(Lookup::Absent);
            }
        }
        if found.len() == 1 { found.pop().map(Lookup::Found) } else { None }
    }
}

fn is_same(first: &Item, second: &Item) -> bool {
    match (first, second) {
        (Item::Module(first), Item::Module(second)) => first == second,
        (Item::Function(first), Item::Function(second)) => Arc::ptr_eq(first, second),
        (Item::Type(first), Item::Type(second)) => Arc::ptr_eq(first, second),
        (Item::Alias(first), Item::Alias(second)) => Arc::ptr_eq(first, second),
        (Item::Trait(first), Item::Trait(second)) => Arc::ptr_eq(first, second),
        (Item::Foreign(first), Item::Foreign(second)) => first == second,
        _ => false,
    }
}
