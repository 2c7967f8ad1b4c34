//! The errors to report, each once.
//!
//! One mistake in Rust can be several errors in MIR: a local dies on the normal path and on each
//! unwinding one. And rustc has its own error for it, which is passed on only if we have none.

use region_infer::RegionError;
use rustc_hash::FxHashSet;

use crate::compile::{Class, RustcError};
use crate::input::Entry;
use crate::session::Solved;
use crate::source::Place;
use crate::words::{Conflict, Scene};

pub enum Finding {
    /// With the code that rustc gives the same error.
    Ours(RegionError, Option<String>),
    Rustc(Box<RustcError>),
}

/// One of our errors, with the places that tell it from others.
struct Ours {
    body: usize,
    error: RegionError,
    code: Option<String>,
    places: Vec<Place>,
}

/// Fills in the findings of a function and its closures.
pub fn settle(family: &mut [Solved<'_>], entries: &[Entry]) {
    let has_rustc_errors = entries.iter().any(|it| !it.rustc_errors.is_empty());
    let mut ours = Vec::new();
    for (body, solved) in family.iter().enumerate().filter(|it| it.1.solution.errors().len() > 0) {
        let scene = Scene::new(solved);
        let places = |error| if has_rustc_errors { scene.places_of_error(error) } else { Vec::new() };
        ours.extend(distinct(&scene).into_iter().map(|error| Ours { body, error, code: None, places: places(error) }));
    }
    let mut passed_on = Vec::new();
    for (body, entry) in entries.iter().enumerate() {
        passed_on.extend(entry.rustc_errors.iter().filter(|it| !claim(&mut ours, it)).map(|it| (body, it)));
    }
    for it in ours {
        family[it.body].findings.push(Finding::Ours(it.error, it.code));
    }
    for (body, error) in passed_on {
        family[body].findings.push(Finding::Rustc(Box::new(error.clone())));
    }
}

/// Whether rustc's error is one of ours, which then takes its code.
fn claim(ours: &mut [Ours], theirs: &RustcError) -> bool {
    let is_alike = |error: RegionError| match theirs.class() {
        Class::Regions => !matches!(error, RegionError::Loan { .. }),
        Class::Loan => matches!(error, RegionError::Loan { .. }),
        class => class == Class::Escape,
    };
    let shared =
        |it: &Ours| it.places.iter().filter(|place| theirs.places.iter().any(|it| it.nests_with(place))).count();
    // rustc chooses freely where to point for two regions, but always shows a loan's borrow or its conflict.
    let is_same = |it: &Ours| is_alike(it.error) && (shared(it) > 0 || !matches!(it.error, RegionError::Loan { .. }));
    let best = ours.iter_mut().rev().filter(|it| is_same(it)).max_by_key(|it| (shared(it), it.code.is_none()));
    best.map(|it| it.code = it.code.take().or_else(|| theirs.code.clone())).is_some()
}

/// The solver's errors, with one loan error for each conflict in the source.
fn distinct(scene: &Scene<'_>) -> Vec<RegionError> {
    let (mut errors, mut conflicts, mut told) = (Vec::new(), Vec::new(), FxHashSet::default());
    for error in scene.solution.errors() {
        match error {
            RegionError::Loan { loan, point } => match Conflict::new(scene, loan, point) {
                Some(conflict) => conflicts.push(conflict),
                None => errors.push(error),
            },
            // rustc makes a placeholder each time it relates two types, and one expression can need several.
            RegionError::Placeholder { .. } if scene.is_rust() => {
                errors.extend(told.insert((scene.title(error), scene.places_of_error(error))).then_some(error));
            }
            _ => errors.push(error),
        }
    }
    conflicts.sort_by_key(|it| (it.is_cleanup, it.point, it.loan));
    let mut kept: Vec<Conflict> = Vec::new();
    for conflict in conflicts {
        if !kept.iter().any(|it| it.repeats(&conflict)) {
            kept.push(conflict);
        }
    }
    kept.sort_by(|a, b| a.place.cmp(&b.place));
    errors.extend(kept.iter().map(|it| RegionError::Loan { loan: it.loan, point: it.point }));
    errors
}
