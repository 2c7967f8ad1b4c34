//! The declarations of a source file, as far as lifetimes go. They own their data, and know nothing of the parser.

use std::sync::Arc;

use region_report::Place;

use super::shape::Shape;
use super::written::{Generics, Slot, SlotKind, Type};

#[derive(Debug, Default)]
pub(crate) struct Outline {
    /// The file's own module comes first.
    pub(super) scopes: Vec<Scope>,
    /// An inner function comes after the one around it.
    pub(crate) functions: Vec<Arc<Function>>,
    pub(crate) containers: Vec<Arc<Container>>,
    pub(crate) definitions: Vec<Arc<Definition>>,
    /// The name and the place of each macro call that stands in no other.
    pub(crate) macro_calls: Vec<(String, Place)>,
    pub(crate) has_syntax_error: bool,
}

/// A module, or a block that has items.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScopeId {
    pub(super) file: Arc<str>,
    pub(super) index: usize,
}

#[derive(Debug, Default)]
pub(super) struct Scope {
    /// The scope around it in the same file.
    pub(super) parent: Option<usize>,
    /// A block has none. It sees the names of the scope around it, which a module does not.
    pub(super) module_name: Option<String>,
    pub(super) names: Vec<(String, Binding)>,
    /// The paths of its `use PATH::*`.
    pub(super) globs: Vec<Vec<String>>,
    /// Whether a macro may have made items here.
    pub(super) has_macro_calls: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Binding {
    Item(Item),
    /// `mod name;`, with the value of its `#[path]`.
    ModuleFile(Option<String>),
    Import(Vec<String>),
}

/// What a path can mean.
#[derive(Clone, Debug)]
pub(crate) enum Item {
    Module(ScopeId),
    Function(Arc<Function>),
    Type(Arc<Definition>),
    Alias(Arc<Alias>),
    Trait(Arc<Container>),
    /// Something of another crate, by the path that starts with that crate's name.
    Foreign(Vec<String>),
}

#[derive(Debug)]
pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) name_place: Place,
    pub(crate) scope: ScopeId,
    pub(crate) container: Option<Arc<Container>>,
    /// From its `fn` to its end.
    pub(crate) place: Place,
    /// With its braces.
    pub(crate) body: Option<Place>,
    pub(crate) generics: Generics,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) result: Option<Type>,
    pub(crate) is_async: bool,
    pub(crate) is_public: bool,
}

/// An `impl` or a trait.
#[derive(Debug)]
pub(crate) struct Container {
    pub(crate) scope: ScopeId,
    /// From its `impl` or its `trait` to the end of its type or its name.
    pub(crate) header: Place,
    pub(crate) generics: Generics,
    /// For an `impl`, the type that it is for. A trait has none.
    pub(crate) self_type: Option<Type>,
    /// The trait that an `impl` implements.
    pub(crate) implemented: Option<Type>,
}

#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    /// Its name or its pattern, as written.
    pub(crate) name: String,
    pub(crate) place: Place,
    pub(crate) ty: Type,
}

/// A struct, an enum or a union.
#[derive(Debug)]
pub(crate) struct Definition {
    pub(crate) name: String,
    pub(crate) name_place: Place,
    pub(crate) scope: ScopeId,
    pub(crate) generics: Generics,
    pub(crate) attributes: Vec<Place>,
    pub(crate) is_union: bool,
    pub(crate) fields: Vec<Field>,
    /// Whether a `#[cfg]` that we cannot work out may take a field away, so that the others' numbers are not known.
    pub(crate) has_conditional_fields: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub(crate) variant: Option<String>,
    /// Its position in its struct or its variant.
    pub(crate) index: usize,
    pub(crate) name: Option<String>,
    pub(crate) ty: Type,
    pub(super) shape: Shape,
}

/// `type Name = …;`
#[derive(Debug)]
pub(crate) struct Alias {
    pub(crate) name: String,
    pub(crate) name_place: Place,
    pub(crate) scope: ScopeId,
    pub(crate) generics: Generics,
    pub(crate) ty: Type,
    pub(super) shape: Shape,
}

impl Function {
    pub(crate) fn receiver(&self) -> Option<&Parameter> {
        self.parameters.first().filter(|parameter| parameter.name == "self")
    }

    /// Its own generics, and then those of its `impl` or its trait.
    pub(crate) fn all_generics(&self) -> impl Iterator<Item = &Generics> {
        [&self.generics].into_iter().chain(self.container.as_ref().map(|container| &container.generics))
    }

    /// Where the generic parameter with this name is declared.
    pub(crate) fn declaration(&self, name: &str) -> Option<&Place> {
        self.all_generics().find_map(|generics| generics.declaration(name))
    }

    pub(crate) fn self_type(&self) -> Option<&Type> {
        self.container.as_ref()?.self_type.as_ref()
    }

    /// Whether a trait has declared it, so that its signature is not its own to choose.
    pub(crate) fn implements_a_trait(&self) -> bool {
        self.container.as_ref().is_some_and(|container| container.implemented.is_some())
    }

    /// The slots of a parameter's type. For `self`, those of the `impl`'s type stand for its `Self`.
    pub(crate) fn slots_of(&self, index: usize) -> Vec<&Slot> {
        self.parameters.get(index).map(|parameter| self.with_self_type(&parameter.ty)).unwrap_or_default()
    }

    /// The same for the result.
    pub(crate) fn result_slots(&self) -> Vec<&Slot> {
        self.result.as_ref().map(|result| self.with_self_type(result)).unwrap_or_default()
    }

    /// Whether `slot` stands in the function's own signature, and not in the header of its `impl`.
    pub(crate) fn has(&self, slot: &Slot) -> bool {
        self.place.contains(&slot.place)
    }

    fn with_self_type<'f>(&'f self, ty: &'f Type) -> Vec<&'f Slot> {
        let mut slots = Vec::new();
        for slot in &ty.slots {
            match (&slot.kind, self.self_type()) {
                (SlotKind::Path(path), Some(self_type)) if path.segments == ["Self"] => slots.extend(&self_type.slots),
                _ => slots.push(slot),
            }
        }
        slots
    }
}

impl Container {
    /// The slots of the trait and of the type that an `impl` names.
    pub(crate) fn header_slots(&self) -> impl Iterator<Item = &Slot> {
        self.implemented.iter().chain(&self.self_type).flat_map(|ty| &ty.slots)
    }
}

impl Definition {
    /// The field that MIR has this number for.
    pub(crate) fn field(&self, variant: Option<&str>, index: usize) -> Option<&Field> {
        let is_it = |field: &&Field| field.index == index && field.variant.as_deref() == variant;
        self.fields.iter().find(is_it).filter(|_| !self.has_conditional_fields)
    }
}
