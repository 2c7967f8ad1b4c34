//! Types as trees, with a region at each lifetime.
//!
//! `read` makes one from rustc's text, and `print` gives that text back, or what a programmer would write.

mod print;
mod read;

use region_ir::Region;

pub(crate) use print::Style;
pub(super) use read::Reader;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ty {
    Reference {
        lifetime: Option<Lifetime>,
        is_mutable: bool,
        referent: Box<Ty>,
    },
    Pointer {
        is_mutable: bool,
        pointee: Box<Ty>,
    },
    /// A struct, an enum, a union, a primitive type or a type parameter.
    Named(Path),
    /// `<T as Trait>::Item`
    Projection(Path),
    Tuple(Vec<Ty>),
    /// The element, and the length as it is printed.
    Array(Box<Ty>, String),
    Slice(Box<Ty>),
    Never,
    /// A function pointer, or with a path the type of one function.
    Function(Box<Signature>, Option<Path>),
    Dyn {
        bounds: Vec<Bound>,
        has_parentheses: bool,
    },
    /// The `impl Trait` of some function's result.
    Opaque(DefId, Vec<Argument>),
    /// An `impl Trait` that is printed by its bounds: a parameter's, or in a plain dump any.
    Impl(String),
    /// A closure or a coroutine.
    Closure(Box<Closure>),
    /// A form that the reader does not know. Nothing is said about it.
    Unknown(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Lifetime {
    Region(Region),
    /// One that a `for<…>` binds, or that is erased or only named, as it is printed.
    Other(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Argument {
    Lifetime(Lifetime),
    Type(Ty),
    Constant(String),
    /// `Item = T`
    Binding(String, Ty),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Path(pub(crate) Vec<Segment>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Segment {
    pub(crate) name: Name,
    pub(crate) arguments: Vec<Argument>,
    /// Whether `::` stands before the arguments.
    has_turbofish: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Name {
    /// An identifier, or what stands for one: `{closure#0}`, `<impl at a.rs:1:1: 1:9>`.
    Word(String),
    /// `<T as Trait>` or `<T>`.
    Qualified(Ty, Option<Path>),
    /// `<impl Trait for T>` or `<impl T>`.
    Impl(Ty, Option<Path>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Signature {
    /// All before the `fn`, as in `for<'a> unsafe extern "C" `.
    qualifiers: String,
    pub(crate) parameters: Vec<Ty>,
    is_variadic: bool,
    pub(crate) result: Option<Ty>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Bound {
    Lifetime(Lifetime),
    /// The `for<…> ` is kept as it is printed. `Fn(A) -> R` has its signature apart from its path.
    Trait {
        binder: String,
        path: Path,
        call: Option<Box<Signature>>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Closure {
    /// As a plain dump has it, without any region: `closure@a.rs:1:2: 1:4`.
    Described(String),
    /// The path has the generic arguments of the function around it. The parts are its own, as `upvar_tys`.
    Detailed { is_pinned: bool, path: Path, parts: Vec<(String, Ty)> },
}

/// rustc's own name for an item: `0:35 ~ demo[385e]::f::{opaque#0}`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DefId(pub(super) String);

impl DefId {
    /// The first that `text` has.
    pub(super) fn find(text: &str) -> Option<DefId> {
        Some(DefId(text.split_once("DefId(")?.1.split_once(')')?.0.to_owned()))
    }

    /// Whether the item belongs to the crate that is compiled.
    pub(crate) fn is_local(&self) -> bool {
        self.0.starts_with("0:")
    }

    /// Its path within its crate. An `impl` is a segment such as `{impl#0}`.
    pub(crate) fn segments(&self) -> Vec<&str> {
        self.0.split("::").skip(1).collect()
    }

    /// For an opaque type, which of its function's it is, counted in the order of the source. One within
    /// another has the other's number first.
    pub(crate) fn opaque_numbers(&self) -> Vec<usize> {
        let number = |segment: &&str| segment.strip_prefix("{opaque#")?.strip_suffix('}')?.parse().ok();
        self.segments().iter().filter_map(number).collect()
    }
}

impl Lifetime {
    pub(crate) fn region(&self) -> Option<Region> {
        match self {
            Lifetime::Region(region) => Some(*region),
            Lifetime::Other(name) => (name == "'static").then_some(Region::STATIC),
        }
    }
}

impl Segment {
    pub(crate) fn word(&self) -> Option<&str> {
        if let Name::Word(word) = &self.name { Some(word) } else { None }
    }
}

impl Path {
    /// Its names, if it is made of nothing else.
    pub(crate) fn words(&self) -> Option<Vec<&str>> {
        self.0.iter().map(Segment::word).collect()
    }

    pub(crate) fn last_word(&self) -> &str {
        self.0.last().and_then(Segment::word).unwrap_or_default()
    }

    pub(crate) fn without_last(&self) -> Path {
        Path(self.0[..self.0.len().saturating_sub(1)].to_vec())
    }

    /// Those of its last segment.
    pub(crate) fn arguments(&self) -> &[Argument] {
        self.0.last().map_or(&[], |last| &last.arguments)
    }

    pub(crate) fn parts(&self) -> Vec<Part<'_>> {
        let mut parts = Vec::new();
        for segment in &self.0 {
            if let Name::Qualified(ty, trait_path) | Name::Impl(ty, trait_path) = &segment.name {
                parts.push(Part::Type(ty));
                parts.extend(trait_path.iter().flat_map(Path::parts));
            }
            parts.extend(segment.arguments.iter().filter_map(Argument::part));
        }
        parts
    }
}

/// What stands directly within a type.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Part<'t> {
    Lifetime(&'t Lifetime),
    Type(&'t Ty),
}

impl Argument {
    pub(crate) fn part(&self) -> Option<Part<'_>> {
        match self {
            Argument::Lifetime(lifetime) => Some(Part::Lifetime(lifetime)),
            Argument::Type(ty) | Argument::Binding(_, ty) => Some(Part::Type(ty)),
            Argument::Constant(_) => None,
        }
    }
}

impl Signature {
    pub(crate) fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        self.parameters.iter().chain(&self.result).map(Part::Type)
    }

    /// The function that declares its late-bound lifetimes, where those are printed in full.
    pub(super) fn declarer(&self) -> Option<DefId> {
        let lifetime = DefId::find(&self.qualifiers)?;
        Some(DefId(lifetime.0.rsplit_once("::")?.0.to_owned()))
    }
}

impl Closure {
    pub(crate) fn is_coroutine(&self) -> bool {
        match self {
            Closure::Described(text) => !text.starts_with("closure") && !text.starts_with("async closure@"),
            Closure::Detailed { .. } => self.part("return_ty").is_some(),
        }
    }

    fn part(&self, wanted: &str) -> Option<&Ty> {
        let Closure::Detailed { parts, .. } = self else { return None };
        parts.iter().find(|(name, _)| name == wanted).map(|(_, ty)| ty)
    }

    /// The tuple of what it captures.
    pub(crate) fn captures(&self) -> Option<&Ty> {
        self.part("upvar_tys")
    }

    /// What a call of it gives, or what it gives when it is done.
    pub(crate) fn result(&self) -> Option<&Ty> {
        match self.part("closure_sig_as_fn_ptr_ty") {
            Some(Ty::Function(signature, _)) => signature.result.as_ref(),
            _ => self.part("return_ty"),
        }
    }

    /// Its parts without the generic arguments of the function around it, in the order of rustc's own list.
    pub(crate) fn own_types(&self) -> Vec<&Ty> {
        let Closure::Detailed { parts, .. } = self else { return Vec::new() };
        let others = parts.iter().filter(|(name, _)| name != "upvar_tys").map(|(_, ty)| ty);
        others.chain(self.captures()).collect()
    }
}

impl Ty {
    pub(crate) const UNIT: Ty = Ty::Tuple(Vec::new());

    /// What stands directly within it, from left to right.
    pub(crate) fn parts(&self) -> Vec<Part<'_>> {
        match self {
            Ty::Reference { lifetime, referent, .. } => {
                lifetime.iter().map(Part::Lifetime).chain([Part::Type(referent)]).collect()
            }
            Ty::Pointer { pointee: inner, .. } | Ty::Array(inner, _) | Ty::Slice(inner) => vec![Part::Type(inner)],
            Ty::Named(path) | Ty::Projection(path) => path.parts(),
            // The signature of one function only repeats its generic arguments.
            Ty::Function(_, Some(path)) => path.parts(),
            Ty::Function(signature, None) => signature.parts().collect(),
            Ty::Tuple(elements) => elements.iter().map(Part::Type).collect(),
            Ty::Dyn { bounds, .. } => bounds.iter().flat_map(Bound::parts).collect(),
            Ty::Opaque(_, arguments) => arguments.iter().filter_map(Argument::part).collect(),
            Ty::Closure(closure) => {
                let mut parts = if let Closure::Detailed { path, .. } = &**closure { path.parts() } else { Vec::new() };
                parts.extend(closure.own_types().into_iter().map(Part::Type));
                parts
            }
            Ty::Never | Ty::Impl(_) | Ty::Unknown(_) => Vec::new(),
        }
    }

    /// Itself and all within it at any depth, from left to right.
    pub(crate) fn walk(&self) -> impl Iterator<Item = Part<'_>> {
        let mut pending = vec![Part::Type(self)];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            if let Part::Type(ty) = part {
                pending.extend(ty.parts().into_iter().rev());
            }
            Some(part)
        })
    }

    /// Whether it is a type that passes `test`, or has one within it.
    pub(crate) fn has(&self, test: impl Fn(&Ty) -> bool) -> bool {
        self.walk().any(|part| matches!(part, Part::Type(ty) if test(ty)))
    }

    pub(crate) fn lifetimes(&self) -> impl Iterator<Item = &Lifetime> {
        self.walk().filter_map(|part| if let Part::Lifetime(lifetime) = part { Some(lifetime) } else { None })
    }

    pub(crate) fn regions(&self) -> impl Iterator<Item = Region> {
        self.lifetimes().filter_map(Lifetime::region)
    }

    /// The lifetimes that a value of this type can hold. A closure and an opaque type also list those of the function
    /// that makes them, which they do not hold.
    pub(crate) fn held_lifetimes(&self) -> Vec<&Lifetime> {
        let parts = match self {
            Ty::Closure(closure) => closure.own_types().into_iter().map(Part::Type).collect(),
            Ty::Opaque(_, arguments) => {
                let last_type = arguments.iter().rposition(|argument| !matches!(argument, Argument::Lifetime(_)));
                let is_held = |&(index, argument): &(usize, &Argument)| {
                    Some(index) > last_type || !matches!(argument, Argument::Lifetime(_))
                };
                arguments.iter().enumerate().filter(is_held).filter_map(|(_, argument)| argument.part()).collect()
            }
            _ => self.parts(),
        };
        let of_part = |part| match part {
            Part::Lifetime(lifetime) => vec![lifetime],
            Part::Type(inner) => inner.held_lifetimes(),
        };
        parts.into_iter().flat_map(of_part).collect()
    }

    /// Whether it may have regions that the dump does not show.
    pub(crate) fn may_hide_regions(&self) -> bool {
        let is_unnumbered = |lifetime: &Lifetime| matches!(lifetime, Lifetime::Other(name) if name == "'_");
        let hides = |ty: &Ty| match ty {
            Ty::Closure(closure) => matches!(**closure, Closure::Described(_)),
            Ty::Dyn { bounds, .. } => !bounds.iter().any(|bound| matches!(bound, Bound::Lifetime(_))),
            _ => matches!(ty, Ty::Reference { lifetime: None, .. } | Ty::Impl(_) | Ty::Unknown(_)),
        };
        self.has(hides) || self.lifetimes().any(is_unnumbered)
    }

    pub(crate) fn is_reference(&self) -> bool {
        matches!(self, Ty::Reference { .. })
    }

    /// The region of the reference that it is.
    pub(crate) fn outer_region(&self) -> Option<Region> {
        if let Ty::Reference { lifetime, .. } = self { lifetime.as_ref()?.region() } else { None }
    }

    /// What is behind all the references that it starts with.
    pub(crate) fn peeled(&self) -> &Ty {
        let mut ty = self;
        while let Ty::Reference { referent, .. } = ty {
            ty = referent;
        }
        ty
    }

    /// What `*` gives. In MIR, the only named type that has it is `Box`.
    pub(crate) fn pointee(&self) -> Option<&Ty> {
        match self {
            Ty::Reference { referent: inner, .. } | Ty::Pointer { pointee: inner, .. } => Some(inner),
            Ty::Named(path) => path.arguments().iter().find_map(|argument| match argument {
                Argument::Type(ty) => Some(ty),
                _ => None,
            }),
            _ => None,
        }
    }

    pub(crate) fn as_closure(&self) -> Option<&Closure> {
        if let Ty::Closure(closure) = self { Some(closure) } else { None }
    }

    pub(crate) fn as_path(&self) -> Option<&Path> {
        if let Ty::Named(path) = self { Some(path) } else { None }
    }
}

impl Bound {
    pub(crate) fn parts(&self) -> Vec<Part<'_>> {
        match self {
            Bound::Lifetime(lifetime) => vec![Part::Lifetime(lifetime)],
            Bound::Trait { path, call, .. } => {
                path.parts().into_iter().chain(call.iter().flat_map(|call| call.parts())).collect()
            }
        }
    }
}

/// Reads a type as rustc's dumps have it, and prints it again. `None` if the form of a part is not known.
/// This is for the project's own tests.
#[doc(hidden)]
pub fn reprint_type(text: &str) -> Option<String> {
    let ty = Ty::read(text);
    (!ty.has(|part| matches!(part, Ty::Unknown(_)))).then(|| ty.print(Style::Exact))
}
