//! From what rustc left of a crate to its bodies, in the order of the source and with rustc's errors placed in them.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use region_ir::formats::dump::Mir;
use region_ir::formats::{natural_order, notation};
use rustc_hash::{FxHashMap, FxHashSet};

use super::body::Unit;
use super::dump::Dump;
use super::{Batch, Entry, Needs};
use crate::compile::{Class, Compilation, RustcError};
use crate::failure::{Failure, Outcome};
use crate::mir_text;
use crate::output::Console;
use crate::source::Place;

struct Dumped {
    dump: PathBuf,
    /// From its first span to its last.
    extent: Option<Place>,
    /// All of its spans, if there are errors to place.
    spans: Vec<Place>,
    errors: Vec<RustcError>,
    /// The family that it is solved with, if an error could belong to either.
    joins: Option<String>,
}

impl Dumped {
    fn path(&self) -> &str {
        Compilation::body_path(&self.dump).unwrap_or_default()
    }

    /// The path of the function that it is a closure of, or else its own.
    fn family(&self) -> &str {
        let mut path = self.path();
        while let Some((outer, _)) = path.rsplit_once("-{").filter(|it| it.1.starts_with('c') && !it.1.contains('-')) {
            path = outer;
        }
        path
    }
}

pub fn batches(compilations: Vec<Compilation>, loans_everywhere: bool, console: &mut Console) -> Vec<Batch> {
    let compilations: Vec<_> = compilations.into_iter().map(Arc::new).collect();
    // A file that is part of several targets has its errors reported by each.
    let mut reported = FxHashSet::default();
    let mut batches = Vec::new();
    for compilation in &compilations {
        let mut bodies = index(compilation).unwrap_or_else(|failure| {
            console.fail(&failure);
            Vec::new()
        });
        let (mut early, mut lints) = (String::new(), Vec::new());
        let mut repeats = FxHashSet::default();
        for error in &compilation.errors {
            let is_new = reported.insert((&error.message, &error.places));
            match (&owners(&bodies, error)[..], error.class()) {
                (owners, _) if !is_new => repeats.extend(owners.iter().map(|&it| bodies[it].family().to_owned())),
                ([], Class::Lint | Class::Borrowck | Class::Loan | Class::Escape) => lints.push(error.clone()),
                ([], _) => early += &error.rendered,
                (owners, _) => assign(&mut bodies, owners, error),
            }
        }
        early.extend(compilation.crash.clone());
        if !early.is_empty() {
            let cause = format!("rustc cannot borrow-check all of {}", compilation.source);
            console.fail(&Failure::Tool { said: early, cause });
        }
        let twin = compilations.iter().find(|it| compilation.is_test && !it.is_test && it.source == compilation.source);
        for family in families(bodies) {
            let has_errors = family.iter().any(|it| !it.errors.is_empty());
            let is_repeat = repeats.contains(family[0].family())
                || twin.is_some_and(|twin| family.iter().all(|it| is_also_in(it, twin)));
            if is_repeat && !has_errors {
                continue;
            }
            let entries = family.into_iter().map(|body| {
                let facts = compilation.facts_of(&body.dump).filter(|_| has_errors || loans_everywhere);
                let unit = Unit::Compiled(compilation.clone(), Dump::File(body.dump), facts);
                Entry { rustc_errors: body.errors, ..unit.into() }
            });
            if has_errors {
                batches.push(Batch { entries: entries.collect() });
            } else {
                batches.extend(entries.map(|entry| Batch { entries: vec![entry] }));
            }
        }
        if !lints.is_empty() {
            let entry = Entry { rustc_errors: lints, ..Unit::WholeCrate(compilation.clone()).into() };
            batches.push(Batch { entries: vec![entry] });
        }
    }
    batches
}

fn index(compilation: &Compilation) -> Outcome<Vec<Dumped>> {
    // A crate without bodies leaves no directory.
    let files = std::fs::read_dir(&compilation.dumps).into_iter().flatten().flatten().map(|it| it.path());
    let read = |dump: PathBuf| {
        let text = Dump::File(dump.clone()).whole()?;
        let mir = Mir::read(&text);
        let spans = mir.statements().map(|it| it.span).chain(mir.locals().map(|it| it.span)).flatten();
        let spans = spans.take_while(|_| !compilation.errors.is_empty()).map(Place::from).collect();
        Ok(Dumped { extent: mir_text::extent(&mir), dump, spans, errors: Vec::new(), joins: None })
    };
    let mut bodies = files.filter(|it| Compilation::body_path(it).is_some()).map(read).collect::<Outcome<Vec<_>>>()?;
    bodies.sort_by(|a, b| natural_order(a.path(), b.path()));
    Ok(bodies)
}

/// The innermost body that an error is about; several if one macro made them from the same text.
///
/// A body with a type error is not dumped, and the function around it must not take the error: so
/// one that type checking could have given has to point at something in the MIR.
fn owners(bodies: &[Dumped], error: &RustcError) -> Vec<usize> {
    if error.class() == Class::Name {
        return Vec::new();
    }
    let could_be_early = matches!(error.class(), Class::Regions | Class::Other) && error.code.is_some();
    let innermost = |place: &Place| {
        let is_in_mir = |body: &Dumped| body.spans.iter().any(|it| place.contains(it));
        let is_around = |body: &Dumped| body.extent.as_ref().is_some_and(|it| it.contains(place));
        let depth = |index: usize| bodies[index].extent.as_ref().map(|it| (it.start(), Reverse(it.end())));
        let mut found: Vec<usize> = (0..bodies.len())
            .filter(|&it| is_around(&bodies[it]) && (!could_be_early || is_in_mir(&bodies[it])))
            .collect();
        match found.iter().map(|&it| depth(it)).max() {
            Some(deepest) => found.retain(|&it| depth(it) == deepest),
            None => found.extend((0..bodies.len()).filter(|&it| bodies[it].spans.contains(place))),
        }
        Some(found).filter(|it| !it.is_empty())
    };
    // The outermost macro call comes first: a macro's own text is shared by all who call it.
    let others = error.places.iter().filter(|_| !could_be_early);
    error.primary.iter().rev().chain(others).find_map(innermost).unwrap_or_default()
}

/// Spans cannot tell the `owners` apart, so they are solved together and our own errors tell.
/// What is only passed on is dealt out in turn.
fn assign(bodies: &mut [Dumped], owners: &[usize], error: &RustcError) {
    let family = bodies[owners[0]].family().to_owned();
    owners[1..].iter().for_each(|&it| bodies[it].joins = Some(family.clone()));
    let next = owners.iter().copied().min_by_key(|&it| bodies[it].errors.len()).unwrap_or(owners[0]);
    bodies[next].errors.push(error.clone());
}

fn families(bodies: Vec<Dumped>) -> Vec<Vec<Dumped>> {
    let joined: FxHashMap<String, String> =
        bodies.iter().filter_map(|it| Some((it.family().to_owned(), it.joins.clone()?))).collect();
    let mut by_path = BTreeMap::<String, Vec<Dumped>>::new();
    for body in bodies {
        let family = joined.get(body.family()).map_or(body.family(), String::as_str);
        by_path.entry(family.to_owned()).or_default().push(body);
    }
    let mut families: Vec<_> = by_path.into_values().collect();
    families.sort_by(|a, b| a[0].extent.cmp(&b[0].extent));
    families
}

/// Whether a body of a test harness is the same in the crate as it is compiled without tests.
fn is_also_in(body: &Dumped, twin: &Compilation) -> bool {
    let needs = Needs { labels: false, recorded_sccs: false };
    let written = |path: PathBuf| Dump::File(path).load(needs).ok().map(|it| notation::write(&it.0));
    let theirs = body.dump.file_name().and_then(|name| written(twin.dumps.join(name)));
    theirs.is_some() && theirs == written(body.dump.clone())
}
