//! Where to point in the source, and what the places of the MIR are called there.

use region_infer::{Cause, Step};
use region_ir::{Loan, Origin, Point};
use region_report::Place;

use crate::lower::Lowered;
use crate::mir::{Declaration, Local, MirPlace, Statement, StatementKind};

/// How many statements away from a macro's own we look for one of its arguments.
const MACRO_REACH: usize = 200;
/// How many temporaries we look through for a variable.
const LONGEST_DETOUR: usize = 8;
/// Longer text is not quoted in a label.
const LONGEST_QUOTE: usize = 40;

/// Whether `text` is a variable with fields and indices, which a label can quote.
pub(crate) fn is_path(text: &str) -> bool {
    let is_plain = text.chars().all(|character| character.is_alphanumeric() || "_.*[]".contains(character));
    is_plain && !text.is_empty() && text.len() < LONGEST_QUOTE
}

pub(crate) fn origin_of<'b>(body: &'b Lowered<'_>, step: &Step) -> Origin<'b> {
    if let Cause::Outlives(id) = step.cause { body.problem.origin(id) } else { Origin::default() }
}

pub(crate) fn text_at(body: &Lowered<'_>, place: Option<&Place>) -> Option<String> {
    body.sources().text_at(place?)
}

/// Where the statement at `point` is written. Code of another crate's macro is shown at the call.
pub(crate) fn place_of(body: &Lowered<'_>, point: Point) -> Option<Place> {
    let place = body.mir().statement(point)?.place.as_ref()?;
    if body.sources().is_own(&place.file) { Some(place.clone()) } else { macro_call(body, point).map(|(_, call)| call) }
}

/// The call of the macro, be it the crate's own or not, that the statement at `point` comes from.
pub(crate) fn macro_call(body: &Lowered<'_>, point: Point) -> Option<(String, Place)> {
    let within = body.enclosing_function().map(|function| &function.place).or(body.mir().extent.as_ref())?;
    let place_within =
        |index: usize| body.mir().statement(Point::new(index))?.place.as_ref().filter(|place| within.contains(place));
    if place_within(point.index()).is_some() {
        return None;
    }
    let outline = body.items.outline(&within.file)?;
    let calls = || outline.macro_calls.iter().filter(|(_, call)| within.contains(call));
    // A dump does not say where a macro was called. But its arguments are evaluated nearby.
    let neighbours =
        (1..MACRO_REACH).flat_map(|distance| [point.index().checked_sub(distance), Some(point.index() + distance)]);
    let mut places = neighbours.flatten().filter_map(place_within).peekable();
    let nearest = (*places.peek()?).clone();
    let around_a_neighbour = places.take(4).find_map(|place| calls().find(|(_, call)| call.contains(place)));
    around_a_neighbour.or_else(|| calls().min_by_key(|(_, call)| call.line.abs_diff(nearest.line))).cloned()
}

/// The name that the programmer gave a variable. Those that rustc or a macro makes up have none.
pub(crate) fn variable_name(body: &Lowered<'_>, declaration: &Declaration) -> Option<String> {
    let name = declaration.name.as_deref()?;
    if name.starts_with("__") || name == "_task_context" {
        return None;
    }
    if declaration.place.as_ref().is_some_and(|place| !body.sources().is_own(&place.file)) {
        return None;
    }
    // A closure that captures only a field calls it `variable__field`.
    let is_capture = body.mir().captures.values().any(|capture| std::ptr::eq(capture, declaration));
    let name = if is_capture { name.trim_start_matches("_ref__").replace("__", ".") } else { name.to_owned() };
    let is_made_up = matches!(&name[..], "iter" | "args" | "val" | "residual" | "result" | "pinned")
        && text_at(body, declaration.place.as_ref()).is_some_and(|text| text.rsplit(' ').next() != Some(&name));
    (!is_made_up).then_some(name)
}

pub(crate) fn local_name(body: &Lowered<'_>, local: Local) -> Option<String> {
    variable_name(body, body.mir().locals.get(&local)?)
}

/// Whether `local` is the iterator that a `for` loop keeps.
pub(crate) fn is_loop_iterator(body: &Lowered<'_>, local: Local) -> bool {
    let is_called_so =
        body.mir().locals.get(&local).is_some_and(|declaration| declaration.name.as_deref() == Some("iter"));
    is_called_so && local_name(body, local).is_none()
}

/// The source text for `place` as `statement` reads or borrows it: `self.items`, or else the variable.
pub(crate) fn spelled(body: &Lowered<'_>, place: &MirPlace, statement: &Statement) -> Option<String> {
    let variable = variable_name(body, body.mir().root(place)?)?;
    let text = text_at(body, statement.place.as_ref()).unwrap_or_default();
    let path = text.trim_start_matches('&').trim_start_matches("mut ");
    let starts_at_the_variable = path.trim_start_matches('*').split(['.', '[']).next() == variable.split('.').next();
    Some(if is_path(path) && starts_at_the_variable { path.to_owned() } else { variable })
}

/// The variable or the path that the value in `place` is, or refers to, through any temporaries.
pub(crate) fn origin_name(body: &Lowered<'_>, place: &MirPlace) -> Option<String> {
    if let Some(name) = variable_name(body, body.mir().root(place)?) {
        return Some(name);
    }
    let mut local = place.local;
    for _ in 0..LONGEST_DETOUR {
        let (_, statement) = body.mir().only_definition(local)?;
        let source = match &statement.kind {
            StatementKind::Assign(_, value) => value.source()?,
            StatementKind::Call(call) if call.callee.as_ref()?.is_of_standard_trait(&["Deref", "DerefMut"]) => {
                call.arguments.first()?.place()?
            }
            _ => return None,
        };
        if let Some(name) = spelled(body, source, statement) {
            return Some(name);
        }
        local = source.local;
    }
    None
}

/// What a loan borrows, or `None` if that is a temporary.
pub(crate) fn borrowed(body: &Lowered<'_>, loan: Loan) -> Option<String> {
    let statement = body.mir().statement(body.problem.flow()?.loan(loan).issued)?;
    let place = &statement.borrow()?.place;
    let is_reborrow = place.has_deref();
    spelled(body, place, statement).or_else(|| origin_name(body, place).filter(|_| is_reborrow))
}

/// The place by which `point` counts for a line. Unwinding has none, nor has the glue around a
/// construct of several lines, which would make all of them look alive.
pub(crate) fn line_place(body: &Lowered<'_>, point: Point) -> Option<Place> {
    let statement = body.mir().statement(point).filter(|statement| !statement.is_cleanup)?;
    let place = place_of(body, point)?;
    let does_work = statement.destination().is_some() && !statement.assigns_unit();
    (does_work || place.line == place.end_line).then_some(place)
}

/// The first line of `place`, so that a mark on it does not run down the margin.
pub(crate) fn first_line(body: &Lowered<'_>, place: Place) -> Place {
    let text = text_at(body, Some(&place)).unwrap_or_default();
    match text.lines().next().filter(|_| place.end_line > place.line) {
        Some(line) => {
            Place { end_line: place.line, end_column: place.column + line.trim_end().chars().count() as u32, ..place }
        }
        None => place,
    }
}

/// The name and the declaration of a variable that the programmer wrote.
pub(crate) fn variable(body: &Lowered<'_>, local: Local) -> Option<(String, Place)> {
    Some((local_name(body, local)?, body.mir().locals.get(&local)?.place.clone()?))
}
