//! The single mistakes that can be planted in a file.

use std::ops::{Range, RangeInclusive};

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Elided,
    AddedToSelf,
    Swapped,
    BoundRemoved,
    MoveRemoved,
    CopyDropped,
    LetInlined,
}

#[derive(Clone, Debug)]
pub struct Mistake {
    pub kind: Kind,
    /// Byte ranges and their new text, from the last to the first. No line moves.
    pub edits: Vec<(Range<usize>, String)>,
    pub line: usize,
    /// The lines of the function that it is in.
    pub function: RangeInclusive<usize>,
}

pub fn all_in(text: &str) -> Vec<Mistake> {
    let mut finder = Finder { text, lifetimes: Vec::new(), function: None, found: Vec::new() };
    if let Ok(file) = syn::parse_file(text) {
        finder.visit_file(&file);
    }
    finder.found
}

struct Finder<'t> {
    text: &'t str,
    /// Those of the `impl` that is being read.
    lifetimes: Vec<String>,
    function: Option<RangeInclusive<usize>>,
    found: Vec<Mistake>,
}

/// What is written within some syntax.
#[derive(Default)]
struct Mentions {
    lifetimes: Vec<syn::Lifetime>,
    bounds: Vec<syn::Lifetime>,
    variables: Vec<syn::Ident>,
}

impl Visit<'_> for Mentions {
    fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
        self.lifetimes.push(lifetime.clone());
    }

    fn visit_type_param_bound(&mut self, bound: &syn::TypeParamBound) {
        match bound {
            syn::TypeParamBound::Lifetime(lifetime) => self.bounds.push(lifetime.clone()),
            _ => visit::visit_type_param_bound(self, bound),
        }
    }

    fn visit_expr_path(&mut self, path: &syn::ExprPath) {
        self.variables.extend(path.path.get_ident().cloned());
    }
}

fn is_for_tests(attributes: &[syn::Attribute]) -> bool {
    attributes.iter().any(|it| it.meta.require_list().is_ok_and(|list| list.tokens.to_string() == "test"))
}

fn declared(generics: &syn::Generics) -> Vec<String> {
    generics.lifetimes().map(|parameter| parameter.lifetime.to_string()).collect()
}

impl Finder<'_> {
    fn add(&mut self, kind: Kind, at: Span, edits: Vec<(Range<usize>, String)>) {
        let keeps_lines =
            edits.iter().all(|(bytes, new)| !self.text[bytes.clone()].contains('\n') && !new.contains('\n'));
        // syn has the lifetime of `&'a self` twice: as it is written, and in the type that this stands for.
        let is_new = self.found.iter().all(|earlier| earlier.edits != edits);
        if let Some(function) = self.function.clone().filter(|_| keeps_lines && is_new) {
            self.found.push(Mistake { kind, edits, line: at.start().line, function });
        }
    }

    fn replace(&mut self, kind: Kind, span: Span, new: &str) {
        self.add(kind, span, vec![(span.byte_range(), new.to_owned())]);
    }

    fn in_function(&mut self, signature: &syn::Signature, body: &syn::Block) {
        let outer = self.function.replace(signature.span().start().line..=body.span().end().line);
        let (mut mentions, in_scope) =
            (Mentions::default(), [self.lifetimes.clone(), declared(&signature.generics)].concat());
        signature.inputs.iter().for_each(|input| mentions.visit_fn_arg(input));
        mentions.visit_return_type(&signature.output);
        for lifetime in mentions.lifetimes.clone().iter().filter(|it| it.ident != "_") {
            let follows_a_reference = self.text[..lifetime.span().byte_range().start].ends_with('&');
            let mut bytes = lifetime.span().byte_range();
            bytes.end += usize::from(follows_a_reference && self.text[bytes.end..].starts_with(' '));
            self.add(
                Kind::Elided,
                lifetime.span(),
                vec![(bytes, if follows_a_reference { "" } else { "'_" }.to_owned())],
            );
            for other in in_scope.iter().filter(|other| **other != lifetime.to_string()) {
                self.replace(Kind::Swapped, lifetime.span(), other);
            }
        }
        if let Some((ampersand, None)) = signature.receiver().and_then(|receiver| receiver.reference.as_ref()) {
            for lifetime in self.lifetimes.clone() {
                self.replace(Kind::AddedToSelf, ampersand.span, &format!("&{lifetime} "));
            }
        }
        mentions.visit_generics(&signature.generics);
        for bound in mentions.bounds {
            let mut bytes = bound.span().byte_range();
            let (before, after) = (self.text[..bytes.start].trim_end(), self.text[bytes.end..].trim_start());
            if let Some(earlier_bounds) = before.strip_suffix('+') {
                bytes.start = earlier_bounds.trim_end().len();
            } else if after.starts_with('+') {
                bytes.end = self.text.len() - after.len() + 1;
            }
            self.add(Kind::BoundRemoved, bound.span(), vec![(bytes, String::new())]);
        }
        self.visit_block(body);
        self.function = outer;
    }

    fn inline(&mut self, statement: &syn::Stmt, next: &syn::Stmt) -> Option<()> {
        let syn::Stmt::Local(local) = statement else { return None };
        let (syn::Pat::Ident(name), value) = (&local.pat, &local.init.as_ref()?.expr) else { return None };
        let mut mentions = Mentions::default();
        mentions.visit_stmt(next);
        let uses: Vec<&syn::Ident> = mentions.variables.iter().filter(|it| **it == name.ident).collect();
        let [only_use] = uses[..] else { return None };
        matches!(**value, syn::Expr::MethodCall(_) | syn::Expr::Call(_)).then_some(())?;
        // Nearly all others compile: no borrow of the value is kept, and it shares no variable with its new neighbours.
        let mut in_value = Mentions::default();
        in_value.visit_expr(value);
        let shares_a_variable = in_value.variables.iter().any(|it| mentions.variables.contains(it));
        (shares_a_variable || matches!(next, syn::Stmt::Local(_))).then_some(())?;
        let inlined = (only_use.span().byte_range(), self.text[value.span().byte_range()].to_owned());
        self.add(Kind::LetInlined, only_use.span(), vec![inlined, (local.span().byte_range(), String::new())]);
        Some(())
    }
}

impl Visit<'_> for Finder<'_> {
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        if !is_for_tests(&module.attrs) {
            visit::visit_item_mod(self, module);
        }
    }

    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        let outer = std::mem::replace(&mut self.lifetimes, declared(&item.generics));
        visit::visit_item_impl(self, item);
        self.lifetimes = outer;
    }

    fn visit_item_fn(&mut self, function: &syn::ItemFn) {
        let outer = std::mem::take(&mut self.lifetimes);
        self.in_function(&function.sig, &function.block);
        self.lifetimes = outer;
    }

    fn visit_impl_item_fn(&mut self, function: &syn::ImplItemFn) {
        self.in_function(&function.sig, &function.block);
    }

    fn visit_expr_closure(&mut self, closure: &syn::ExprClosure) {
        if let Some(keyword) = &closure.capture {
            self.replace(Kind::MoveRemoved, keyword.span, "");
        }
        visit::visit_expr_closure(self, closure);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        if ["clone", "to_owned", "to_string", "to_vec", "cloned", "copied"].iter().any(|name| call.method == name) {
            let bytes = call.dot_token.span.byte_range().start..call.span().byte_range().end;
            self.add(Kind::CopyDropped, call.method.span(), vec![(bytes, String::new())]);
        }
        visit::visit_expr_method_call(self, call);
    }

    fn visit_block(&mut self, block: &syn::Block) {
        for pair in block.stmts.windows(2) {
            self.inline(&pair[0], &pair[1]);
        }
        visit::visit_block(self, block);
    }
}
