//! Adds a bound: `for<'a>`, `T: 'a`, `+ '_` or `use<…>`.

use crate::causes::kinds::{CallerChosen, Hidden, MissingBound, NotGeneral};
use crate::fixes::{Candidate, Effect, edit};
use crate::items::{self, Function, Items, Slot, SlotKind};
use crate::lower::Lowered;
use crate::toolchain::{Class, RustcError};

pub(super) fn for_every_lifetime(cause: &CallerChosen) -> Option<Candidate> {
    let CallerChosen { function, lifetime, bound } = cause;
    let title = "ask for the bound to hold for every lifetime".to_owned();
    if edit::is_used_elsewhere(function, lifetime, &[bound]) || function.generics.declaration(lifetime).is_none() {
        let fresh = edit::fresh_lifetime(function);
        let slots = function.generics.bounds.iter().filter(|it| it.place == *bound).flat_map(|it| &it.slots);
        let renamed = slots.filter(|slot| slot.name() == Some(lifetime)).map(|slot| edit::name_slot(slot, &fresh));
        return Some(edit::in_signature(
            function,
            title,
            renamed.chain([edit::before(bound, format!("for<{fresh}> "))]).collect(),
        ));
    }
    let patches =
        vec![edit::undeclare(&function.generics, lifetime)?, edit::before(bound, format!("for<{lifetime}> "))];
    Some(edit::in_signature(function, title, patches))
}

pub(super) fn capture(items: &Items, cause: &Hidden) -> Vec<Candidate> {
    let (function, held) = (&cause.function, &cause.site.slot);
    // In the result, `'_` means only the lifetime that elision gives. Any other needs a name first.
    let needs_a_name = held.name().is_none()
        && function.has(held)
        && items::elision(items, function).is_none_or(|it| it.slot != *held);
    let (lifetime, naming) = if needs_a_name {
        let fresh = edit::fresh_lifetime(function);
        let declaration = edit::declare(&function.generics, &function.name_place, &fresh);
        (fresh.clone(), vec![declaration, edit::name_slot(held, &fresh)])
    } else {
        (held.name().unwrap_or("'_").to_owned(), Vec::new())
    };
    let mut patches = Vec::new();
    for slot in function.result.iter().flat_map(|result| &result.slots) {
        match &slot.kind {
            SlotKind::ImplTrait(Some(list)) => {
                let comma = if items.sources.text_at(list).is_some_and(|text| text == "use<>") { "" } else { ", " };
                patches.push(edit::after(&edit::start_of(list, "use<".len() as u32), format!("{lifetime}{comma}")));
            }
            // `use<…>` asks less of the value than `+ 'a`.
            SlotKind::ImplTrait(None) => {
                patches.push(edit::name_slot(slot, &capture_list(function, slot, &lifetime)));
                patches.push(edit::name_slot(slot, &lifetime));
            }
            _ => {}
        }
    }
    let title = format!("let the `impl Trait` hold `{lifetime}`");
    let candidate = |patch| edit::in_signature(function, title.clone(), [naming.clone(), vec![patch]].concat());
    patches.into_iter().map(candidate).collect()
}

/// The `use<…>` for `opaque` with `added`. It has to list the lifetimes of its bounds, and every type parameter.
fn capture_list(function: &Function, opaque: &Slot, added: &str) -> String {
    let mut listed = vec![added];
    for inner in function.result.iter().flat_map(|result| &result.slots) {
        if opaque.place.contains(&inner.place) {
            listed.extend(inner.name().filter(|name| function.declaration(name).is_some()));
            listed.extend(inner.is_elided().then_some("'_"));
        }
    }
    listed.sort_unstable();
    listed.dedup();
    let declared = function.all_generics().flat_map(|generics| &generics.parameters).map(|(name, _)| name.as_str());
    listed.extend(declared.filter(|name| !name.starts_with('\'')));
    format!("use<{}>", listed.join(", "))
}

/// `|text: &_|` is general, where `|text|` gets one lifetime.
pub(super) fn parameter_type(cause: &NotGeneral) -> Option<Candidate> {
    let NotGeneral::Parameter(place) = cause else { return None };
    Some(Candidate::new(Effect::Lifetimes, "say that the closure takes a reference", vec![edit::after(place, ": &_")]))
}

/// The bound that a type lacks is one that only rustc knows, since no dump lists type tests.
pub(crate) fn outlives(body: &Lowered<'_>, rustc: &RustcError) -> Vec<Candidate> {
    let Some(function) = body.enclosing_function().filter(|_| rustc.class() == Class::TypeTest) else {
        return Vec::new();
    };
    let mut candidates = Vec::new();
    for (_, patches) in rustc.suggestions() {
        candidates.push(edit::in_signature(function, "add the bound that the type needs".to_owned(), patches));
    }
    // rustc puts the bound on the `impl` that declares the type, which asks it of the callers of every other method too.
    let is_in_the_function = |it: &Candidate| it.patches.iter().all(|patch| function.place.contains(&patch.place));
    if !candidates.iter().any(is_in_the_function) {
        candidates.extend(MissingBound::find(body, rustc).and_then(|missing| in_where_clause(function, &missing)));
    }
    candidates
}

/// Like every edit of lifetimes, it adds no line.
fn in_where_clause(function: &Function, missing: &MissingBound) -> Option<Candidate> {
    let (subject, lifetime) = (&missing.subject, missing.lifetime.as_ref()?);
    let last_bound = function.generics.bounds.iter().rfind(|bound| bound.subject == *subject);
    let patch = match (last_bound, &function.generics.where_keyword) {
        (Some(bound), _) => edit::after(&bound.place, format!(" + {lifetime}")),
        (None, Some(keyword)) => edit::after(keyword, format!(" {subject}: {lifetime},")),
        (None, None) => edit::before(function.body.as_ref()?, format!("where {subject}: {lifetime} ")),
    };
    Some(edit::in_signature(function, format!("let `{}` alone ask for the bound", function.name), vec![patch]))
}
