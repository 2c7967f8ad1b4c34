//! Statements and terminators. What is not understood becomes an `Unknown`, and is never refused.

use region_ir::Span;
use region_ir::formats::dump;
use region_report::Place;

use super::callee::Callee;
use super::place::{Local, MirPlace, Operand};
use super::rvalue::{self, Aggregate, AggregateKind, Borrow, MadeClosure, Rvalue};
use super::scan;
use super::ty::Ty;

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub(crate) kind: StatementKind,
    /// The source that it comes from.
    pub(crate) place: Option<Place>,
    /// Whether it runs only while unwinding.
    pub(crate) is_cleanup: bool,
    /// For a terminator, the blocks that control can go on to.
    pub(crate) successors: Vec<u32>,
    /// What rustc printed, for people to see.
    pub(crate) text: String,
}

#[derive(Clone, Debug)]
pub(crate) enum StatementKind {
    Assign(MirPlace, Rvalue),
    Call(Box<Call>),
    /// The place gets what the coroutine is resumed with.
    Yield(MirPlace, Operand),
    Drop(MirPlace),
    StorageLive(Local),
    StorageDead(Local),
    /// A branch or an assertion.
    Test(Vec<Operand>),
    /// It keeps the place's local alive, and touches no memory.
    Mention(MirPlace),
    Return,
    /// Any other way out: the end of unwinding, or of dropping a coroutine.
    Exit,
    /// A jump or a marker.
    Nothing,
    /// With the locals that its text names.
    Unknown(Vec<Local>),
}

#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub(crate) destination: MirPlace,
    /// `None` for a call through a variable.
    pub(crate) callee: Option<Callee>,
    /// That variable.
    pub(crate) pointer: Option<Operand>,
    pub(crate) arguments: Vec<Operand>,
}

const WITHOUT_EFFECT: &str = "goto nop falseEdge falseUnwind unreachable terminate abort Coverage \
    ConstEvalCounter BackwardIncompatibleDropHint";

impl Statement {
    pub(super) fn parse(statement: &dump::Statement<'_>) -> Statement {
        let (code, targets) = without_targets(statement.text);
        let blocks = targets.split("bb").skip(1).filter_map(scan::leading_number);
        let kind = kind(code, !targets.is_empty(), statement.comments);
        Statement {
            kind: kind.unwrap_or_else(|| StatementKind::Unknown(mentions(code))),
            place: statement.span.map(Place::from),
            is_cleanup: statement.is_cleanup,
            successors: blocks.map(|(block, _)| block).collect(),
            text: without_internals(statement.text),
        }
    }

    /// The place that it assigns to.
    pub(crate) fn destination(&self) -> Option<&MirPlace> {
        match &self.kind {
            StatementKind::Assign(destination, _) | StatementKind::Yield(destination, _) => Some(destination),
            StatementKind::Call(call) => Some(&call.destination),
            _ => None,
        }
    }

    pub(crate) fn value(&self) -> Option<&Rvalue> {
        if let StatementKind::Assign(_, value) = &self.kind { Some(value) } else { None }
    }

    pub(crate) fn borrow(&self) -> Option<&Borrow> {
        if let Rvalue::Borrow(borrow) = self.value()? { Some(borrow) } else { None }
    }

    pub(crate) fn call(&self) -> Option<&Call> {
        if let StatementKind::Call(call) = &self.kind { Some(call) } else { None }
    }

    /// The closure or the coroutine that it makes.
    pub(crate) fn closure(&self) -> Option<(&MadeClosure, &Aggregate)> {
        match self.value()? {
            Rvalue::Aggregate(aggregate @ Aggregate { kind: AggregateKind::Closure(made), .. }) => {
                Some((made, aggregate))
            }
            _ => None,
        }
    }

    /// The values that it reads.
    pub(crate) fn operands(&self) -> &[Operand] {
        match &self.kind {
            StatementKind::Assign(_, value) => value.operands(),
            StatementKind::Call(call) => &call.arguments,
            StatementKind::Yield(_, value) => std::slice::from_ref(value),
            StatementKind::Test(operands) => operands,
            _ => &[],
        }
    }

    /// Whether it only gives the `()` with which a block or a branch ends.
    /// The places that it reads, writes, borrows or mentions.
    pub(crate) fn places(&self) -> impl Iterator<Item = &MirPlace> {
        let mentioned = if let StatementKind::Mention(place) = &self.kind { Some(place) } else { None };
        let read = self.operands().iter().filter_map(Operand::place).chain(self.value().and_then(Rvalue::source));
        read.chain(self.destination()).chain(mentioned)
    }

    pub(crate) fn assigns_unit(&self) -> bool {
        match self.value() {
            Some(Rvalue::Use(Operand::Constant(ty))) => {
                ty.as_ref() == Some(&Ty::UNIT) || self.text.ends_with("const ()")
            }
            Some(Rvalue::Aggregate(Aggregate { kind: AggregateKind::Tuple, fields, .. })) => fields.is_empty(),
            _ => false,
        }
    }
}

/// Splits `CODE -> TARGETS`. The arrow of a function type is followed by a type instead.
fn without_targets(text: &str) -> (&str, &str) {
    let is_target = |rest: &str| {
        let is_block = rest.strip_prefix("bb").is_some_and(|number| scan::leading_number(number).is_some());
        is_block
            || rest.starts_with("unwind ")
            || (rest.starts_with('[') && rest.ends_with(']') && rest.contains(": bb"))
    };
    text.rsplit_once(" -> ").filter(|(_, rest)| is_target(rest)).unwrap_or((text, ""))
}

/// `text` with each `ConstValue(VALUE: TYPE)` cut down to the path of a function, or else to the value.
fn without_internals(text: &str) -> String {
    let mut shown = String::new();
    let mut rest = text;
    while let Some((before, constant)) = rest.split_once("ConstValue(")
        && let Some((within, after)) = scan::until_closed(constant)
        && let Some((value, ty)) = scan::split_once(within, ": ")
    {
        let path = scan::last_brackets(ty, '{').filter(|_| value == "ZeroSized").map(|(_, path)| path);
        shown += before;
        shown += path.unwrap_or(if value == "ZeroSized" { ty } else { value });
        rest = after;
    }
    shown + rest
}

fn mentions(code: &str) -> Vec<Local> {
    let outside_strings = code.split('"').step_by(2);
    let words = outside_strings.flat_map(|piece| piece.split(|character| !scan::is_word_character(character)));
    words.filter_map(Local::named).collect()
}

fn kind(code: &str, is_terminator: bool, comments: &str) -> Option<StatementKind> {
    if let Some((destination, rest)) = MirPlace::leading(code) {
        let value = rest.strip_prefix(" = ")?;
        if !is_terminator {
            return Some(StatementKind::Assign(destination, Rvalue::parse(value, comments)?));
        }
        let (function, arguments) = scan::last_brackets(value, '(')?;
        if function == "yield" {
            return Some(StatementKind::Yield(destination, Operand::parse(arguments)));
        }
        let pointer = (!function.starts_with("ConstValue(")).then(|| Operand::parse(function));
        let pointer = pointer.filter(|operand| operand.place().is_some());
        let callee = if pointer.is_none() { callee(comments) } else { None };
        let arguments = rvalue::operands(arguments);
        return Some(StatementKind::Call(Box::new(Call { destination, callee, pointer, arguments })));
    }
    let name = scan::leading_word(code);
    let argument = code[name.len()..].strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or_default();
    match name {
        "return" => Some(StatementKind::Return),
        "resume" | "coroutine_drop" => Some(StatementKind::Exit),
        "drop" => MirPlace::parse(argument).map(StatementKind::Drop),
        "StorageLive" => Local::named(argument).map(StatementKind::StorageLive),
        "StorageDead" => Local::named(argument).map(StatementKind::StorageDead),
        "switchInt" | "assert" => Some(StatementKind::Test(rvalue::operands(argument.trim_start_matches('!')))),
        "PlaceMention" => MirPlace::parse(argument).map(StatementKind::Mention),
        "AscribeUserType" => MirPlace::parse(scan::split_once(argument, ", ")?.0).map(StatementKind::Mention),
        "FakeRead" => MirPlace::parse(scan::split_once(argument, ", ")?.1).map(StatementKind::Mention),
        _ => WITHOUT_EFFECT.split(' ').any(|known| known == name).then_some(StatementKind::Nothing),
    }
}

/// The callee is the first constant that the comments below a call describe.
fn callee(comments: &str) -> Option<Callee> {
    let span = comments.lines().find_map(|line| Span::parse(line.split_once("+ span: ")?.1.trim_end()));
    Some(Callee { place: span.map(Place::from), ..Callee::of(&rvalue::first_constant(comments)?)? })
}
