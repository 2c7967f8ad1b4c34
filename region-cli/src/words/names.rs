//! What to call a region, and which regions a name means. `'?17` is the last resort.

use region_ir::formats::dump::Local;
use region_ir::{Category, OutlivesId, Region, RegionKind};
use rustc_hash::FxHashMap;

use super::Scene;
use crate::mir_text;
use crate::source::Place;

/// Where a region shows in the program.
#[derive(Clone)]
pub struct Home {
    /// As in "`x`" or "the return type".
    pub owner: String,
    pub place: Option<Place>,
    kind: HomeKind,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum HomeKind {
    /// The region of the reference that a variable is.
    Reference,
    /// Deeper in a variable's type.
    Type,
    Result,
    Borrow,
}

#[derive(Default)]
pub struct Names {
    homes: FxHashMap<Region, Home>,
}

impl Names {
    fn new(scene: &Scene<'_>) -> Self {
        let mut names = Names::default();
        let Some(mir) = scene.mir() else { return names };
        for local in mir.locals() {
            for region in local.regions().filter(|&it| it < scene.problem.region_count()) {
                names.offer(region, home_in(scene, local, Some(region)));
            }
        }
        for statement in mir.statements() {
            let Some(borrow) = mir_text::borrow(statement.text) else { continue };
            let owner = scene.local_of(borrow.place).and_then(|it| scene.variable_name(it));
            if let Some((index, owner)) = borrow.region.filter(|&it| it < scene.problem.region_count()).zip(owner) {
                let place = statement.span.map(Place::from);
                names.offer(Region::new(index), Some(Home { owner, place, kind: HomeKind::Borrow }));
            }
        }
        names.follow_constraints(scene);
        names.find_captures(scene);
        names
    }

    fn offer(&mut self, region: Region, home: Option<Home>) {
        if let Some(home) = home.filter(|new| self.homes.get(&region).is_none_or(|old| new.kind < old.kind)) {
            self.homes.insert(region, home);
        }
    }

    /// A universal region shows where the signature ties it to a parameter. In a dump whose types
    /// show no regions, spans and assignments tell which local a region is in.
    fn follow_constraints(&mut self, scene: &Scene<'_>) {
        let (problem, Some(mir)) = (scene.problem, scene.mir()) else { return };
        let declared = mir.locals().filter(|it| it.place.starts_with('_') && (it.name.is_some() || it.place == "_0"));
        let by_span: FxHashMap<_, _> = declared.filter_map(|it| Some((it.span?, it))).collect();
        for (index, it) in problem.outlives().enumerate() {
            let origin = problem.origin(OutlivesId::new(index));
            let local = match origin.category {
                Some(Category::Signature) if problem.kind(it.longer).is_universal() => {
                    origin.span.and_then(|it| by_span.get(&it).copied())
                }
                Some(Category::Assignment) => origin.point.and_then(|it| scene.assigned_at(it)),
                _ => None,
            };
            if !self.homes.contains_key(&it.shorter) && local.is_some_and(|it| it.regions().next().is_none()) {
                self.offer(it.shorter, local.and_then(|it| home_in(scene, it, None)));
            }
            if origin.category == Some(Category::Signature) && problem.kind(it.longer).is_universal() {
                self.offer(it.longer, self.homes.get(&it.shorter).cloned());
            }
        }
    }

    /// The type of a closure hides its regions, but each use of a captured variable shows regions equal to them.
    fn find_captures(&mut self, scene: &Scene<'_>) {
        let (problem, Some(mir)) = (scene.problem, scene.mir()) else { return };
        let externals = problem.universals().filter(|&it| problem.kind(it) == RegionKind::External);
        let by_scc: FxHashMap<_, _> = externals.map(|it| (scene.solution.scc(it), it)).collect();
        let sides = mir.statements().filter_map(|it| mir_text::assignment(it.text)).flat_map(|it| [it.0, it.1]);
        for side in sides.take_while(|_| !by_scc.is_empty()) {
            let place = &side[side.find('(').unwrap_or(0)..];
            let Some(local) = mir_text::capture(place).and_then(|_| scene.local_of(place)) else { continue };
            for region in mir_text::regions(place).filter(|&it| it < problem.region_count()) {
                if let Some(&external) = by_scc.get(&scene.solution.scc(Region::new(region))) {
                    self.offer(external, home_in(scene, local, None));
                }
            }
        }
    }
}

fn home_in(scene: &Scene<'_>, local: &Local<'_>, region: Option<Region>) -> Option<Home> {
    let place = local.span.map(Place::from);
    if local.place == "_0" {
        return Some(Home { owner: "the return type".to_owned(), place, kind: HomeKind::Result });
    }
    let is_outermost = region.is_some() && local.ty.starts_with('&') && local.regions().next() == region;
    if is_outermost && local.place == "_1" && local.name.is_none() && local.ty.contains(" {closure") {
        return Some(Home { owner: "the closure's state".to_owned(), place, kind: HomeKind::Reference });
    }
    let kind = if is_outermost { HomeKind::Reference } else { HomeKind::Type };
    Some(Home { owner: scene.variable_name(local)?, place, kind })
}

impl<'a> Scene<'a> {
    pub fn home_of(&self, region: Region) -> Option<&Home> {
        self.names.get_or_init(|| Names::new(self)).homes.get(&region)
    }

    /// The local that the statement at `point` assigns to, or to a part of.
    pub fn assigned_at(&self, point: region_ir::Point) -> Option<&Local<'a>> {
        self.local_of(mir_text::assignment(self.statement(point)?.text)?.0)
    }

    /// The name that the user can write in a bound.
    pub fn written_name(&self, region: Region) -> Option<String> {
        let own = (!self.is_rust()).then(|| self.problem.region_name(region).into_owned());
        self.problem.label(region).map(str::to_owned).or(own)
    }

    /// The best words for a region, as a noun phrase.
    pub fn region(&self, region: Region) -> String {
        if let Some(name) = self.written_name(region) {
            let is_higher_ranked = self.is_rust() && self.problem.kind(region) == RegionKind::Placeholder;
            return format!("{}`{name}`", if is_higher_ranked { "the higher-ranked " } else { "" });
        }
        let (problem, kind) = (self.problem, self.problem.kind(region));
        match self.home_of(region) {
            Some(Home { owner, kind: HomeKind::Reference, .. }) => format!("the lifetime of {owner}"),
            Some(Home { owner, kind: HomeKind::Type, .. }) => format!("the lifetime in the type of {owner}"),
            Some(Home { owner, kind: HomeKind::Result, .. }) => format!("the lifetime in {owner}"),
            Some(Home { owner, kind: HomeKind::Borrow, .. }) => format!("the borrow of {owner}"),
            None if self.is_the_call(region) => "the call of this function".to_owned(),
            None if kind == RegionKind::External => {
                format!("a lifetime from outside the closure (`{}`)", problem.region_name(region))
            }
            None if kind == RegionKind::Placeholder => {
                format!("a higher-ranked lifetime (`{}`)", problem.region_name(region))
            }
            None => format!("`{}`", problem.region_name(region)),
        }
    }

    /// rustc gives each body a universal region that stands for its own duration, and that all others outlive.
    fn is_the_call(&self, region: Region) -> bool {
        self.problem.kind(region) == RegionKind::Local && !self.problem.known().any(|it| it.longer == region)
    }

    /// The regions that the user means by `name`: a region's own name, its label, or a variable.
    pub fn resolve(&self, name: &str) -> Vec<Region> {
        let problem = self.problem;
        let name = name.trim().replace(['‘', '’'], "'");
        let by_name = |name: &str| {
            let labelled = problem.regions().filter(|&it| problem.label(it) == Some(name));
            problem.find_region(name).map_or_else(|| labelled.collect(), |it| vec![it])
        };
        let by_variable = || {
            let stated = problem.flow().into_iter().flat_map(|it| it.variables()).filter(|it| it.1.name == name);
            let mut regions: Vec<Region> =
                stated.flat_map(|it| it.1.use_regions.iter().chain(&it.1.drop_regions)).copied().collect();
            let is_its = |home: &Home| home.kind != HomeKind::Borrow && home.owner.trim_matches('`') == name;
            let variables = problem.regions().filter(|&it| !problem.kind(it).is_universal());
            regions.extend(variables.filter(|&it| self.home_of(it).is_some_and(is_its)));
            regions.sort_unstable();
            regions.dedup();
            regions
        };
        // A shell eats an apostrophe easily, so `a` can mean `'a`.
        let tries: [&dyn Fn() -> Vec<Region>; 3] = [&|| by_name(&name), &by_variable, &|| by_name(&format!("'{name}"))];
        tries.iter().map(|it| it()).find(|it| !it.is_empty()).unwrap_or_default()
    }

    /// Every name that `resolve` knows.
    pub fn known_names(&self) -> Vec<String> {
        let problem = self.problem;
        let mut names: Vec<String> = problem.regions().map(|it| problem.region_name(it).into_owned()).collect();
        names.extend(problem.regions().filter_map(|it| problem.label(it)).map(str::to_owned));
        names.extend(problem.flow().into_iter().flat_map(|it| it.variables()).map(|it| it.1.name.clone()));
        let homes = problem.regions().filter_map(|it| self.home_of(it)).filter(|it| it.kind != HomeKind::Borrow);
        names.extend(homes.filter_map(|it| Some(it.owner.strip_prefix('`')?.strip_suffix('`')?.to_owned())));
        names
    }
}
