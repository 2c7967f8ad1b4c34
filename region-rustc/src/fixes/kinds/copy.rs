//! Keeps a copy where a borrow was kept.

use region_report::Place;

use crate::causes::kinds::Holder;
use crate::causes::{Case, HopKind, places};
use crate::fixes::{Candidate, Effect, edit};
use crate::items::code::{Call, Loop};
use crate::mir::{BorrowKind, Local, Operand, Ty};

/// The ways to get an owned value from the expression at `place`, which has the type `ty`.
pub(super) fn owned(case: &Case<'_>, place: &Place, ty: &Ty) -> Vec<Candidate> {
    let items = case.body.items;
    let Some(text) = case.text(place).filter(|_| items.sources.is_own(&place.file)) else { return Vec::new() };
    let mut edits = Vec::new();
    match ty {
        Ty::Reference { is_mutable: false, referent, .. } => {
            let method = owning_method(referent);
            let is_number = referent.as_path().is_some_and(|path| is_primitive(path.last_word()));
            if text.starts_with('&') {
                let (ampersand, rest) = (edit::start_of(place, 1), Place { column: place.column + 1, ..place.clone() });
                let call = if is_number { Some(Vec::new()) } else { edit::call_on(items, &rest, method) };
                edits.push(call.map(|call| [vec![edit::replace(&ampersand, "")], call].concat()));
            } else if is_number {
                edits.push(Some(vec![edit::before(place, "*")]));
            } else {
                edits.push(edit::call_on(items, place, method));
            }
        }
        Ty::Named(path) if path.last_word() == "Option" && ty.pointee().is_some_and(Ty::is_reference) => {
            let is_text = ty.pointee().is_some_and(|inner| inner.written() == "&str");
            edits.push(edit::call_on(items, place, if is_text { "map(str::to_owned)" } else { "cloned()" }));
        }
        _ => {}
    }
    edits
        .into_iter()
        .flatten()
        .map(|patches| Candidate::new(Effect::Copies, "keep a copy, and not a borrow", patches))
        .collect()
}

/// The call that makes an owned value from a reference to `referent`.
pub(super) fn owning_method(referent: &Ty) -> &'static str {
    let is_text = referent.as_path().is_some_and(|path| ["str", "Path"].contains(&path.last_word()));
    if is_text || matches!(referent, Ty::Slice(_)) { "to_owned()" } else { "clone()" }
}

fn is_primitive(name: &str) -> bool {
    let is_number = name.strip_prefix(['i', 'u', 'f']).is_some_and(|size| size == "size" || size.parse::<u8>().is_ok());
    is_number || name == "bool" || name == "char"
}

/// What a call stores in a holder.
pub(super) fn stored(case: &Case<'_>, cause: &Holder) -> Vec<Candidate> {
    let Some((place, ty)) = &cause.stored else { return Vec::new() };
    let mut candidates = owned(case, place, ty);
    let is_extend = |call: &Call| call.arguments.contains(place) && case.text(&call.name).as_deref() == Some("extend");
    if case.body.code().calls.iter().any(is_extend) {
        for method in ["map(str::to_owned)", "cloned()"] {
            let patches = edit::call_on(case.body.items, place, method);
            candidates.extend(patches.map(|it| Candidate::new(Effect::Copies, "keep copies, and not borrows", it)));
        }
    }
    with_owned_type(case, &cause.declared, candidates)
}

/// A variable that is assigned the borrow, as in `longest = &line`, owns its first value and the assigned one.
pub(super) fn assigned(case: &Case<'_>, cause: &Holder) -> Option<Candidate> {
    let (code, borrowed_at) = (case.body.code(), &case.sides.as_ref()?.borrowed_at);
    let is_to_the_holder = |(target, _): &&(Place, Place)| case.text(target).is_some_and(|text| text == cause.name);
    let values: Vec<&Place> = code.assignments.iter().filter(is_to_the_holder).map(|(_, value)| value).collect();
    if !values.iter().any(|value| value.contains(borrowed_at)) {
        return None;
    }
    let first = code.statements_around(&cause.declared).next()?.binding.as_ref()?.1.as_ref();
    let mut patches = Vec::new();
    for value in first.into_iter().chain(values) {
        let some =
            code.calls.iter().find(|call| call.place == *value && case.text(&call.name).as_deref() == Some("Some"));
        match (&case.text(value)?[..], some) {
            ("None", _) => {}
            ("\"\"", _) => patches.push(edit::replace(value, "String::new()")),
            (_, Some(some)) => patches.extend(owned(case, some.arguments.first()?, cause.ty.pointee()?).pop()?.patches),
            (_, None) => patches.extend(owned(case, value, &cause.ty).pop()?.patches),
        }
    }
    let candidate = Candidate::new(Effect::Copies, format!("let `{}` own a copy", cause.name), patches);
    with_owned_type(case, &cause.declared, vec![candidate]).pop()
}

/// If the `let` of the variable at `declared` says `&str`, each edit has to make that `String`.
fn with_owned_type(case: &Case<'_>, declared: &Place, mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    let Some((pattern, _)) = case.body.code().binding_of(declared) else { return candidates };
    let text = case.text(pattern).unwrap_or_default();
    if let [before, _] = text.split("&str").collect::<Vec<_>>()[..]
        && pattern.line == pattern.end_line
    {
        let start = Place { column: pattern.column + before.chars().count() as u32, ..pattern.clone() };
        for candidate in &mut candidates {
            candidate.patches.insert(0, edit::replace(&edit::start_of(&start, "&str".len() as u32), "String"));
        }
    }
    candidates
}

/// What a closure gives back, as the key of `sort_by_key`.
pub(super) fn closure_result(case: &Case<'_>) -> Vec<Candidate> {
    let is_a_closure = case.body.function().is_none() && case.body.enclosing_function().is_some();
    let returning = case.hops.iter().rfind(|hop| matches!(hop.kind, HopKind::Return)).filter(|_| is_a_closure);
    match (returning.and_then(|hop| hop.place.as_ref()), case.body.mir().locals.get(&Local::RESULT)) {
        (Some(place), Some(result)) => {
            let copies = owned(case, place, &result.ty);
            // What is collected from the closure's results may have a written type.
            let collected = case.body.code().statements_around(place).find_map(|around| around.binding.as_ref());
            let retyped = collected.map(|(pattern, _)| with_owned_type(case, pattern, copies.clone()));
            [copies, retyped.unwrap_or_default()].concat()
        }
        _ => Vec::new(),
    }
}

/// The value of each variable that the chain passes.
pub(super) fn held(case: &Case<'_>) -> Vec<Candidate> {
    let (mir, code) = (case.body.mir(), case.body.code());
    let mut holders: Vec<_> = case.holders().filter(|&local| mir.parameter_index(local).is_none()).collect();
    holders.dedup();
    let mut candidates = Vec::new();
    for local in holders {
        let Some((_, declared)) = places::variable(case.body, local) else { continue };
        if let Some((_, Some(value))) = code.binding_of(&declared) {
            candidates.extend(with_owned_type(case, &declared, owned(case, value, &mir.locals[&local].ty)));
        }
    }
    candidates
}

/// What a loop runs through, or what changes while it is borrowed.
pub(super) fn borrowed(case: &Case<'_>) -> Option<Candidate> {
    let sides = case.sides.as_ref().filter(|sides| sides.borrow.kind == BorrowKind::Shared)?;
    let code = case.body.code();
    let is_in_its_head = |it: &Loop| it.place.contains(&sides.borrowed_at) && !it.body.contains(&sides.borrowed_at);
    let title = if code.loops_around(&sides.accessed_at).any(is_in_its_head) {
        "run through a copy"
    } else if matches!(case.rustc.number(), Some(502 | 506)) {
        "borrow from a copy"
    } else {
        return None;
    };
    // Of `rows[0]`, only that row is copied. A range gives a slice, which has no copy.
    let indexing =
        code.calls.iter().find(|call| call.is_indexing && call.receiver.as_ref() == Some(&sides.borrowed_at));
    let element = indexing.filter(|call| !case.text(&call.name).is_some_and(|index| index.contains("..")));
    let copied = element.map_or(&sides.borrowed_at, |call| &call.place);
    Some(Candidate::new(Effect::Copies, title, vec![edit::after(copied, ".clone()")]))
}

/// What is moved while it is borrowed.
pub(super) fn moved(case: &Case<'_>) -> Option<Candidate> {
    let sides = case.sides.as_ref()?;
    if case.rustc.number() != Some(505) || !matches!(sides.access.operands(), [Operand::Move(_)]) {
        return None;
    }
    let patches = edit::call_on(case.body.items, &sides.accessed_at, "clone()")?;
    Some(Candidate::new(Effect::Copies, "give away a copy", patches))
}
