//! Types and generics as they are written, with the place of everything that can stand for a lifetime.

use proc_macro2::Span;
use region_report::{Place, SourceFile};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};

#[derive(Clone, Debug)]
pub(crate) struct Type {
    pub(crate) place: Place,
    /// If it is a reference, whether that is mutable. Its first slot is then the reference's own lifetime.
    pub(crate) reference: Option<bool>,
    /// From left to right.
    pub(crate) slots: Vec<Slot>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    pub(crate) kind: SlotKind,
    pub(crate) place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum SlotKind {
    /// `'a`, with its apostrophe.
    Named(String),
    Static,
    /// A `&` without a lifetime.
    Ampersand,
    /// `'_`
    Underscore,
    /// `dyn Trait` with no lifetime, and not behind a reference.
    BareDyn,
    /// `impl Trait`, with the place of its `use<…>`. The slots of its bounds follow.
    ImplTrait(Option<Place>),
    /// A type or a trait by its name, whose place is that of the last segment.
    Path(WrittenPath),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WrittenPath {
    pub(crate) segments: Vec<String>,
    pub(crate) has_lifetimes: bool,
    /// Whether a `<` follows its name.
    pub(crate) has_arguments: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Generics {
    /// Each lifetime, type and constant, in order. Lifetimes have their apostrophes.
    pub(crate) parameters: Vec<(String, Place)>,
    /// From its `<` to its `>`.
    pub(crate) list: Option<Place>,
    pub(crate) where_keyword: Option<Place>,
    /// Those in the list and in the `where` clause. A trait's supertraits are bounds of `Self`.
    pub(crate) bounds: Vec<Bound>,
    /// The types that the `where` clause is about, as written.
    pub(crate) subjects: Vec<(String, Place)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Bound {
    /// What it is a bound of, as written.
    pub(crate) subject: String,
    pub(crate) place: Place,
    pub(crate) slots: Vec<Slot>,
}

impl Slot {
    pub(crate) fn name(&self) -> Option<&str> {
        if let SlotKind::Named(name) = &self.kind { Some(name) } else { None }
    }

    pub(crate) fn path(&self) -> Option<&[String]> {
        if let SlotKind::Path(path) = &self.kind { Some(&path.segments) } else { None }
    }

    pub(crate) fn is_elided(&self) -> bool {
        matches!(self.kind, SlotKind::Ampersand | SlotKind::Underscore)
    }
}

impl Type {
    /// The slot of the reference that it is.
    pub(crate) fn outer_slot(&self) -> Option<&Slot> {
        self.reference.and(self.slots.first())
    }

    /// The path that it is, behind any reference.
    pub(crate) fn head(&self) -> Option<&[String]> {
        self.slots.get(usize::from(self.reference.is_some()))?.path()
    }

    pub(crate) fn named(&self, lifetime: &str) -> Option<&Slot> {
        self.slots.iter().find(|slot| slot.name() == Some(lifetime))
    }

    pub(super) fn of(file: &SourceFile, ty: &syn::Type) -> Type {
        let reference =
            if let syn::Type::Reference(reference) = ty { Some(reference.mutability.is_some()) } else { None };
        Type { place: place(file, ty.span()), reference, slots: slots(file, |slots| slots.visit_type(ty)) }
    }

    pub(super) fn of_trait(file: &SourceFile, path: &syn::Path) -> Type {
        Type { place: place(file, path.span()), reference: None, slots: slots(file, |slots| slots.visit_path(path)) }
    }
}

impl Generics {
    pub(crate) fn lifetimes(&self) -> impl Iterator<Item = &str> {
        self.parameters.iter().map(|(name, _)| name.as_str()).filter(|name| name.starts_with('\''))
    }

    /// The bounds that are traits, and have `lifetime` among their arguments. Those fix it, where `T: 'a` does not.
    pub(crate) fn traits_with<'g>(&'g self, lifetime: &'g str) -> impl Iterator<Item = &'g Bound> {
        self.bounds.iter().filter(move |bound| {
            let is_a_trait = bound.slots.iter().any(|slot| slot.path().is_some());
            is_a_trait && bound.slots.iter().any(|slot| slot.name() == Some(lifetime))
        })
    }

    /// Where a parameter of any kind is declared.
    pub(crate) fn declaration(&self, name: &str) -> Option<&Place> {
        self.parameters.iter().find(|(declared, _)| declared == name).map(|(_, place)| place)
    }

    pub(super) fn of(file: &SourceFile, written: &syn::Generics) -> Generics {
        let list = written
            .lt_token
            .as_ref()
            .zip(written.gt_token.as_ref())
            .and_then(|(open, close)| open.span.join(close.span));
        let where_keyword = written.where_clause.as_ref().map(|clause| place(file, clause.where_token.span));
        let mut generics = Generics { list: list.map(|list| place(file, list)), where_keyword, ..Generics::default() };
        for parameter in &written.params {
            let (name, span) = match parameter {
                syn::GenericParam::Lifetime(parameter) => {
                    generics.add_outlives(file, &parameter.lifetime, &parameter.bounds);
                    (parameter.lifetime.to_string(), parameter.lifetime.span())
                }
                syn::GenericParam::Type(parameter) => {
                    generics.add_bounds(file, &parameter.ident.to_string(), &parameter.bounds);
                    (parameter.ident.to_string(), parameter.ident.span())
                }
                syn::GenericParam::Const(parameter) => (parameter.ident.to_string(), parameter.ident.span()),
            };
            generics.parameters.push((name, place(file, span)));
        }
        for predicate in written.where_clause.iter().flat_map(|clause| &clause.predicates) {
            match predicate {
                syn::WherePredicate::Lifetime(bound) => generics.add_outlives(file, &bound.lifetime, &bound.bounds),
                syn::WherePredicate::Type(bound) => {
                    let subject_place = place(file, bound.bounded_ty.span());
                    let subject = file.text_at(&subject_place).unwrap_or_default();
                    generics.add_bounds(file, subject, &bound.bounds);
                    generics.subjects.push((subject.to_owned(), subject_place));
                }
                _ => {}
            }
        }
        generics
    }

    fn add_outlives<'b>(
        &mut self,
        file: &SourceFile,
        longer: &syn::Lifetime,
        bounds: impl IntoIterator<Item = &'b syn::Lifetime>,
    ) {
        for shorter in bounds {
            let slots = slots(file, |slots| slots.visit_lifetime(shorter));
            self.bounds.push(Bound { subject: longer.to_string(), place: place(file, shorter.span()), slots });
        }
    }

    pub(super) fn add_bounds<'b>(
        &mut self,
        file: &SourceFile,
        subject: &str,
        bounds: impl IntoIterator<Item = &'b syn::TypeParamBound>,
    ) {
        for bound in bounds {
            let slots = slots(file, |slots| slots.visit_type_param_bound(bound));
            self.bounds.push(Bound { subject: subject.to_owned(), place: place(file, bound.span()), slots });
        }
    }
}

pub(super) fn place(file: &SourceFile, span: Span) -> Place {
    let (start, end) = (span.start(), span.end());
    Place {
        file: file.name().to_owned(),
        line: start.line as u32,
        column: start.column as u32 + 1,
        end_line: end.line as u32,
        end_column: end.column as u32 + 1,
    }
}

pub(super) fn segments(path: &syn::Path) -> Vec<String> {
    let root = path.leading_colon.as_ref().map(|_| String::new());
    root.into_iter().chain(path.segments.iter().map(|segment| segment.ident.to_string())).collect()
}

fn slots(file: &SourceFile, visit: impl FnOnce(&mut Slots<'_>)) -> Vec<Slot> {
    let mut visitor = Slots { file, slots: Vec::new() };
    visit(&mut visitor);
    visitor.slots
}

struct Slots<'f> {
    file: &'f SourceFile,
    slots: Vec<Slot>,
}

impl Slots<'_> {
    fn add(&mut self, kind: SlotKind, span: Span) {
        self.slots.push(Slot { kind, place: place(self.file, span) });
    }

    /// In `Fn(&u8) -> &u8`, an elided lifetime belongs to each call of that function, and not to the type.
    fn without_elided(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::take(&mut self.slots);
        visit(self);
        let inner = std::mem::replace(&mut self.slots, outer);
        let is_kept = |slot: &Slot| match &slot.kind {
            SlotKind::Path(path) => path.has_lifetimes || path.segments.len() > 1 || path.segments == ["Self"],
            _ => !slot.is_elided(),
        };
        self.slots.extend(inner.into_iter().filter(is_kept));
    }
}

impl Visit<'_> for Slots<'_> {
    fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
        let kind = match lifetime.to_string().as_str() {
            "'static" => SlotKind::Static,
            "'_" => SlotKind::Underscore,
            name => SlotKind::Named(name.to_owned()),
        };
        self.add(kind, lifetime.span());
    }

    fn visit_type_reference(&mut self, reference: &syn::TypeReference) {
        match &reference.lifetime {
            Some(lifetime) => self.visit_lifetime(lifetime),
            None => self.add(SlotKind::Ampersand, reference.and_token.span),
        }
        let referent = if let syn::Type::Paren(inner) = &*reference.elem { &inner.elem } else { &reference.elem };
        match &**referent {
            // Behind a reference, `dyn Trait` takes the reference's lifetime.
            syn::Type::TraitObject(object) => visit::visit_type_trait_object(self, object),
            referent => self.visit_type(referent),
        }
    }

    fn visit_type_trait_object(&mut self, object: &syn::TypeTraitObject) {
        if !object.bounds.iter().any(|bound| matches!(bound, syn::TypeParamBound::Lifetime(_))) {
            self.add(SlotKind::BareDyn, object.span());
        }
        visit::visit_type_trait_object(self, object);
    }

    fn visit_type_impl_trait(&mut self, ty: &syn::TypeImplTrait) {
        let list = ty.bounds.iter().find(|bound| matches!(bound, syn::TypeParamBound::PreciseCapture(_)));
        self.add(SlotKind::ImplTrait(list.map(|list| place(self.file, list.span()))), ty.span());
        visit::visit_type_impl_trait(self, ty);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if let Some(last) = path.segments.last() {
            let arguments =
                if let syn::PathArguments::AngleBracketed(list) = &last.arguments { Some(list) } else { None };
            let is_lifetime = |argument: &syn::GenericArgument| matches!(argument, syn::GenericArgument::Lifetime(_));
            let has_lifetimes = arguments.is_some_and(|list| list.args.iter().any(is_lifetime));
            let written = WrittenPath { segments: segments(path), has_lifetimes, has_arguments: arguments.is_some() };
            self.add(SlotKind::Path(written), last.ident.span());
        }
        visit::visit_path(self, path);
    }

    fn visit_parenthesized_generic_arguments(&mut self, arguments: &syn::ParenthesizedGenericArguments) {
        self.without_elided(|slots| visit::visit_parenthesized_generic_arguments(slots, arguments));
    }

    fn visit_type_bare_fn(&mut self, function: &syn::TypeBareFn) {
        self.without_elided(|slots| visit::visit_type_bare_fn(slots, function));
    }

    fn visit_expr(&mut self, _length_of_an_array: &syn::Expr) {}
}
