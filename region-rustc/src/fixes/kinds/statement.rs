//! Adds a `let`, or moves a statement.

use region_report::{Patch, Place};

use crate::causes::kinds::{Argument, Guard, Holder, Temporary};
use crate::causes::{Case, places};
use crate::fixes::{Candidate, Effect, edit};
use crate::items::code::{Call, Statement};
use crate::mir::{BorrowKind, Ty};

pub(super) fn statement_of<'c>(case: &'c Case<'_>, place: &Place) -> Option<&'c Statement> {
    case.body.code().statements_around(place).next()
}

/// The words at `place` that may be variables, those within a format string too.
pub(super) fn variables(case: &Case<'_>, place: &Place) -> Vec<String> {
    let text = case.text(place).unwrap_or_default().replace("..", " ");
    let paths = text.split(|next: char| !next.is_alphanumeric() && next != '_' && next != '.');
    let roots = paths.filter_map(|path| path.split('.').next());
    let may_be_one = |word: &&str| {
        word.starts_with(|first: char| first.is_lowercase() || first == '_') && !["let", "mut"].contains(word)
    };
    roots.filter(may_be_one).map(str::to_owned).collect()
}

/// `wanted`, with a number after it if the function has that word already.
pub(super) fn fresh_variable(case: &Case<'_>, wanted: &str) -> Option<String> {
    let text = case.text(&case.body.enclosing_function()?.place)?;
    let is_taken =
        |name: &String| text.split(|next: char| !next.is_alphanumeric() && next != '_').any(|word| word == name);
    [wanted.to_owned()].into_iter().chain((2..).map(|number| format!("{wanted}{number}"))).find(|name| !is_taken(name))
}

/// Works out the expression at `place` in a `let` of its own, before `statement`.
pub(super) fn bind(
    case: &Case<'_>,
    statement: &Statement,
    place: &Place,
    mutability: &str,
    name: &str,
) -> Option<Vec<Patch>> {
    let (name, separator) = (fresh_variable(case, name)?, edit::separator(case.body.items, &statement.place)?);
    let binding = format!("let {mutability}{name} = {};{separator}", case.text(place)?);
    Some(vec![edit::before(&statement.place, binding), edit::replace(place, name)])
}

/// The same just before its own statement, unless it would then be worked out more or less often than it was.
fn bind_in_place(case: &Case<'_>, place: &Place, mutability: &str, name: &str) -> Option<Vec<Patch>> {
    let statement = statement_of(case, place).filter(|statement| case.body.code().runs_once_in(statement, place))?;
    bind(case, statement, place, mutability, name)
}

pub(super) fn bind_temporary(case: &Case<'_>, cause: &Temporary) -> Option<Candidate> {
    let mutability = if cause.is_mutable { "mut " } else { "" };
    let patches = bind_in_place(case, &cause.place, mutability, "binding")?;
    Some(Candidate::new(Effect::Code, "give the value a variable, which lasts longer", patches))
}

/// A temporary in the value of an inner block gets a variable that is declared outside, and assigned where it was made.
pub(super) fn declare_temporary_outside(case: &Case<'_>, cause: &Temporary) -> Option<Candidate> {
    let (items, code) = (case.body.items, case.body.code());
    let mut around = code.statements_around(&cause.place);
    let inner = around.next().filter(|inner| code.runs_once_in(inner, &cause.place))?;
    let outer = around.find(|outer| outer.binding.is_some())?;
    let (name, mutability) = (fresh_variable(case, "binding")?, if cause.is_mutable { "mut " } else { "" });
    let declaration = format!("let {mutability}{name};{}", edit::separator(items, &outer.place)?);
    let assignment = format!("{name} = {};{}", case.text(&cause.place)?, edit::separator(items, &inner.place)?);
    let patches = vec![
        edit::before(&outer.place, declaration),
        edit::before(&inner.place, assignment),
        edit::replace(&cause.place, name),
    ];
    Some(Candidate::new(Effect::Code, "give the value a variable that is declared outside the block", patches))
}

pub(super) fn hoist_argument(case: &Case<'_>, cause: &Argument) -> Option<Candidate> {
    let patches = bind_in_place(case, &cause.place, "", "argument")?;
    Some(Candidate::new(Effect::Code, "work out the later argument first", patches))
}

/// The last use of the borrow is in a later argument of the call that an earlier argument breaks it in.
pub(super) fn hoist_last_use(case: &Case<'_>) -> Option<Candidate> {
    let conflict = &case.sides.as_ref()?.accessed_at;
    let used_at = places::place_of(case.body, case.later_use()?.1)?;
    let calls = &case.body.code().calls;
    let call = calls.iter().rfind(|call| call.place.contains(conflict) && call.place.contains(&used_at))?;
    let argument = call.arguments.iter().find(|it| it.contains(&used_at) && it.start() >= conflict.end())?;
    // The innermost call is the least that can be moved, and so changes the order of the least.
    let is_around_the_use = |inner: &&Call| argument.contains(&inner.place) && inner.place.contains(&used_at);
    let moved = calls.iter().rfind(is_around_the_use).map_or(argument, |inner| &inner.place);
    let patches = bind_in_place(case, moved, "", "argument")?;
    Some(Candidate::new(Effect::Code, "work out what uses the borrow first", patches))
}

pub(super) fn reborrow_guard(case: &Case<'_>, cause: &Guard) -> Option<Candidate> {
    let (name, first_use) = (&cause.name, &case.sides.as_ref()?.borrowed_at);
    let declaration = statement_of(case, &cause.declared).filter(|statement| statement.binding.is_some());
    let statement = declaration.or_else(|| statement_of(case, first_use))?;
    let (reborrow, separator) =
        (format!("let {name} = &mut *{name};"), edit::separator(case.body.items, &statement.place)?);
    let patch = match declaration {
        Some(_) => edit::after(&statement.place, separator + &reborrow),
        None => edit::before(&statement.place, reborrow + &separator),
    };
    Some(Candidate::new(
        Effect::Code,
        format!("borrow through `{name}` once, so that its fields can be told apart"),
        vec![patch],
    ))
}

/// Moves `moved` so that it comes just before `next`.
pub(super) fn move_before(case: &Case<'_>, moved: &Statement, next: &Statement) -> Option<Vec<Patch>> {
    let items = case.body.items;
    let text = case.text(&moved.place)? + &edit::separator(items, &next.place)?;
    Some(vec![edit::remove_statement(items, &moved.place)?, edit::before(&next.place, text)])
}

pub(super) fn declare_in_loop(case: &Case<'_>, cause: &Holder) -> Option<Candidate> {
    let (body, declaration) = (cause.outlasted_loop.as_ref()?, statement_of(case, &cause.declared)?);
    let first = case.body.code().statements.iter().find(|statement| statement.block == *body)?;
    let title = "declare it in the loop, so that each round starts with a new one";
    Some(Candidate::new(
        Effect::Code,
        title,
        move_before(case, declaration, first).filter(|_| declaration.binding.is_some())?,
    ))
}

/// What is borrowed is declared before its holder, and so outlives it.
pub(super) fn declare_earlier(case: &Case<'_>) -> Option<Candidate> {
    let sides = case.sides.as_ref().filter(|_| case.rustc.number() == Some(597))?;
    let (name, declared) = places::variable(case.body, sides.borrow.place.local)?;
    let holders = case.holders().filter_map(|local| places::variable(case.body, local));
    let (_, holder) =
        holders.min_by_key(|(_, declared)| declared.start()).filter(|(_, holder)| holder.start() < declared.start())?;
    let (own, next) =
        (statement_of(case, &declared).filter(|own| own.binding.is_some())?, statement_of(case, &holder)?);
    // In a loop it would be made once, where it was made in each round.
    if case.body.code().loops_around(&own.place).any(|around| !around.place.contains(&next.place)) {
        return None;
    }
    Some(Candidate::new(
        Effect::Code,
        format!("declare `{name}` earlier, so that it lasts longer"),
        move_before(case, own, next)?,
    ))
}

pub(super) fn move_after_use(case: &Case<'_>) -> Option<Candidate> {
    let (sides, items, code) = (case.sides.as_ref()?, case.body.items, case.body.code());
    let conflict = statement_of(case, &sides.accessed_at).filter(|_| matches!(case.rustc.number(), Some(499..=506)))?;
    let (holder, used) = case.later_use()?;
    let used_at = places::place_of(case.body, used)?;
    let user = code
        .statements_around(&used_at)
        .find(|user| user.block == conflict.block && user.place.start() > conflict.place.start())?;
    let (line, column) = (conflict.place.end_line, conflict.place.end_column);
    let passed = variables(case, &Place { line, column, ..user.place.clone() });
    // The statements that it passes must not see what it does.
    if variables(case, &sides.accessed_at).first().is_some_and(|accessed| passed.contains(accessed)) {
        return None;
    }
    // Nor may they change what it reads, as they could through anything but a shared reference.
    let holder_only_reads = matches!(case.body.mir().locals.get(&holder)?.ty, Ty::Reference { is_mutable: false, .. });
    if is_a_reading(case, conflict) && !holder_only_reads {
        return None;
    }

    let (text, user_text) = (case.text(&conflict.place)?, case.text(&user.place)?);
    let patch = edit::after(&user.place, edit::separator(items, &user.place)? + &text);
    let patches = vec![edit::remove_statement(items, &conflict.place)?, patch];
    // After a block's value, or after a way out, it would never run.
    let falls_through =
        user_text.ends_with([';', '}']) && !["return", "break", "continue"].iter().any(|word| user_text.contains(word));
    falls_through.then(|| Candidate::new(Effect::Code, "do this after the last use of the borrow", patches))
}

/// Whether `conflict`, the statement that breaks the borrow, only reads what is borrowed, and does so at once.
fn is_a_reading(case: &Case<'_>, conflict: &Statement) -> bool {
    // A closure reads when it is called, wherever it is made.
    let value = conflict.binding.as_ref().and_then(|(_, value)| value.as_ref());
    if case.body.code().closures.iter().any(|closure| Some(&closure.place) == value) {
        return false;
    }
    match case.sides.as_ref().and_then(|sides| sides.access.borrow()) {
        Some(access) => access.kind == BorrowKind::Shared,
        None => case.rustc.number() == Some(503),
    }
}
