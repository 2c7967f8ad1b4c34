//! From the text of a file to its [`Outline`], by `syn`.

use std::sync::Arc;

use proc_macro2::Span;
use region_report::{Place, SourceFile};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};

use super::conditions::Conditions;
use super::outline::{
    Alias, Binding, Container, Definition, Field, Function, Item, Outline, Parameter, Scope, ScopeId,
};
use super::shape::Shape;
use super::written::{self, Generics, Type};
use crate::parser_thread::on_parser_thread;

/// A file that does not parse has an empty outline, and its errors are explained with less detail.
pub(crate) fn outline(file: &SourceFile, conditions: &Conditions) -> Outline {
    on_parser_thread(|| {
        let scope = ScopeId { file: file.name().into(), index: 0 };
        let mut reader = Reader { file, conditions, outline: Outline::default(), scope };
        reader.outline.scopes.push(Scope { module_name: Some(String::new()), ..Scope::default() });
        match syn::parse_file(file.text()) {
            Ok(syntax) => reader.visit_file(&syntax),
            Err(_) => (reader.current().has_macro_calls, reader.outline.has_syntax_error) = (true, true),
        }
        reader.outline
    })
}

struct Reader<'f> {
    file: &'f SourceFile,
    conditions: &'f Conditions,
    outline: Outline,
    scope: ScopeId,
}

impl Reader<'_> {
    fn place(&self, first: Span, last: Span) -> Place {
        written::place(self.file, first.join(last).unwrap_or(last))
    }

    fn current(&mut self) -> &mut Scope {
        &mut self.outline.scopes[self.scope.index]
    }

    fn bind(&mut self, name: &syn::Ident, binding: Binding) {
        self.current().names.push((name.to_string(), binding));
    }

    fn in_new_scope(&mut self, module_name: Option<String>, visit: impl FnOnce(&mut Self)) -> ScopeId {
        let inner = ScopeId { index: self.outline.scopes.len(), ..self.scope.clone() };
        self.outline.scopes.push(Scope { parent: Some(self.scope.index), module_name, ..Scope::default() });
        let outer = std::mem::replace(&mut self.scope, inner);
        visit(self);
        std::mem::replace(&mut self.scope, outer)
    }

    fn function(
        &mut self,
        signature: &syn::Signature,
        block: Option<&syn::Block>,
        container: Option<&Arc<Container>>,
        is_public: bool,
    ) -> Arc<Function> {
        let mut parameters = Vec::new();
        for input in &signature.inputs {
            let (name, ty) = match input {
                syn::FnArg::Receiver(receiver) => ("self", &receiver.ty),
                syn::FnArg::Typed(typed) => {
                    let pattern = self.file.text_at(&written::place(self.file, typed.pat.span())).unwrap_or_default();
                    (pattern.trim_start_matches("mut "), &typed.ty)
                }
            };
            let place = written::place(self.file, input.span());
            parameters.push(Parameter { name: name.to_owned(), place, ty: Type::of(self.file, ty) });
        }
        // To ask for the span of the whole item would print it.
        let end = block.map_or_else(|| signature.span(), |block| block.brace_token.span.close());
        let function = Arc::new(Function {
            name: signature.ident.to_string(),
            name_place: written::place(self.file, signature.ident.span()),
            scope: self.scope.clone(),
            container: container.cloned(),
            place: self.place(signature.fn_token.span, end),
            body: block.map(|block| written::place(self.file, block.brace_token.span.join())),
            generics: Generics::of(self.file, &signature.generics),
            parameters,
            result: if let syn::ReturnType::Type(_, ty) = &signature.output {
                Some(Type::of(self.file, ty))
            } else {
                None
            },
            is_async: signature.asyncness.is_some(),
            is_public,
        });
        self.outline.functions.push(function.clone());
        if let Some(block) = block {
            self.visit_block(block);
        }
        function
    }

    fn define<'v>(
        &mut self,
        name: &syn::Ident,
        generics: &syn::Generics,
        attributes: &[syn::Attribute],
        is_union: bool,
        variants: impl IntoIterator<Item = (Option<&'v syn::Ident>, Vec<&'v syn::Field>)>,
    ) {
        let (mut fields, mut has_conditional_fields) = (Vec::new(), false);
        for (variant, of_variant) in variants {
            let compiled = of_variant.into_iter().filter(|field| self.conditions.may_hold(&field.attrs));
            for (index, field) in compiled.enumerate() {
                has_conditional_fields |= self.conditions.holds(&field.attrs).is_none();
                let (variant, name) = (variant.map(ToString::to_string), field.ident.as_ref().map(ToString::to_string));
                fields.push(Field {
                    variant,
                    index,
                    name,
                    ty: Type::of(self.file, &field.ty),
                    shape: Shape::of(&field.ty),
                });
            }
        }
        let definition = Arc::new(Definition {
            attributes: attributes
                .iter()
                .map(|it| self.place(it.pound_token.span, it.bracket_token.span.close()))
                .collect(),
            name: name.to_string(),
            name_place: written::place(self.file, name.span()),
            scope: self.scope.clone(),
            generics: Generics::of(self.file, generics),
            is_union,
            fields,
            has_conditional_fields,
        });
        self.outline.definitions.push(definition.clone());
        self.bind(name, Binding::Item(Item::Type(definition)));
    }

    fn alias(&self, name: &syn::Ident, generics: &syn::Generics, ty: &syn::Type) -> Arc<Alias> {
        let (scope, generics) = (self.scope.clone(), Generics::of(self.file, generics));
        Arc::new(Alias {
            name: name.to_string(),
            name_place: written::place(self.file, name.span()),
            scope,
            generics,
            ty: Type::of(self.file, ty),
            shape: Shape::of(ty),
        })
    }

    fn add_impl(&mut self, item: &syn::ItemImpl) {
        let container = Arc::new(Container {
            scope: self.scope.clone(),
            header: self.place(item.impl_token.span, item.self_ty.span()),
            generics: Generics::of(self.file, &item.generics),
            self_type: Some(Type::of(self.file, &item.self_ty)),
            implemented: item.trait_.as_ref().map(|(_, path, _)| Type::of_trait(self.file, path)),
        });
        self.outline.containers.push(container.clone());
        for member in &item.items {
            if let syn::ImplItem::Fn(method) = member
                && self.conditions.may_hold(&method.attrs)
            {
                let is_public = matches!(method.vis, syn::Visibility::Public(_));
                self.function(&method.sig, Some(&method.block), Some(&container), is_public);
            }
        }
    }

    fn add_trait(&mut self, item: &syn::ItemTrait) {
        let mut generics = Generics::of(self.file, &item.generics);
        generics.add_bounds(self.file, "Self", &item.supertraits);
        let container = Arc::new(Container {
            scope: self.scope.clone(),
            header: self.place(item.trait_token.span, item.ident.span()),
            generics,
            self_type: None,
            implemented: None,
        });
        self.bind(&item.ident, Binding::Item(Item::Trait(container.clone())));
        for member in &item.items {
            if let syn::TraitItem::Fn(method) = member
                && self.conditions.may_hold(&method.attrs)
            {
                let is_public = matches!(item.vis, syn::Visibility::Public(_));
                self.function(&method.sig, method.default.as_ref(), Some(&container), is_public);
            }
        }
    }

    fn add_module(&mut self, item: &syn::ItemMod) {
        let binding = match &item.content {
            Some((_, items)) => {
                let visit = |reader: &mut Self| items.iter().for_each(|item| reader.visit_item(item));
                Binding::Item(Item::Module(self.in_new_scope(Some(item.ident.to_string()), visit)))
            }
            None => Binding::ModuleFile(item.attrs.iter().find_map(|attribute| {
                let setting =
                    attribute.meta.require_name_value().ok().filter(|setting| setting.path.is_ident("path"))?;
                let syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(path), .. }) = &setting.value else { return None };
                Some(path.value())
            })),
        };
        self.bind(&item.ident, binding);
    }

    fn add_imports(&mut self, mut path: Vec<String>, tree: &syn::UseTree) {
        let (name, known_as) = match tree {
            syn::UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_imports(path, &step.tree);
            }
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_imports(path.clone(), tree));
            }
            syn::UseTree::Glob(_) => return self.current().globs.push(path),
            syn::UseTree::Name(import) => (&import.ident, None),
            syn::UseTree::Rename(import) => (&import.ident, Some(import.rename.to_string())),
        };
        if name != "self" {
            path.push(name.to_string());
        }
        if let Some(known_as) = known_as.or_else(|| path.last().cloned()) {
            self.current().names.push((known_as, Binding::Import(path)));
        }
    }

    /// What a macro makes of its items is not known, so nothing outside sees them. But a span can lie in one.
    fn add_macro_call(&mut self, call: &syn::Macro) {
        self.current().has_macro_calls = true;
        match syn::parse2::<syn::File>(call.tokens.clone()) {
            Ok(items) => _ = self.in_new_scope(None, |reader| reader.visit_file(&items)),
            Err(_) => self.visit_macro(call),
        }
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_item(&mut self, item: &syn::Item) {
        let conditions = self.conditions;
        let is_on = |attributes: &[syn::Attribute]| conditions.may_hold(attributes);
        match item {
            syn::Item::Fn(item) if is_on(&item.attrs) => {
                let function =
                    self.function(&item.sig, Some(&item.block), None, matches!(item.vis, syn::Visibility::Public(_)));
                self.bind(&item.sig.ident, Binding::Item(Item::Function(function)));
            }
            syn::Item::Struct(item) if is_on(&item.attrs) => {
                self.define(&item.ident, &item.generics, &item.attrs, false, [(None, item.fields.iter().collect())])
            }
            syn::Item::Union(item) if is_on(&item.attrs) => self.define(
                &item.ident,
                &item.generics,
                &item.attrs,
                true,
                [(None, item.fields.named.iter().collect())],
            ),
            syn::Item::Enum(item) if is_on(&item.attrs) => {
                let variants =
                    item.variants.iter().map(|variant| (Some(&variant.ident), variant.fields.iter().collect()));
                self.define(&item.ident, &item.generics, &item.attrs, false, variants)
            }
            syn::Item::Type(item) if is_on(&item.attrs) => {
                self.bind(&item.ident, Binding::Item(Item::Alias(self.alias(&item.ident, &item.generics, &item.ty))))
            }
            syn::Item::Impl(item) if is_on(&item.attrs) => self.add_impl(item),
            syn::Item::Trait(item) if is_on(&item.attrs) => self.add_trait(item),
            syn::Item::Mod(item) if is_on(&item.attrs) => self.add_module(item),
            syn::Item::Use(item) if is_on(&item.attrs) => {
                self.add_imports(Vec::from_iter(item.leading_colon.as_ref().map(|_| String::new())), &item.tree)
            }
            syn::Item::Macro(item) if item.ident.is_none() && is_on(&item.attrs) => self.add_macro_call(&item.mac),
            syn::Item::Const(item) => self.visit_expr(&item.expr),
            syn::Item::Static(item) => self.visit_expr(&item.expr),
            _ => {}
        }
    }

    fn visit_block(&mut self, block: &syn::Block) {
        if block.stmts.iter().any(|statement| matches!(statement, syn::Stmt::Item(_))) {
            self.in_new_scope(None, |reader| visit::visit_block(reader, block));
        } else {
            visit::visit_block(self, block);
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let name = written::segments(&call.path).pop().unwrap_or_default();
        self.outline.macro_calls.push((name, self.place(call.path.span(), call.delimiter.span().close())));
    }
}
