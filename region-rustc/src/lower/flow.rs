//! What each statement does to places, from which `region-places` derives the variables and the loans.
//!
//! A dump leaves three things unsaid, which the source tells: which borrows have two phases, which types are
//! unions, and which have destructors. Where it does not, the reading that allows more is taken.

use region_ir::formats::facts::confine_to_dump;
use region_ir::{Point, PointSet, Problem, ProblemBuilder, Region};
use region_places::{Access, Borrow, Borrows, Place, Places, Pointer, Position};
use rustc_hash::FxHashMap;

use super::Lowered;
use crate::items::{self, definition_of};
use crate::mir::{BorrowKind, Call, Local, Mir, MirPlace, Operand, Projection, Rvalue, Statement, StatementKind, Ty};

struct Lowering<'a, 'b> {
    body: &'a Lowered<'a>,
    mir: &'a Mir,
    places: Places<'b>,
    variables: FxHashMap<Local, Place>,
    variants: FxHashMap<&'a str, u32>,
    /// For each temporary, the call that it is moved into. That of a constructor or a closure is no call in the MIR.
    arguments: FxHashMap<Local, (Point, Option<&'a Call>)>,
    /// Whether each of the crate's types is a union, by its path.
    unions: FxHashMap<Vec<&'a str>, bool>,
}

/// The body's problem with control flow, variables and loans. The error is what does not fit together.
pub(super) fn add(body: &Lowered<'_>) -> Result<(Problem, Borrows), String> {
    let (problem, mir) = (&body.problem, body.mir());
    let mut builder = ProblemBuilder::from(problem.clone());
    let mut arguments = FxHashMap::default();
    let mut drops: FxHashMap<Local, PointSet> = FxHashMap::default();
    for (point, statement) in mir.statements() {
        for successor in mir.successors(point, problem) {
            builder.edge(point, successor);
        }
        match &statement.kind {
            StatementKind::Call(call) => {
                let moved = call.arguments.iter().filter_map(|argument| argument.place()?.as_local());
                arguments.extend(moved.map(|local| (local, (point, Some(&**call)))));
            }
            StatementKind::Assign(_, Rvalue::Aggregate(aggregate)) if is_written_as_a_call(body, statement) => {
                let moved = aggregate.fields.iter().filter_map(|field| field.place()?.as_local());
                arguments.extend(moved.map(|local| (local, (point, None))));
            }
            StatementKind::Drop(place) => drops.entry(place.local).or_default().insert(point),
            _ => {}
        }
    }

    let mut places = Places::new(&mut builder);
    // Moves are rustc's to check.
    places.ignore_moves();
    let mut variables = FxHashMap::default();
    for (&local, declaration) in &mir.locals {
        let variable = places.variable(&format!("_{}", local.0), declaration.regions.iter().copied());
        // Which regions a destructor needs shows in the dump's liveness.
        if let Some(dropped) = drops.get(&local) {
            let is_needed =
                |&region: &Region| dropped.points().any(|point| problem.live(region).any(|run| run.contains(point)));
            places.drop_needs(variable, declaration.regions.iter().copied().filter(is_needed));
        }
        variables.insert(local, variable);
    }
    let (variants, unions) = Default::default();
    let mut lowering = Lowering { body, mir, places, variables, variants, arguments, unions };
    for (point, statement) in mir.statements() {
        lowering.statement(point, statement);
    }

    // The names are rustc's, as in its facts.
    let numbers: FxHashMap<Point, usize> =
        mir.header.loans.iter().zip(0..).map(|(&(point, _), number)| (point, number)).collect();
    let borrows = lowering.places.finish_with(|variables, loans| {
        confine_to_dump(problem, variables);
        for variable in variables {
            variable.name = variable.label.take().unwrap_or_default();
        }
        for (index, loan) in loans.iter_mut().enumerate() {
            let number = numbers.get(&loan.issued).copied().unwrap_or(numbers.len() + index);
            (loan.name, loan.label) = (format!("bw{number}"), None);
        }
    });
    let borrows = borrows.map_err(|error| error.to_string())?;
    Ok((builder.build().map_err(|error| error.to_string())?, borrows))
}

fn is_written_as_a_call(body: &Lowered<'_>, statement: &Statement) -> bool {
    let text = statement.place.as_ref().and_then(|place| body.sources().text_at(place));
    text.is_none_or(|text| text.ends_with(')') && !text.starts_with('('))
}

impl<'a> Lowering<'a, '_> {
    fn statement(&mut self, point: Point, statement: &'a Statement) {
        for operand in statement.operands().iter().chain(statement.call().and_then(|call| call.pointer.as_ref())) {
            match operand {
                Operand::Copy(place) => self.access(point, place, Access::Read),
                Operand::Move(place) => self.access(point, place, Access::Move),
                Operand::Constant(_) => {}
            }
        }
        match &statement.kind {
            StatementKind::Assign(destination, Rvalue::Borrow(borrow)) => {
                let kind = match borrow.kind {
                    BorrowKind::Shared | BorrowKind::DeepFake => Borrow::Shared,
                    BorrowKind::Fake => Borrow::Variant,
                    BorrowKind::Mutable => {
                        self.activation(destination, statement).map_or(Borrow::Mutable, Borrow::TwoPhase)
                    }
                };
                // A dump without `-Zidentify-regions` has the region only in its list of loans.
                let listed =
                    || self.mir.header.loans.iter().find(|&&(issued, _)| issued == point).map(|&(_, region)| region);
                let region = borrow.region.or_else(listed).filter(|&region| region < self.body.problem.region_count());
                match (self.place(point, &borrow.place, true), region) {
                    (Some(place), Some(region)) => self.places.borrow(point, place, kind, region),
                    (Some(place), None) if kind != Borrow::Variant => self.places.access(
                        point,
                        place,
                        if kind == Borrow::Shared { Access::Read } else { Access::DeepWrite },
                    ),
                    _ => {}
                }
            }
            StatementKind::Assign(_, Rvalue::RawBorrow { kind, place }) => match kind {
                BorrowKind::Mutable => self.access(point, place, Access::DeepWrite),
                BorrowKind::Shared => self.access(point, place, Access::Read),
                BorrowKind::Fake | BorrowKind::DeepFake => self.access(point, place, Access::ReadLength),
            },
            StatementKind::Assign(_, Rvalue::Inspect(place)) => self.access(point, place, Access::ShallowRead),
            StatementKind::Drop(place) => self.access(point, place, Access::Drop),
            StatementKind::Mention(place) => self.access(point, place, Access::Mention),
            StatementKind::StorageLive(local) => self.access_local(point, *local, Access::Declare),
            StatementKind::StorageDead(local) => self.access_local(point, *local, Access::EndStorage),
            StatementKind::Unknown(locals) => {
                locals.iter().for_each(|&local| self.access_local(point, local, Access::Mention))
            }
            StatementKind::Return => self.access_local(point, Local::RESULT, Access::Mention),
            _ => {}
        }
        if let Some(destination) = statement.destination() {
            self.access(point, destination, Access::Write);
        }
        // What a constant borrows of its own temporaries lasts for ever.
        if matches!(statement.kind, StatementKind::Return | StatementKind::Exit) && !self.mir.is_constant {
            self.places.exit(point);
        }
    }

    /// A borrow has two phases if rustc makes it for an argument of a call or of `+=`, and the source does not.
    fn activation(&self, destination: &MirPlace, statement: &Statement) -> Option<Point> {
        let temporary = destination.as_local()?;
        let &(point, call) = self.arguments.get(&temporary)?;
        let text = |place: Option<&region_report::Place>| self.body.sources().text_at(place?);
        let is_operator = call.and_then(|call| call.callee.as_ref()).is_some_and(|callee| {
            callee.is_of_standard_trait(&["IndexMut", "DerefMut", "FnMut"])
                && text(callee.place.as_ref()).is_some_and(|written| !written.ends_with(callee.name()))
        });
        // rustc borrows `&mut x` again to pass it on, and that second borrow has the same span.
        let is_reborrow = statement.borrow()?.place.projections.last() == Some(&Projection::Deref);
        let is_written = !is_reborrow && text(statement.place.as_ref()).is_some_and(|text| text.starts_with('&'));
        (self.mir.locals.get(&temporary)?.name.is_none() && !is_operator && !is_written).then_some(point)
    }

    fn access_local(&mut self, point: Point, local: Local, access: Access) {
        if let Some(&variable) = self.variables.get(&local) {
            self.places.access(point, variable, access);
        }
    }

    fn access(&mut self, point: Point, place: &'a MirPlace, access: Access) {
        if let Some(place) = self.place(point, place, false) {
            self.places.access(point, place, access);
        }
    }

    /// The variables that index `place` are kept alive as it is worked out.
    fn place(&mut self, point: Point, place: &'a MirPlace, is_borrowed: bool) -> Option<Place> {
        let mut current = *self.variables.get(&place.local)?;
        if place.projections.is_empty() {
            return Some(current);
        }
        let types = self.mir.types_along(place);
        let is_mutable_reference = |index: usize| {
            place.projections[index] == Projection::Deref
                && matches!(types.get(index), Some(Ty::Reference { is_mutable: true, .. }))
        };
        // A destructor matters only to a borrow that goes on through a `&mut` within.
        let last_reference = (0..place.projections.len()).rfind(|&index| is_borrowed && is_mutable_reference(index));
        for (index, projection) in place.projections.iter().enumerate() {
            let base = types.get(index).copied();
            current = match *projection {
                // The dump has the constraints of each reborrow already, and `'static` adds none.
                Projection::Deref => match base {
                    Some(Ty::Reference { is_mutable: true, .. }) => {
                        self.places.deref(current, Pointer::Mutable(Region::STATIC))
                    }
                    Some(Ty::Reference { .. }) => self.places.deref(current, Pointer::Shared(Region::STATIC)),
                    Some(Ty::Named(_)) => self.places.deref(current, Pointer::Box),
                    _ => self.places.deref(current, Pointer::Raw),
                },
                Projection::Field { index: field, .. } if base.is_some_and(|ty| self.is_union(ty)) => {
                    self.places.union_field(current, field as u32)
                }
                Projection::Field { index: field, .. } => {
                    let definition =
                        base.filter(|_| last_reference > Some(index)).and_then(|ty| definition_of(self.body.items, ty));
                    if definition
                        .is_some_and(|definition| items::has_destructor(self.body.items, &definition).is_some())
                    {
                        self.places.has_destructor(current);
                    }
                    self.places.field(current, field as u32)
                }
                Projection::Variant(ref name) => {
                    let next_number = self.variants.len() as u32;
                    self.places.variant(current, *self.variants.entry(name).or_insert(next_number))
                }
                Projection::Index(local) => {
                    self.access_local(point, local, Access::Mention);
                    self.places.elements(current, Position::Any)
                }
                Projection::Element { offset, is_from_end, least_length: of } => {
                    let position =
                        if is_from_end { Position::FromEnd { offset, of } } else { Position::FromStart { offset, of } };
                    self.places.elements(current, position)
                }
                Projection::Subslice { from, to, is_from_end } => {
                    let position = if is_from_end {
                        Position::Rest { before: from, after: to }
                    } else {
                        Position::Range { start: from, end: to }
                    };
                    self.places.elements(current, position)
                }
                Projection::Cast(_) => current,
            };
        }
        Some(current)
    }

    fn is_union(&mut self, ty: &'a Ty) -> bool {
        let (items, Some(path)) = (self.body.items, ty.as_path().and_then(|path| path.words())) else { return false };
        *self
            .unions
            .entry(path)
            .or_insert_with(|| items.may_have_unions() && definition_of(items, ty).is_some_and(|it| it.is_union))
    }
}
