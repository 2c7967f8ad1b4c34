//! Adds a bound: `for<'a>`, `T: 'a`, `+ '_` or `use<…>`.

use crate::causes::kinds::{CallerChosen, Hidden, NotGeneral};
use crate::fixes::{Candidate, Effect, edit};
use crate::items::{Items, SlotKind};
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
    let (function, lifetime) = (&cause.function, cause.site.slot.name().unwrap_or("'_"));
    let mut candidates = Vec::new();
    for slot in function.result.iter().flat_map(|result| &result.slots) {
        let SlotKind::ImplTrait(list) = &slot.kind else { continue };
        let title = || format!("let the `impl Trait` hold `{lifetime}`");
        if let Some(list) = list {
            let comma = if items.sources.text_at(list).is_some_and(|text| text == "use<>") { "" } else { ", " };
            let patch = edit::after(&edit::start_of(list, "use<".len() as u32), format!("{lifetime}{comma}"));
            candidates.push(edit::in_signature(function, title(), vec![patch]));
            continue;
        }
        // `use<…>` asks less of the value than `+ 'a`, but it has to list every type parameter.
        let within =
            function.result.iter().flat_map(|result| &result.slots).filter(|inner| slot.place.contains(&inner.place));
        let mut listed: Vec<&str> =
            within.filter_map(|inner| inner.name()).filter(|name| function.declaration(name).is_some()).collect();
        listed.push(lifetime);
        listed.sort_unstable();
        listed.dedup();
        let declared = function.all_generics().flat_map(|generics| &generics.parameters).map(|(name, _)| name.as_str());
        listed.extend(declared.filter(|name| !name.starts_with('\'')));
        candidates.push(edit::in_signature(
            function,
            title(),
            vec![edit::name_slot(slot, &format!("use<{}>", listed.join(", ")))],
        ));
        candidates.push(edit::in_signature(function, title(), vec![edit::name_slot(slot, lifetime)]));
    }
    candidates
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
    let suggestions = rustc.suggestions().into_iter();
    suggestions
        .map(|(_, patches)| edit::in_signature(function, "add the bound that the type needs".to_owned(), patches))
        .collect()
}
