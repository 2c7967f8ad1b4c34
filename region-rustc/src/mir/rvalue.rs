//! The right side of an assignment.

use region_ir::Region;

use super::place::{MirPlace, Operand};
use super::scan;
use super::ty::{Path, Reader, Ty};

#[derive(Clone, Debug)]
pub(crate) enum Rvalue {
    Use(Operand),
    Borrow(Borrow),
    /// `&raw const PLACE`. A fake one only serves to get the length of a slice.
    RawBorrow {
        kind: BorrowKind,
        place: MirPlace,
    },
    Cast(Operand, Ty),
    Aggregate(Aggregate),
    /// It reads which variant a place is, or how long.
    Inspect(MirPlace),
    /// Arithmetic and the like, which keeps nothing of its operands.
    Operation(Vec<Operand>),
}

#[derive(Clone, Debug)]
pub(crate) struct Borrow {
    pub(crate) region: Option<Region>,
    pub(crate) kind: BorrowKind,
    pub(crate) place: MirPlace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BorrowKind {
    Shared,
    Mutable,
    /// It keeps a guard from changing which variant a place is. It is not in the source.
    Fake,
    /// The same for all of a place.
    DeepFake,
}

/// A value that is put together from fields.
#[derive(Clone, Debug)]
pub(crate) struct Aggregate {
    pub(crate) kind: AggregateKind,
    pub(crate) fields: Vec<Operand>,
}

#[derive(Clone, Debug)]
pub(crate) enum AggregateKind {
    Tuple,
    Array,
    /// A struct or a variant.
    Named(Path),
    Closure(MadeClosure),
}

#[derive(Clone, Debug)]
pub(crate) struct MadeClosure {
    pub(crate) is_coroutine: bool,
    /// Whether it is the future of an `async fn`.
    pub(crate) is_async_function: bool,
    /// The regions in its signature, or in what it gives when it is done.
    pub(crate) signature_regions: Vec<Region>,
    /// Those in the types of what it captures.
    pub(crate) capture_regions: Vec<Region>,
}

const OPERATORS: &str = "Add AddWithOverflow Sub SubWithOverflow Mul MulWithOverflow Div Rem BitAnd BitOr BitXor Shl \
    Shr Eq Ne Lt Le Gt Ge Cmp Offset Not Neg PtrMetadata ShallowInitBox SizeOf AlignOf OffsetOf UbChecks";

pub(super) fn operands(list: &str) -> Vec<Operand> {
    scan::split(list, ",").into_iter().map(Operand::parse).collect()
}

/// The type of the first constant that the comments below a statement describe.
pub(super) fn first_constant(comments: &str) -> Option<Ty> {
    let (_, description) = comments.split_once("+ const_: Const { ty: ")?;
    let mut reader = Reader::new(description);
    reader.ty().filter(|_| reader.rest.starts_with(", val: "))
}

impl Rvalue {
    pub(super) fn parse(text: &str, comments: &str) -> Option<Rvalue> {
        let operand = |text: &str| match Operand::parse(text) {
            Operand::Constant(None) => Operand::Constant(first_constant(comments)),
            operand => operand,
        };
        if let Some(rest) = text.strip_prefix('&') {
            return borrow(rest);
        }
        if let Some((value, rest)) = scan::split_once(text, " as ") {
            let (ty, _kind_of_cast) = scan::last_brackets(rest, '(')?;
            return Some(Rvalue::Cast(operand(value), Ty::read(ty.trim_end())));
        }
        if let Some(place) = text.strip_prefix("deref_copy ") {
            return Some(Rvalue::Use(operand(place)));
        }
        if ["move ", "copy ", "const ", "ConstValue("].iter().any(|keyword| text.starts_with(keyword)) {
            return Some(Rvalue::Use(operand(text)));
        }
        let name = scan::leading_word(text);
        match text[name.len()..].strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
            Some(place) if name == "discriminant" || name == "Len" => MirPlace::parse(place).map(Rvalue::Inspect),
            Some(list) if OPERATORS.split(' ').any(|known| known == name) => Some(Rvalue::Operation(operands(list))),
            _ => aggregate(text, comments).map(Rvalue::Aggregate),
        }
    }

    /// The one place that it copies, moves, borrows or casts.
    pub(crate) fn source(&self) -> Option<&MirPlace> {
        match self {
            Rvalue::Use(operand) | Rvalue::Cast(operand, _) => operand.place(),
            Rvalue::Borrow(borrow) => Some(&borrow.place),
            _ => None,
        }
    }

    pub(crate) fn operands(&self) -> &[Operand] {
        match self {
            Rvalue::Use(operand) | Rvalue::Cast(operand, _) => std::slice::from_ref(operand),
            Rvalue::Aggregate(Aggregate { fields: operands, .. }) | Rvalue::Operation(operands) => operands,
            Rvalue::Borrow(_) | Rvalue::RawBorrow { .. } | Rvalue::Inspect(_) => &[],
        }
    }
}

/// `'?7 mut PLACE` or `raw const PLACE`, after the `&`.
fn borrow(text: &str) -> Option<Rvalue> {
    if text.starts_with("/*tls*/") {
        return Some(Rvalue::Operation(Vec::new()));
    }
    if let Some(place) = text.strip_prefix("raw const (fake) ") {
        return Some(Rvalue::RawBorrow { kind: BorrowKind::Fake, place: MirPlace::parse(place)? });
    }
    let (qualifiers, place) = text.split_at(text.find(['(', '_'])?);
    let has = |word: &str| qualifiers.split(' ').any(|qualifier| qualifier == word);
    let kind = match (has("fake"), has("shallow"), has("mut")) {
        (true, true, _) => BorrowKind::Fake,
        (true, false, _) => BorrowKind::DeepFake,
        (false, _, true) => BorrowKind::Mutable,
        (false, _, false) => BorrowKind::Shared,
    };
    let place = MirPlace::parse(place)?;
    if has("raw") {
        return Some(Rvalue::RawBorrow { kind, place });
    }
    Some(Rvalue::Borrow(Borrow { region: scan::regions_in(qualifiers).next(), kind, place }))
}

fn aggregate(text: &str, comments: &str) -> Option<Aggregate> {
    let (mut path, mut fields) = (text, Vec::new());
    if let Some((before, named_fields)) = scan::last_brackets(text, '{').filter(|_| text.ends_with(" }")) {
        path = before.trim_end();
        for (_, value) in scan::split(named_fields, ",").into_iter().filter_map(|field| field.split_once(": ")) {
            fields.push(Operand::parse(value));
        }
    } else if let Some((before, list)) = scan::last_brackets(text, '(').or_else(|| scan::last_brackets(text, '[')) {
        // `[VALUE; LENGTH]` repeats one operand.
        (path, fields) = (before, operands(scan::split_once(list, "; ").map_or(list, |(value, _)| value)));
    }
    let kind = if path.is_empty() {
        if text.starts_with('[') { AggregateKind::Array } else { AggregateKind::Tuple }
    } else if path.starts_with('{') {
        AggregateKind::Closure(made_closure(path.starts_with("{coroutine@"), comments))
    } else {
        AggregateKind::Named(Reader::new(path).path()?)
    };
    Some(Aggregate { kind, fields })
}

/// The comments list its generic arguments, one to a line. The last two are its signature and its captures.
fn made_closure(is_coroutine: bool, comments: &str) -> MadeClosure {
    let arguments: Vec<&str> = comments.lines().take_while(|line| !line.trim_end().ends_with("// ]")).collect();
    let regions =
        |from_end: usize| arguments.iter().nth_back(from_end).into_iter().flat_map(|line| scan::regions_in(line));
    MadeClosure {
        is_coroutine,
        is_async_function: comments.contains("+ kind: Some(Desugared(Async, Fn))"),
        signature_regions: regions(1).collect(),
        capture_regions: regions(0).collect(),
    }
}
