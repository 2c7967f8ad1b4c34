//! From rustc's text to a [`Ty`], with or without `-Zidentify-regions` and `-Zverbose-internals`.

use region_ir::Region;

use super::{Argument, Bound, Closure, DefId, Lifetime, Name, Path, Segment, Signature, Ty};
use crate::mir::scan;

/// A deeper type is unknown, so that nothing that walks one can run out of stack.
const DEEPEST: usize = 100;

impl Ty {
    pub(in crate::mir) fn read(text: &str) -> Ty {
        let mut reader = Reader::new(text);
        reader.ty().filter(|_| reader.rest.is_empty()).unwrap_or_else(|| Ty::Unknown(text.to_owned()))
    }
}

pub(in crate::mir) struct Reader<'t> {
    pub(in crate::mir) rest: &'t str,
    depth: usize,
}

impl<'t> Reader<'t> {
    pub(in crate::mir) fn new(text: &'t str) -> Self {
        Reader { rest: text, depth: 0 }
    }

    fn eat(&mut self, token: &str) -> bool {
        self.expect(token).is_some()
    }

    fn expect(&mut self, token: &str) -> Option<()> {
        self.rest = self.rest.strip_prefix(token)?;
        Some(())
    }

    fn take(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    /// What lies within a bracket that has just been opened. The closing one is passed.
    fn until_closed(&mut self) -> Option<&'t str> {
        let (within, rest) = scan::until_closed(self.rest)?;
        self.rest = rest;
        Some(within)
    }

    /// All up to the end of the element of a list that starts here.
    fn element(&mut self) -> &'t str {
        let is_end = |&offset: &usize| self.rest[offset..].starts_with([',', ';', ')', ']', '>', '}']);
        self.take(scan::outer_offsets(self.rest).find(is_end).unwrap_or(self.rest.len()))
    }

    fn list<T>(&mut self, close: &str, element: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut elements = Vec::new();
        while !self.eat(close) {
            elements.push(element(self)?);
            if !self.eat(", ") && !self.eat(",") && !self.rest.starts_with(close) {
                return None;
            }
        }
        Some(elements)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.depth += 1;
        let result = if self.depth < DEEPEST { read(self) } else { None };
        self.depth -= 1;
        result
    }

    pub(in crate::mir) fn ty(&mut self) -> Option<Ty> {
        self.nested(Self::any_type)
    }

    fn any_type(&mut self) -> Option<Ty> {
        if self.eat("&") {
            let lifetime = self.lifetime();
            if lifetime.is_some() {
                self.expect(" ")?;
            }
            Some(Ty::Reference { lifetime, is_mutable: self.eat("mut "), referent: Box::new(self.ty()?) })
        } else if self.eat("*") {
            let is_mutable = self.eat("mut ");
            (is_mutable || self.eat("const ")).then_some(())?;
            Some(Ty::Pointer { is_mutable, pointee: Box::new(self.ty()?) })
        } else if self.eat("!") {
            Some(Ty::Never)
        } else if self.eat("[") {
            let element = Box::new(self.ty()?);
            if self.eat("]") {
                return Some(Ty::Slice(element));
            }
            self.expect("; ")?;
            Some(Ty::Array(element, self.until_closed()?.to_owned()))
        } else if self.eat("(") {
            self.tuple_or_dyn()
        } else if self.eat("dyn ") {
            Some(Ty::Dyn { bounds: self.bounds()?, has_parentheses: false })
        } else if self.eat("impl ") {
            Some(Ty::Impl(self.impl_bounds().to_owned()))
        } else if self.eat("Opaque(DefId(") {
            let id = DefId(self.until_closed()?.to_owned());
            self.expect(", [")?;
            let arguments = self.list("]", Self::argument)?;
            self.expect(")")?;
            Some(Ty::Opaque(id, arguments))
        } else if self.eat("{") {
            Some(Ty::Closure(Box::new(self.closure()?)))
        } else if ["fn(", "for<", "unsafe ", "extern \"", "#["].iter().any(|start| self.rest.starts_with(start)) {
            self.function()
        } else {
            let path = self.path()?;
            let is_projection = matches!(path.0[0].name, Name::Qualified(_, Some(_)));
            Some(if is_projection { Ty::Projection(path) } else { Ty::Named(path) })
        }
    }

    fn tuple_or_dyn(&mut self) -> Option<Ty> {
        if self.eat(")") {
            return Some(Ty::UNIT);
        }
        match self.ty()? {
            Ty::Dyn { bounds, has_parentheses: false } if self.eat(")") => {
                Some(Ty::Dyn { bounds, has_parentheses: true })
            }
            first => {
                (self.eat(", ") || self.eat(",")).then_some(())?;
                let mut elements = vec![first];
                elements.extend(self.list(")", Self::ty)?);
                Some(Ty::Tuple(elements))
            }
        }
    }

    /// The bounds are the source's own text. They end with the type, or with what a type can be followed by.
    fn impl_bounds(&mut self) -> &'t str {
        let is_end = |&offset: &usize| {
            let rest = &self.rest[offset..];
            let is_next_part = rest.strip_prefix(' ').is_some_and(|after| {
                after.starts_with('{')
                    || after.starts_with("as ")
                    || after[scan::leading_word(after).len()..].starts_with('=')
            });
            rest.starts_with([',', ';', ')', ']', '>', '}']) || is_next_part
        };
        self.take(scan::outer_offsets(self.rest).find(is_end).unwrap_or(self.rest.len()))
    }

    /// `'?7`, `'a`, `'{erased}`, `'^0`, `'^1_0.Named(DefId(…))`
    fn lifetime(&mut self) -> Option<Lifetime> {
        let name = self.rest.strip_prefix('\'')?;
        if let Some((number, rest)) = name.strip_prefix('?').and_then(scan::leading_number) {
            self.rest = rest;
            return (number as usize <= Region::MAX_INDEX).then(|| Lifetime::Region(Region::from_raw(number)));
        }
        let is_end = |&offset: &usize| name[offset..].starts_with([' ', ',', ')', ']', '>']);
        let length = scan::outer_offsets(name).find(is_end).unwrap_or(name.len());
        let is_character = name[..length].ends_with('\'') || length == 0;
        (!is_character).then(|| Lifetime::Other(self.take(length + 1).to_owned()))
    }

    fn argument(&mut self) -> Option<Argument> {
        if let Some(lifetime) = self.lifetime() {
            return Some(Argument::Lifetime(lifetime));
        }
        let word = scan::leading_word(self.rest);
        let after_word = &self.rest[word.len()..];
        if after_word.starts_with(" = ") {
            self.take(word.len() + " = ".len());
            return Some(Argument::Binding(word.to_owned(), self.ty()?));
        }
        let is_constant = self.rest.starts_with(|first: char| first.is_ascii_digit() || first == '-' || first == '\'')
            || after_word.starts_with("/#")
            || ["ValTree", "Unevaluated", "UnevaluatedConst"].contains(&word) && after_word.starts_with(['(', ' ']);
        Some(if is_constant { Argument::Constant(self.element().to_owned()) } else { Argument::Type(self.ty()?) })
    }

    pub(in crate::mir) fn path(&mut self) -> Option<Path> {
        let mut segments = vec![self.segment()?];
        while self.eat("::") {
            segments.push(self.segment()?);
        }
        Some(Path(segments))
    }

    fn segment(&mut self) -> Option<Segment> {
        let name = self.nested(Self::name)?;
        // An `impl` lies in a module or a function. After `Option`, `::<impl Fn()>` is an argument.
        let is_a_type = matches!(&name, Name::Word(word) if word.starts_with(char::is_uppercase));
        let has_turbofish = self.rest.starts_with("::<") && (is_a_type || !self.is_at_an_impl());
        let mut arguments = Vec::new();
        if (has_turbofish && self.eat("::<")) || self.eat("<") {
            arguments = self.list(">", Self::argument).filter(|arguments| !arguments.is_empty())?;
        }
        Some(Segment { name, arguments, has_turbofish })
    }

    /// `::<impl str>::trim` is a segment. At the end of a path, the same would be a generic argument.
    fn is_at_an_impl(&self) -> bool {
        let Some((within, after)) = self.rest.strip_prefix("::<impl ").and_then(scan::until_closed) else {
            return false;
        };
        after.starts_with("::") && scan::split_once(within, ", ").is_none()
    }

    fn name(&mut self) -> Option<Name> {
        let start = self.rest;
        if self.eat("<impl at ") || self.eat("{") {
            self.until_closed()?;
            return Some(Name::Word(start[..start.len() - self.rest.len()].to_owned()));
        }
        if !self.eat("<") {
            let prefix = if self.rest.starts_with("r#") { 2 } else { 0 };
            let length = scan::leading_word(&self.rest[prefix..]).len();
            return (length > 0).then(|| Name::Word(self.take(prefix + length).to_owned()));
        }
        let (within, _) = scan::until_closed(self.rest)?;
        let name = if within.starts_with("impl ") && scan::split_once(within, " as ").is_none() {
            self.expect("impl ")?;
            let has_a_trait = scan::split_once(within, " for ").is_some();
            let trait_path = if has_a_trait { Some(self.path().filter(|_| self.eat(" for "))?) } else { None };
            Name::Impl(self.ty()?, trait_path)
        } else {
            let ty = self.ty()?;
            Name::Qualified(ty, if self.eat(" as ") { Some(self.path()?) } else { None })
        };
        self.expect(">")?;
        Some(name)
    }

    fn function(&mut self) -> Option<Ty> {
        let (qualifiers, _) = scan::split_once(self.rest, "fn(")?;
        let qualifiers = self.take(qualifiers.len()).to_owned();
        self.expect("fn(")?;
        let signature = Box::new(Signature { qualifiers, ..self.call()? });
        let path = if self.eat(" {") { Some(self.path().filter(|_| self.eat("}"))?) } else { None };
        Some(Ty::Function(signature, path))
    }

    /// `A, B) -> R`
    fn call(&mut self) -> Option<Signature> {
        let parameter = |reader: &mut Self| if reader.eat("...") { Some(None) } else { reader.ty().map(Some) };
        let parameters = self.list(")", parameter)?;
        Some(Signature {
            qualifiers: String::new(),
            is_variadic: parameters.last() == Some(&None),
            parameters: parameters.into_iter().flatten().collect(),
            result: if self.eat(" -> ") { Some(self.ty()?) } else { None },
        })
    }

    fn bounds(&mut self) -> Option<Vec<Bound>> {
        let mut bounds = vec![self.bound()?];
        while self.eat(" + ") {
            bounds.push(self.bound()?);
        }
        Some(bounds)
    }

    fn bound(&mut self) -> Option<Bound> {
        if let Some(lifetime) = self.lifetime() {
            return Some(Bound::Lifetime(lifetime));
        }
        let start = self.rest;
        if self.eat("for<") {
            self.until_closed()?;
            self.expect(" ")?;
        }
        let binder = start[..start.len() - self.rest.len()].to_owned();
        let path = self.path()?;
        Some(Bound::Trait { binder, path, call: if self.eat("(") { Some(Box::new(self.call()?)) } else { None } })
    }

    /// `static PATH NAME=TYPE …}`, or `closure@SPAN}`.
    fn closure(&mut self) -> Option<Closure> {
        let (within, _) = scan::until_closed(self.rest)?;
        if scan::split_once(within, " upvar_tys=").is_none() {
            return Some(Closure::Described(self.until_closed()?.to_owned()));
        }
        let (is_pinned, path) = (self.eat("static "), self.path()?);
        let mut parts = Vec::new();
        while self.eat(" ") {
            let name = self.take(scan::leading_word(self.rest).len()).to_owned();
            self.expect("=")?;
            parts.push((name, self.ty()?));
        }
        self.expect("}")?;
        Some(Closure::Detailed { is_pinned, path, parts })
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Style, reprint_type};
    use super::*;

    #[test]
    fn each_form_prints_back_as_it_was_read() {
        for text in [
            "&'?1 mut [(u8,); ValTree(Leaf(0x02): usize)]",
            "*const (dyn for<'a> Fn(&'a u8) -> u8 + Send + '?3)",
            "<T as Tr<'?3, N/#2>>::Out<'?4>",
            "for<Region(BrAnon)> unsafe extern \"C\" fn(&'^0 u8, ...) -> !",
            "fn(impl Into<u8>) {core::str::<impl str>::f::<impl Into<u8>>}",
            "Opaque(DefId(0:3 ~ a[38]::f::{opaque#0}), ['?4, T, 'x', -1])",
            "{static f<'?1>::{closure#0} upvar_tys=(&'?2 u8,) return_ty=impl Sized yield_ty=()}",
            "Map<{closure@a b.rs:1:2: 1:4}, dyn Iterator<Item = ()>>",
        ] {
            assert_eq!(reprint_type(text).as_deref(), Some(text));
        }
    }

    #[test]
    fn what_is_not_understood_is_unknown_and_has_no_regions() {
        for text in ["&'?1", "u8 is 1..", &"&".repeat(10_000), "Vec<&'?1 u8"] {
            assert!(matches!(Ty::read(text), Ty::Unknown(_)) && Ty::read(text).regions().next().is_none());
        }
    }

    #[test]
    fn a_type_is_written_without_paths_and_numbers() {
        let ty = Ty::read("&'?1 mut std::vec::Vec<(Lexer<'?2>, {closure@a.rs:1:2: 1:4}, Box<(dyn Send + '?3)>)>");
        assert_eq!(ty.print(Style::Written), "&mut Vec<(Lexer<'_>, {closure}, Box<dyn Send>)>");
        assert_eq!(ty.regions().map(Region::index).collect::<Vec<_>>(), [1, 2, 3]);
    }
}
