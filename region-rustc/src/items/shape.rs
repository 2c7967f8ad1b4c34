//! A type, reduced to what its variance depends on.

use region_ir::Variance;
use syn::visit::Visit;

/// For example, `&'a mut Vec<T>` is a covariant pair of the lifetime `'a` and an invariant `Vec<T>`.
#[derive(Clone, Debug)]
pub(super) enum Shape {
    /// A lifetime, with its apostrophe.
    Lifetime(String),
    /// A path with its generic arguments, lifetimes included. A type parameter is one too.
    Named { path: Vec<String>, arguments: Vec<Shape> },
    /// Parts whose variance the language fixes.
    Fixed(Variance, Vec<Shape>),
    /// What a macro makes.
    Unknown,
}

fn covariant(parts: impl IntoIterator<Item = Shape>) -> Shape {
    Shape::Fixed(Variance::Covariant, Vec::from_iter(parts))
}

fn lifetime(lifetime: &syn::Lifetime) -> Shape {
    Shape::Lifetime(lifetime.to_string())
}

/// What a reference or a pointer points to.
fn pointee(ty: &syn::Type, is_mutable: bool) -> Shape {
    Shape::Fixed(if is_mutable { Variance::Invariant } else { Variance::Covariant }, vec![Shape::of(ty)])
}

/// Every lifetime and every name within some syntax, as invariant.
fn invariant(visit: impl FnOnce(&mut Leaves)) -> Shape {
    let mut leaves = Leaves(Vec::new());
    visit(&mut leaves);
    Shape::Fixed(Variance::Invariant, leaves.0)
}

struct Leaves(Vec<Shape>);

impl Visit<'_> for Leaves {
    fn visit_lifetime(&mut self, found: &syn::Lifetime) {
        self.0.push(lifetime(found));
    }

    fn visit_ident(&mut self, name: &syn::Ident) {
        self.0.push(Shape::Named { path: vec![name.to_string()], arguments: Vec::new() });
    }
}

impl Shape {
    pub(super) fn of(ty: &syn::Type) -> Shape {
        match ty {
            syn::Type::Reference(reference) => {
                let referent = pointee(&reference.elem, reference.mutability.is_some());
                covariant(reference.lifetime.iter().map(lifetime).chain([referent]))
            }
            syn::Type::Ptr(pointer) => pointee(&pointer.elem, pointer.mutability.is_some()),
            syn::Type::Array(array) => Shape::of(&array.elem),
            syn::Type::Slice(slice) => Shape::of(&slice.elem),
            syn::Type::Paren(inner) => Shape::of(&inner.elem),
            syn::Type::Tuple(tuple) => covariant(tuple.elems.iter().map(Shape::of)),
            syn::Type::BareFn(function) => {
                let inputs = function.inputs.iter().map(|input| Shape::of(&input.ty)).collect();
                let mut parts = vec![Shape::Fixed(Variance::Contravariant, inputs)];
                if let syn::ReturnType::Type(_, result) = &function.output {
                    parts.push(Shape::of(result));
                }
                covariant(parts)
            }
            syn::Type::TraitObject(object) => covariant(object.bounds.iter().map(|bound| match bound {
                syn::TypeParamBound::Lifetime(own) => lifetime(own),
                _ => invariant(|leaves| leaves.visit_type_param_bound(bound)),
            })),
            syn::Type::Path(named) if named.qself.is_none() => Shape::of_path(&named.path),
            syn::Type::Macro(_) => Shape::Unknown,
            // Projections and `impl Trait`.
            _ => invariant(|leaves| leaves.visit_type(ty)),
        }
    }

    fn of_path(path: &syn::Path) -> Shape {
        let mut arguments = Vec::new();
        if let Some(syn::PathArguments::AngleBracketed(list)) = path.segments.last().map(|last| &last.arguments) {
            for argument in &list.args {
                arguments.push(match argument {
                    syn::GenericArgument::Lifetime(argument) => lifetime(argument),
                    syn::GenericArgument::Type(argument) => Shape::of(argument),
                    _ => covariant([]),
                });
            }
        }
        Shape::Named { path: super::written::segments(path), arguments }
    }
}
