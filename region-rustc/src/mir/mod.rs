//! The MIR of a dump as typed data. This is the only module that looks at MIR text.

mod body_path;
mod callee;
mod header;
mod place;
mod rvalue;
mod scan;
mod statement;
mod ty;
mod whereabouts;

use std::collections::BTreeMap;

use region_ir::formats::dump;
use region_ir::{Point, PointName, Problem, Region};
use region_report::Place;
use rustc_hash::FxHashMap;

pub(crate) use body_path::{BodySegment, body_segments, function_name};
pub(crate) use callee::Callee;
use header::Header;
pub(crate) use place::{Local, MirPlace, Operand, Projection};
pub(crate) use rvalue::{Aggregate, AggregateKind, Borrow, BorrowKind, Rvalue};
pub(crate) use statement::{Call, Statement, StatementKind};
pub use ty::reprint_type;
pub(crate) use ty::{Argument, Bound, DefId, Lifetime, Part, Path, Ty};
pub(crate) use whereabouts::{Whereabouts, first_file, may_return_opaque_type};

/// A local, or a variable that a closure captures.
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    /// What rustc calls it in the source. Some of these names are of its own making.
    pub(crate) name: Option<String>,
    pub(crate) ty: Ty,
    pub(crate) place: Option<Place>,
    /// The regions that its type shows, from left to right.
    pub(crate) regions: Vec<Region>,
}

#[derive(Debug, Default)]
pub(crate) struct Mir {
    pub(crate) locals: BTreeMap<Local, Declaration>,
    /// The captured variables, by their field in [`Local::ENVIRONMENT`].
    pub(crate) captures: BTreeMap<usize, Declaration>,
    pub(crate) parameter_count: usize,
    /// Whether it is the value of a constant or of a static.
    pub(crate) is_constant: bool,
    pub(crate) header: Header,
    /// From its first span to its last.
    pub(crate) extent: Option<Place>,
    statements: Vec<Option<Statement>>,
    /// For each local, the points that assign all of it.
    definitions: FxHashMap<Local, Vec<Point>>,
    owners: FxHashMap<Region, Local>,
}

impl Mir {
    /// `problem` is that of the same dump.
    pub(crate) fn read(dump: &str, problem: &Problem) -> Mir {
        let text = dump::Mir::read(dump);
        let signature = dump::header_length(dump.as_bytes()).and_then(|length| dump.get(length - 1..));
        let mut mir = Mir {
            header: Header::read(dump, problem.points()),
            parameter_count: text.locals().take_while(|local| local.place != "_0").count(),
            is_constant: !signature.is_some_and(|signature| signature.starts_with("fn ")),
            extent: whereabouts::extent(&text),
            ..Mir::default()
        };
        for local in text.locals() {
            mir.declare(local, problem);
        }
        for point in problem.points().all().points() {
            let mut statement = text.statement(problem.points().name(point)).map(Statement::parse);
            if let Some(local) = statement.as_ref().and_then(|statement| statement.destination()?.as_local()) {
                mir.definitions.entry(local).or_default().push(point);
            }
            if let Some(Statement { kind: StatementKind::Call(call), .. }) = &mut statement
                && let (Some(callee), Some(id)) = (&mut call.callee, mir.header.callees.remove(&point))
            {
                callee.id = Some(id);
            }
            mir.statements.push(statement);
        }
        mir
    }

    fn declare(&mut self, local: &dump::Local<'_>, problem: &Problem) {
        let Some(place) = MirPlace::parse(local.place) else { return };
        // A captured variable has the type of the last field of its place.
        let captured = place.projections.iter().rev().find_map(|projection| match projection {
            Projection::Field { ty, .. } => Some(ty.clone()),
            _ => None,
        });
        let ty = captured.unwrap_or_else(|| Ty::read(local.ty));
        let declaration = Declaration {
            name: local.name.map(str::to_owned),
            place: local.span.map(Place::from),
            regions: ty
                .regions()
                .filter(|&region| region < problem.region_count() && region != Region::STATIC)
                .collect(),
            ty,
        };
        if let Some(local) = place.as_local() {
            self.owners.extend(declaration.regions.iter().map(|&region| (region, local)));
            self.locals.insert(local, declaration);
        } else if let Some(field) = place.first_field().filter(|_| place.local == Local::ENVIRONMENT) {
            self.captures.insert(field, declaration);
        }
    }

    pub(crate) fn statement(&self, point: Point) -> Option<&Statement> {
        self.statements.get(point.index())?.as_ref()
    }

    pub(crate) fn statements(&self) -> impl DoubleEndedIterator<Item = (Point, &Statement)> {
        let numbered = self.statements.iter().enumerate();
        numbered.filter_map(|(index, statement)| Some((Point::new(index), statement.as_ref()?)))
    }

    /// The points that control can pass to from `point`. After a call, the first is where it returns, if it does.
    pub(crate) fn successors(&self, point: Point, problem: &Problem) -> Vec<Point> {
        let points = problem.points();
        let PointName::Statements { block, first: index, .. } = points.name(point) else { return Vec::new() };
        let find =
            |block, index| Some(points.find(PointName::Statements { block, first: index, last: index })?.first());
        if let Some(next) = find(block, index + 1) {
            return vec![next];
        }
        let blocks = self.statement(point).into_iter().flat_map(|terminator| &terminator.successors);
        blocks.filter_map(|&block| find(block, 0)).collect()
    }

    /// The points that assign all of `local`.
    pub(crate) fn definitions(&self, local: Local) -> &[Point] {
        self.definitions.get(&local).map_or(&[], Vec::as_slice)
    }

    /// The one statement that gives a temporary its value.
    pub(crate) fn only_definition(&self, local: Local) -> Option<(Point, &Statement)> {
        let &[point] = self.definitions(local) else { return None };
        Some((point, self.statement(point)?))
    }

    /// The local that has `region` in its type.
    pub(crate) fn owner(&self, region: Region) -> Option<Local> {
        self.owners.get(&region).copied()
    }

    /// The position of `local` among the parameters.
    pub(crate) fn parameter_index(&self, local: Local) -> Option<usize> {
        (local.0 as usize).checked_sub(1).filter(|&index| index < self.parameter_count)
    }

    /// The variable, captured or local, that `place` starts from.
    pub(crate) fn root(&self, place: &MirPlace) -> Option<&Declaration> {
        let capture = place.first_field().filter(|_| place.local == Local::ENVIRONMENT);
        capture.and_then(|field| self.captures.get(&field)).or_else(|| self.locals.get(&place.local))
    }

    /// The type of a place before each of its projections, and then its own. The list ends where that is not known.
    pub(crate) fn types_along<'m>(&'m self, place: &'m MirPlace) -> Vec<&'m Ty> {
        let mut types = Vec::from_iter(self.locals.get(&place.local).map(|declaration| &declaration.ty));
        for projection in &place.projections {
            let Some(&base) = types.last() else { break };
            let next = match (projection, base) {
                (Projection::Deref, _) => base.pointee(),
                (Projection::Field { ty, .. } | Projection::Cast(ty), _) => Some(ty),
                (Projection::Variant(_) | Projection::Subslice { .. }, _) => Some(base),
                (_, Ty::Array(element, _) | Ty::Slice(element)) => Some(&**element),
                _ => None,
            };
            let Some(next) = next else { break };
            types.push(next);
        }
        types
    }

    pub(crate) fn type_of<'m>(&'m self, place: &'m MirPlace) -> Option<&'m Ty> {
        self.types_along(place).get(place.projections.len()).copied()
    }

    pub(crate) fn type_of_operand<'m>(&'m self, operand: &'m Operand) -> Option<&'m Ty> {
        match operand {
            Operand::Copy(place) | Operand::Move(place) => self.type_of(place),
            Operand::Constant(ty) => ty.as_ref(),
        }
    }
}
