//! From a [`Ty`] to text.

use super::{Argument, Bound, Closure, Lifetime, Name, Path, Signature, Ty};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// As rustc printed it.
    Exact,
    /// As a programmer would write it: without modules, regions and what is within a closure.
    Written,
}

fn list<T>(items: &[T], print: impl Fn(&T) -> String) -> String {
    items.iter().map(print).collect::<Vec<_>>().join(", ")
}

impl Ty {
    pub(crate) fn written(&self) -> String {
        self.print(Style::Written)
    }

    pub(crate) fn print(&self, style: Style) -> String {
        let is_exact = style == Style::Exact;
        match self {
            Ty::Reference { lifetime, is_mutable, referent } => {
                let lifetime = lifetime.as_ref().and_then(|lifetime| lifetime.print(style)).map(|name| name + " ");
                let mutability = if *is_mutable { "mut " } else { "" };
                format!("&{}{mutability}{}", lifetime.unwrap_or_default(), referent.print(style))
            }
            Ty::Pointer { is_mutable, pointee } => {
                format!("*{} {}", if *is_mutable { "mut" } else { "const" }, pointee.print(style))
            }
            Ty::Named(path) | Ty::Projection(path) => path.print(style),
            Ty::Tuple(elements) if elements.len() == 1 => format!("({},)", elements[0].print(style)),
            Ty::Tuple(elements) => format!("({})", list(elements, |element| element.print(style))),
            Ty::Array(element, length) => format!("[{}; {}]", element.print(style), constant(length, style)),
            Ty::Slice(element) => format!("[{}]", element.print(style)),
            Ty::Never => "!".to_owned(),
            Ty::Function(signature, path) => {
                let qualifiers = if is_exact { &signature.qualifiers[..] } else { "" };
                let path = path.as_ref().map(|path| format!(" {{{}}}", path.print(style)));
                format!("{qualifiers}fn{}{}", signature.print(style), path.unwrap_or_default())
            }
            Ty::Dyn { bounds, has_parentheses } => {
                let bounds: Vec<String> = bounds.iter().filter_map(|bound| bound.print(style)).collect();
                let text = format!("dyn {}", bounds.join(" + "));
                if *has_parentheses && is_exact { format!("({text})") } else { text }
            }
            Ty::Opaque(id, arguments) if is_exact => {
                format!("Opaque(DefId({}), [{}])", id.0, list(arguments, |argument| argument.print(style)))
            }
            Ty::Opaque(..) => "impl …".to_owned(),
            Ty::Impl(bounds) if is_exact || !bounds.contains("'?") => format!("impl {bounds}"),
            Ty::Impl(_) => "impl …".to_owned(),
            Ty::Closure(closure) => format!("{{{}}}", closure.print(style)),
            Ty::Unknown(text) if is_exact => text.clone(),
            Ty::Unknown(_) => "_".to_owned(),
        }
    }
}

/// `ValTree(Leaf(0x02): usize)` is written `2`, and `N/#1` is `N`.
fn constant(text: &str, style: Style) -> String {
    if style == Style::Exact {
        return text.to_owned();
    }
    let digits = text.strip_prefix("ValTree(Leaf(0x").and_then(|rest| rest.strip_suffix("): usize)"));
    match digits.and_then(|digits| u64::from_str_radix(digits, 16).ok()) {
        Some(number) => number.to_string(),
        None if text.contains(['(', '{']) => "_".to_owned(),
        None => text.split('/').next().unwrap_or_default().to_owned(),
    }
}

impl Lifetime {
    /// `None` if it is elided.
    fn print(&self, style: Style) -> Option<String> {
        match self {
            Lifetime::Region(region) => (style == Style::Exact).then(|| format!("'?{}", region.index())),
            Lifetime::Other(name) => (style == Style::Exact || name == "'static").then(|| name.clone()),
        }
    }
}

impl Argument {
    fn print(&self, style: Style) -> String {
        match self {
            Argument::Lifetime(lifetime) => lifetime.print(style).unwrap_or("'_".to_owned()),
            Argument::Type(ty) => ty.print(style),
            Argument::Constant(text) => constant(text, style),
            Argument::Binding(name, ty) => format!("{name} = {}", ty.print(style)),
        }
    }
}

impl Path {
    pub(crate) fn print(&self, style: Style) -> String {
        let is_plain = style == Style::Written && self.words().is_some();
        let shown = if is_plain { &self.0[self.0.len().saturating_sub(1)..] } else { &self.0 };
        let mut segments = Vec::new();
        for segment in shown {
            let mut text = match &segment.name {
                Name::Word(word) => word.clone(),
                Name::Qualified(ty, None) => format!("<{}>", ty.print(style)),
                Name::Qualified(ty, Some(path)) => format!("<{} as {}>", ty.print(style), path.print(style)),
                Name::Impl(ty, None) => format!("<impl {}>", ty.print(style)),
                Name::Impl(ty, Some(path)) => format!("<impl {} for {}>", path.print(style), ty.print(style)),
            };
            if !segment.arguments.is_empty() {
                text += if segment.has_turbofish { "::" } else { "" };
                text += &format!("<{}>", list(&segment.arguments, |argument| argument.print(style)));
            }
            segments.push(text);
        }
        segments.join("::")
    }
}

impl Signature {
    fn print(&self, style: Style) -> String {
        let mut parameters: Vec<String> = self.parameters.iter().map(|ty| ty.print(style)).collect();
        if self.is_variadic {
            parameters.push("...".to_owned());
        }
        let result = self.result.as_ref().map(|result| format!(" -> {}", result.print(style)));
        format!("({}){}", parameters.join(", "), result.unwrap_or_default())
    }
}

impl Bound {
    fn print(&self, style: Style) -> Option<String> {
        let (binder, path, call) = match self {
            Bound::Lifetime(lifetime) => return lifetime.print(style),
            Bound::Trait { binder, path, call } => (binder, path, call),
        };
        let is_callable = style == Style::Written && ["Fn", "FnMut", "FnOnce"].contains(&path.last_word());
        if let (true, [Argument::Type(Ty::Tuple(parameters)), Argument::Binding(_, result)]) =
            (is_callable, path.arguments())
        {
            let result = if *result == Ty::UNIT { String::new() } else { format!(" -> {}", result.written()) };
            return Some(format!("{}({}){result}", path.last_word(), list(parameters, Ty::written)));
        }
        let binder = if style == Style::Exact { &binder[..] } else { "" };
        let call = call.as_ref().map(|call| call.print(style));
        Some(format!("{binder}{}{}", path.print(style), call.unwrap_or_default()))
    }
}

impl Closure {
    fn print(&self, style: Style) -> String {
        match self {
            _ if style == Style::Written => if self.is_coroutine() { "async block" } else { "closure" }.to_owned(),
            Closure::Described(text) => text.clone(),
            Closure::Detailed { is_pinned, path, parts } => {
                let parts: String = parts.iter().map(|(name, ty)| format!(" {name}={}", ty.print(style))).collect();
                format!("{}{}{parts}", if *is_pinned { "static " } else { "" }, path.print(style))
            }
        }
    }
}
