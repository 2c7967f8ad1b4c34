//! What the atoms of a row stand for: new regions and points, or those of a dump.

use rustc_hash::FxHashMap;

use super::rows::Refusal;
use crate::{BodyKind, Point, PointName, Problem, ProblemBuilder, Region};

pub(super) trait Atoms {
    fn builder(&mut self) -> &mut ProblemBuilder;
    fn region(&mut self, atom: &str) -> Result<Region, Refusal>;
    fn point(&mut self, atom: &str) -> Result<Point, Refusal>;
    /// Whether the atom is the moment before its point rather than the point itself.
    fn is_entry(&self, atom: &str) -> bool;
    fn finish(self) -> ProblemBuilder;
}

/// Each different atom is a region or a point of its own, numbered by first mention.
pub(super) struct Opaque {
    builder: ProblemBuilder,
    regions: FxHashMap<Box<str>, Region>,
    points: FxHashMap<Box<str>, Point>,
}

impl Opaque {
    pub(super) fn new(builder: ProblemBuilder) -> Self {
        let regions = FxHashMap::from_iter([("'static".into(), Region::STATIC)]);
        Opaque { builder, regions, points: FxHashMap::default() }
    }

    /// The facts state all that they need of their own `'static`, so it is a region like any other.
    pub(super) fn universal(&mut self, atom: &str, kind: BodyKind) -> Region {
        *self.regions.entry(atom.into()).or_insert_with(|| match kind {
            BodyKind::Closure => self.builder.external(atom),
            BodyKind::Function => self.builder.universal(atom),
        })
    }
}

impl Atoms for Opaque {
    fn builder(&mut self) -> &mut ProblemBuilder {
        &mut self.builder
    }

    fn region(&mut self, atom: &str) -> Result<Region, Refusal> {
        Ok(self.regions.get(atom).copied().unwrap_or_else(|| {
            let region = self.builder.variable();
            self.builder.name(region, atom);
            self.regions.insert(atom.into(), region);
            region
        }))
    }

    fn point(&mut self, atom: &str) -> Result<Point, Refusal> {
        Ok(self.points.get(atom).copied().unwrap_or_else(|| {
            let point = self.builder.point(atom);
            self.points.insert(atom.into(), point);
            point
        }))
    }

    fn is_entry(&self, _: &str) -> bool {
        false
    }

    fn finish(self) -> ProblemBuilder {
        self.builder
    }
}

/// rustc's atoms, as the regions and points of its dump. `Start(P)` and `Mid(P)` are both `P`.
pub(super) struct Joined {
    builder: ProblemBuilder,
    region_count: usize,
}

impl Joined {
    pub(super) fn new(problem: Problem) -> Self {
        Joined { region_count: problem.region_count(), builder: problem.into() }
    }
}

fn foreign(atom: &str) -> Refusal {
    format!("the dump has no `{atom}`; write the dump and the facts in one run")
}

impl Atoms for Joined {
    fn builder(&mut self) -> &mut ProblemBuilder {
        &mut self.builder
    }

    fn region(&mut self, atom: &str) -> Result<Region, Refusal> {
        let region = atom.strip_prefix("'?").and_then(|it| it.parse().ok()).map(Region::from_raw);
        region.filter(|&it| it < self.region_count).ok_or_else(|| foreign(atom))
    }

    fn point(&mut self, atom: &str) -> Result<Point, Refusal> {
        let location = atom.strip_prefix("Start(").or_else(|| atom.strip_prefix("Mid("));
        let name = location.and_then(|it| it.strip_suffix(')')).map(PointName::parse);
        name.and_then(|it| self.builder.points().find(it)).map(|it| it.first()).ok_or_else(|| foreign(atom))
    }

    fn is_entry(&self, atom: &str) -> bool {
        atom.starts_with("Start(")
    }

    fn finish(self) -> ProblemBuilder {
        self.builder
    }
}
