//! From what rustc left of a crate to its groups of bodies, in the order of the source and with rustc's errors placed in them.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use region_ir::formats::{natural_order, notation};
use region_report::Place;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::context::{Compiled, Content, Entry};
use crate::error::Error;
use crate::items::Items;
use crate::lower::{Dump, Purpose, facts};
use crate::mir::Whereabouts;
use crate::toolchain::{Compilation, Phase, RustcError, body_path};

/// A body that rustc has dumped.
struct Dumped {
    file: PathBuf,
    /// From its first span to its last.
    extent: Option<Place>,
    /// Where its result is declared, which tells the function that it belongs to.
    anchor: Option<Place>,
    /// All of its spans, if there are errors to place.
    spans: Vec<Place>,
    errors: Vec<RustcError>,
    /// The family that it is solved with, if an error could belong to either.
    joins: Option<String>,
}

impl Dumped {
    fn read(file: PathBuf, needs_spans: bool) -> Result<Self, Error> {
        let Whereabouts { anchor, extent, spans } = Whereabouts::read(&Dump::File(file.clone()).whole()?, needs_spans);
        Ok(Dumped { anchor, extent, file, spans, errors: Vec::new(), joins: None })
    }

    fn path(&self) -> &str {
        body_path(&self.file).unwrap_or_default()
    }

    /// The path of the function that it is a closure or an inline constant of, or else its own.
    fn family(&self) -> &str {
        let mut path = self.path();
        while let Some((outer, last)) = path.rsplit_once('-')
            && (last.starts_with("{closure") || last.starts_with("{constant"))
        {
            path = outer;
        }
        path
    }
}

/// The groups of one crate.
pub(crate) struct Grouped {
    pub(crate) groups: Vec<Vec<Entry>>,
    /// The errors that kept some of it from the borrow checker, as rustc prints them.
    pub(crate) early_errors: String,
}

impl Grouped {
    pub(crate) fn failing(&self) -> Vec<Vec<Entry>> {
        self.groups.iter().filter(|entries| entries.iter().any(|entry| !entry.errors.is_empty())).cloned().collect()
    }
}

/// Groups the bodies of one crate after another.
#[derive(Default)]
pub(crate) struct Grouping {
    /// A file that is part of several targets has its errors reported by each.
    reported: FxHashSet<(String, Vec<Place>)>,
    pub(crate) earlier: Vec<Arc<Compiled>>,
    /// If set, only the bodies in the file at this canonical path are wanted.
    pub(crate) only_file: Option<PathBuf>,
}

impl Grouping {
    pub(crate) fn add(&mut self, compilation: &Compilation, items: &Items) -> Result<Grouped, Error> {
        let read = |file| Dumped::read(file, !compilation.errors.is_empty());
        let mut bodies: Vec<Dumped> = compilation.dumps().into_iter().map(read).collect::<Result<_, _>>()?;
        bodies.sort_by(|first, second| natural_order(first.path(), second.path()));

        let mut early_errors = String::new();
        let mut ownerless = Vec::new();
        let mut repeated_families = FxHashSet::default();
        for error in &compilation.errors {
            let owners = owners(&bodies, error, items);
            let is_early = owners.is_empty() && error.phase != Phase::Late;
            if self.reported.contains(&(error.diagnostic.message.clone(), error.places())) {
                repeated_families.extend(owners.iter().map(|&owner| bodies[owner].family().to_owned()));
            } else if is_early {
                early_errors += &error.rendered();
            } else if !owners.is_empty() {
                assign(&mut bodies, &owners, error);
            } else if self.wants(error.primary().last(), compilation) {
                ownerless.push(error.clone());
            }
        }
        self.reported.extend(compilation.errors.iter().map(|error| (error.diagnostic.message.clone(), error.places())));
        early_errors.extend(compilation.crash.clone());

        let mut entries: Vec<Vec<Entry>> = Vec::new();
        let undumped = undumped_bodies(compilation, &bodies);
        let is_test = |compilation: &Compilation| compilation.overlay.invocation.is_test();
        let mut earlier = self.earlier.iter().map(|earlier| &earlier.compilation);
        let twin =
            earlier.find(|earlier| is_test(compilation) && !is_test(earlier) && earlier.name == compilation.name);
        for family in families(bodies) {
            let has_errors = family.iter().any(|body| !body.errors.is_empty());
            let is_repeat = repeated_families.contains(family[0].family())
                || twin.is_some_and(|twin| family.iter().all(|body| is_also_in(body, twin)));
            if (is_repeat && !has_errors) || !self.wants(family[0].extent.as_ref(), compilation) {
                continue;
            }
            let family = family.into_iter().map(|body| {
                let facts = compilation.facts_of(&body.file);
                Entry { content: Content::Dump { dump: Dump::File(body.file), facts }, errors: body.errors }
            });
            if has_errors {
                entries.push(family.collect());
            } else {
                entries.extend(family.map(|entry| vec![entry]));
            }
        }
        entries.extend(undumped.into_iter().map(|content| vec![Entry { content, errors: Vec::new() }]));
        if !ownerless.is_empty() {
            entries.push(vec![Entry { content: Content::WholeCrate, errors: ownerless }]);
        }
        Ok(Grouped { groups: entries, early_errors })
    }

    fn wants(&self, place: Option<&Place>, compilation: &Compilation) -> bool {
        let (Some(file), Some(place)) = (&self.only_file, place) else { return true };
        compilation
            .sources
            .get(&place.file)
            .is_some_and(|source| source.path.canonicalize().is_ok_and(|path| path == *file))
    }
}

/// The bodies whose dumps would have had too long a name. Their facts can still be solved.
fn undumped_bodies(compilation: &Compilation, dumped: &[Dumped]) -> Vec<Content> {
    let paths: FxHashSet<&str> = dumped.iter().map(Dumped::path).collect();
    let mut directories = if compilation.is_complete { compilation.facts() } else { Vec::new() };
    directories
        .retain(|directory| !paths.contains(&facts::name(directory)[..]) && directory.join("cfg_edge.facts").exists());
    directories.sort();
    directories
        .into_iter()
        .map(|directory| Content::Facts { name: facts::name(&directory).replace('-', "::"), directory })
        .collect()
}

/// The innermost body that an error is about; several if one macro made them from the same text.
fn owners(bodies: &[Dumped], error: &RustcError, items: &Items) -> Vec<usize> {
    let mut places = error.primary();
    // The outermost macro call comes first: a macro's own text is shared by all who call it.
    places.reverse();
    match error.phase {
        Phase::Early => return Vec::new(),
        Phase::Late => places.extend(error.places()),
        Phase::Unknown => {}
    }
    // A body with a type error is not dumped, and the function around it must not take the error.
    let function_around = |place: &Place| items.function_around(place).map(|function| function.place.clone());
    for place in &places {
        let function = function_around(place);
        let is_around = |body: &Dumped| match (&body.extent, &function) {
            (None, _) => false,
            (Some(extent), Some(function)) => {
                let anchor = body.anchor.as_ref().filter(|anchor| function.contains(anchor));
                let belongs_to_it = anchor.and_then(function_around).as_ref() == Some(function);
                belongs_to_it && (body.family() == body.path() || extent.contains(place))
            }
            (Some(extent), None) => {
                extent.contains(place)
                    && (error.phase == Phase::Late || body.spans.iter().any(|span| place.contains(span)))
            }
        };
        let depth = |index: usize| {
            bodies[index].extent.as_ref().map(|extent| (extent.contains(place), extent.start(), Reverse(extent.end())))
        };
        let mut found: Vec<usize> = (0..bodies.len()).filter(|&index| is_around(&bodies[index])).collect();
        match found.iter().map(|&index| depth(index)).max() {
            Some(deepest) => found.retain(|&index| depth(index) == deepest),
            None => found.extend((0..bodies.len()).filter(|&index| bodies[index].spans.contains(place))),
        }
        if !found.is_empty() {
            return found;
        }
    }
    Vec::new()
}

/// Spans cannot tell the `owners` apart, so they are solved together and our own errors tell.
/// What is only passed on is dealt out in turn.
fn assign(bodies: &mut [Dumped], owners: &[usize], error: &RustcError) {
    let family = bodies[owners[0]].family().to_owned();
    for &other in &owners[1..] {
        bodies[other].joins = Some(family.clone());
    }
    let next = owners.iter().copied().min_by_key(|&owner| bodies[owner].errors.len()).unwrap_or(owners[0]);
    bodies[next].errors.push(error.clone());
}

fn families(bodies: Vec<Dumped>) -> Vec<Vec<Dumped>> {
    let joined: FxHashMap<String, String> =
        bodies.iter().filter_map(|body| Some((body.family().to_owned(), body.joins.clone()?))).collect();
    let mut by_path = BTreeMap::<String, Vec<Dumped>>::new();
    for body in bodies {
        let family = joined.get(body.family()).map_or(body.family(), String::as_str);
        by_path.entry(family.to_owned()).or_default().push(body);
    }
    let mut families: Vec<Vec<Dumped>> = by_path.into_values().collect();
    families.sort_by(|first, second| first[0].extent.cmp(&second[0].extent));
    families
}

/// Whether a body of a test harness is the same in the crate as it is compiled without tests.
fn is_also_in(body: &Dumped, twin: &Compilation) -> bool {
    let written =
        |path: &Path| Some(notation::write(&Dump::File(path.to_owned()).load(Purpose::Explaining).ok()?.problem));
    let theirs = body.file.file_name().and_then(|name| written(&twin.dump_directory().join(name)));
    theirs.is_some() && theirs == written(&body.file)
}
