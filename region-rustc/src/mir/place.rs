//! Places and operands: where a statement reads and writes.

use super::scan;
use super::ty::Ty;

/// A parameter, a variable or a temporary: the `3` of `_3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Local(pub(crate) u32);

impl Local {
    /// Where a body puts its result.
    pub(crate) const RESULT: Local = Local(0);
    /// In a closure or a coroutine, its captured variables.
    pub(crate) const ENVIRONMENT: Local = Local(1);

    pub(super) fn leading(text: &str) -> Option<(Local, &str)> {
        let (number, rest) = scan::leading_number(text.strip_prefix('_')?)?;
        Some((Local(number), rest))
    }

    /// The local with a name such as `_3`.
    pub(crate) fn named(name: &str) -> Option<Local> {
        Local::leading(name).filter(|(_, rest)| rest.is_empty()).map(|(local, _)| local)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Projection {
    Deref,
    Field {
        index: usize,
        ty: Ty,
    },
    Variant(String),
    /// `[_4]`
    Index(Local),
    /// An element that a pattern names. The pattern matches only what has `least_length` elements or more.
    Element {
        offset: u32,
        is_from_end: bool,
        least_length: u32,
    },
    /// The rest that a pattern names. `to` counts from the end of a slice, and from the start of an array.
    Subslice {
        from: u32,
        to: u32,
        is_from_end: bool,
    },
    /// The same memory, as another type.
    Cast(Ty),
}

/// A local, or a part of it, or what it points to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MirPlace {
    pub(crate) local: Local,
    /// From the local outwards.
    pub(crate) projections: Vec<Projection>,
}

impl From<Local> for MirPlace {
    fn from(local: Local) -> Self {
        MirPlace { local, projections: Vec::new() }
    }
}

impl MirPlace {
    /// The place that `text` starts with, and the rest.
    ///
    /// Each projection but an index wraps its base in parentheses, as in `(*((*_1).0: &u8))[_4]`.
    pub(super) fn leading(text: &str) -> Option<(MirPlace, &str)> {
        let openings = text.bytes().take_while(|byte| matches!(byte, b'(' | b'*')).count();
        let mut unclosed = &text[..openings];
        let (local, mut rest) = Local::leading(&text[openings..])?;
        let mut projections = Vec::new();
        loop {
            if let Some(after_bracket) = rest.strip_prefix('[') {
                let (within, after) = scan::until_closed(after_bracket)?;
                projections.push(index(within)?);
                rest = after;
            } else if unclosed.is_empty() {
                return Some((MirPlace { local, projections }, rest));
            } else if let Some(outer) = unclosed.strip_suffix("(*") {
                (unclosed, rest) = (outer, rest.strip_prefix(')')?);
                projections.push(Projection::Deref);
            } else {
                let (within, after) = scan::until_closed(rest)?;
                (unclosed, rest) = (unclosed.strip_suffix('(')?, after);
                projections.push(field_or_variant(within)?);
            }
        }
    }

    /// The place that all of `text` is.
    pub(super) fn parse(text: &str) -> Option<MirPlace> {
        MirPlace::leading(text).filter(|(_, rest)| rest.is_empty()).map(|(place, _)| place)
    }

    /// The local, if the place is all of one.
    pub(crate) fn as_local(&self) -> Option<Local> {
        self.projections.is_empty().then_some(self.local)
    }

    pub(crate) fn has_deref(&self) -> bool {
        self.projections.contains(&Projection::Deref)
    }

    /// The index of the field that it selects first.
    pub(crate) fn first_field(&self) -> Option<usize> {
        match self.projections.iter().find(|&projection| *projection != Projection::Deref)? {
            Projection::Field { index, .. } => Some(*index),
            _ => None,
        }
    }
}

/// `.0: TYPE`, ` as Some` or ` as TYPE`
fn field_or_variant(text: &str) -> Option<Projection> {
    if let Some(name) = text.strip_prefix(" as ") {
        let is_variant = name.chars().all(|character| scan::is_word_character(character) || character == '#');
        return Some(if is_variant { Projection::Variant(name.to_owned()) } else { Projection::Cast(Ty::read(name)) });
    }
    let (index, rest) = scan::leading_number(text.strip_prefix('.')?)?;
    Some(Projection::Field { index: index as usize, ty: Ty::read(rest.strip_prefix(": ")?) })
}

/// `_4`, `0 of 2`, `-1 of 2`, `1..3`, `1:-1`, `1:` or `:-1`
fn index(text: &str) -> Option<Projection> {
    let number = |digits: &str| if digits.is_empty() { Some(0) } else { digits.trim_start_matches('-').parse().ok() };
    if let Some((offset, length)) = text.split_once(" of ") {
        let is_from_end = offset.starts_with('-');
        Some(Projection::Element { offset: number(offset)?, is_from_end, least_length: number(length)? })
    } else if let Some((from, to)) = text.split_once("..").or_else(|| text.split_once(':')) {
        Some(Projection::Subslice { from: number(from)?, to: number(to)?, is_from_end: text.contains(':') })
    } else {
        Local::named(text).map(Projection::Index)
    }
}

/// A value that a statement reads.
#[derive(Clone, Debug)]
pub(crate) enum Operand {
    Copy(MirPlace),
    Move(MirPlace),
    /// With its type, where the dump has that.
    Constant(Option<Ty>),
}

impl Operand {
    pub(super) fn parse(text: &str) -> Operand {
        if let Some(place) = text.strip_prefix("move ").and_then(MirPlace::parse) {
            return Operand::Move(place);
        }
        if let Some(place) = MirPlace::parse(text.strip_prefix("copy ").unwrap_or(text)) {
            return Operand::Copy(place);
        }
        let value =
            text.trim_start_matches("const ").strip_prefix("ConstValue(").and_then(|rest| rest.strip_suffix(')'));
        Operand::Constant(value.and_then(|value| scan::split_once(value, ": ")).map(|(_, ty)| Ty::read(ty)))
    }

    pub(crate) fn place(&self) -> Option<&MirPlace> {
        match self {
            Operand::Copy(place) | Operand::Move(place) => Some(place),
            Operand::Constant(_) => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn projections_are_read_from_the_local_outwards() {
        let place = MirPlace::parse("(*((*_1).2: &'?6 [(u8, u8); 3]))[_4]").unwrap();
        let field = Projection::Field { index: 2, ty: Ty::read("&'?6 [(u8, u8); 3]") };
        assert_eq!(place.projections, [Projection::Deref, field, Projection::Deref, Projection::Index(Local(4))]);
        assert_eq!((place.local, place.first_field()), (Local(1), Some(2)));
        assert_eq!(MirPlace::parse("(_1, _2)"), None);
    }
}
