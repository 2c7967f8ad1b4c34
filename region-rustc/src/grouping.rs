//! From what rustc left of a crate to its groups of bodies, in the order of the source and with rustc's errors placed in them.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use region_ir::formats::{dump, natural_order, notation};
use region_report::Place;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::body::{Content, Context};
use crate::error::Error;
use crate::group::{Entry, Group};
use crate::mir;
use crate::options::Loans;
use crate::read::{Dump, Purpose, facts};
use crate::run::{Compilation, Phase, RustcError, body_path};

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
        let text = Dump::File(file.clone()).whole()?;
        let mir = dump::Mir::read(&text);
        let mut spans = Vec::new();
        if needs_spans {
            spans.extend(mir.locals().filter_map(|local| local.span).map(Place::from));
            spans.extend(mir.statements().filter_map(|statement| statement.span).map(Place::from));
        }
        let anchor = mir.local("_0").and_then(|result| result.span).map(Place::from);
        Ok(Dumped { anchor, extent: mir::extent(&mir), file, spans, errors: Vec::new(), joins: None })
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
    pub(crate) groups: Vec<Group>,
    /// The errors that kept some of it from the borrow checker, as rustc prints them.
    pub(crate) early_errors: String,
}

/// Groups the bodies of one crate after another.
#[derive(Default)]
pub(crate) struct Grouping {
    /// A file that is part of several targets has its errors reported by each.
    reported: FxHashSet<(String, Vec<Place>)>,
    earlier: Vec<Arc<Compilation>>,
    /// If set, only the bodies in the file at this canonical path are wanted.
    pub(crate) only_file: Option<PathBuf>,
}

impl Grouping {
    pub(crate) fn add(&mut self, compilation: Arc<Compilation>) -> Result<Grouped, Error> {
        let read = |file| Dumped::read(file, !compilation.errors.is_empty());
        let mut bodies: Vec<Dumped> = compilation.written.dumps().into_iter().map(read).collect::<Result<_, _>>()?;
        bodies.sort_by(|first, second| natural_order(first.path(), second.path()));

        let mut early_errors = String::new();
        let mut ownerless = Vec::new();
        let mut repeated_families = FxHashSet::default();
        for error in &compilation.errors {
            let owners = owners(&bodies, error, &compilation);
            let is_early = owners.is_empty() && error.phase != Phase::Late;
            if self.reported.contains(&(error.diagnostic.message.clone(), error.places())) {
                repeated_families.extend(owners.iter().map(|&owner| bodies[owner].family().to_owned()));
            } else if is_early {
                early_errors += &error.rendered();
            } else if !owners.is_empty() {
                assign(&mut bodies, &owners, error);
            } else if self.wants(error.primary().last(), &compilation) {
                ownerless.push(error.clone());
            }
        }
        self.reported.extend(compilation.errors.iter().map(|error| (error.diagnostic.message.clone(), error.places())));
        early_errors.extend(compilation.crash.clone());

        let mut entries: Vec<Vec<Entry>> = Vec::new();
        let undumped = undumped_bodies(&compilation, &bodies);
        let twin = self
            .earlier
            .iter()
            .find(|earlier| compilation.is_test && !earlier.is_test && earlier.name == compilation.name);
        for family in families(bodies) {
            let has_errors = family.iter().any(|body| !body.errors.is_empty());
            let is_repeat = repeated_families.contains(family[0].family())
                || twin.is_some_and(|twin| family.iter().all(|body| is_also_in(body, twin)));
            if (is_repeat && !has_errors) || !self.wants(family[0].extent.as_ref(), &compilation) {
                continue;
            }
            let needs_facts = has_errors || compilation.loans == Loans::Checked;
            let family = family.into_iter().map(|body| {
                let facts = compilation.written.facts_of(&body.file).filter(|_| needs_facts);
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
        self.earlier.push(compilation.clone());
        let group = |entries| Group { context: Context::Compiled(compilation.clone()), entries };
        Ok(Grouped { groups: entries.into_iter().map(group).collect(), early_errors })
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
    let mut directories = if compilation.is_complete { compilation.written.facts() } else { Vec::new() };
    directories
        .retain(|directory| !paths.contains(&facts::name(directory)[..]) && directory.join("cfg_edge.facts").exists());
    directories.sort();
    directories
        .into_iter()
        .map(|directory| Content::Facts { name: facts::name(&directory).replace('-', "::"), directory })
        .collect()
}

/// The innermost body that an error is about; several if one macro made them from the same text.
fn owners(bodies: &[Dumped], error: &RustcError, compilation: &Compilation) -> Vec<usize> {
    let mut places = error.primary();
    // The outermost macro call comes first: a macro's own text is shared by all who call it.
    places.reverse();
    match error.phase {
        Phase::Early => return Vec::new(),
        Phase::Late => places.extend(error.places()),
        Phase::Unknown => {}
    }
    // A body with a type error is not dumped, and the function around it must not take the error.
    let function_around = |place: &Place| compilation.sources.function_around(place).map(|function| function.place);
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
    let theirs = body.file.file_name().and_then(|name| written(&twin.written.dump_directory().join(name)));
    theirs.is_some() && theirs == written(&body.file)
}
