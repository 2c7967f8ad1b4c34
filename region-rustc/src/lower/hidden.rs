//! The regions of a hidden type: those of the value that is returned, where the result's type has an `impl Trait`.

use region_ir::{Category, Outlives, Point, Region, Universe};

use super::Lowered;
use super::members::Equalities;
use super::opaque::{self, OpaqueType, Written};
use crate::mir::{Aggregate, AggregateKind, Call, Lifetime, Local, Part, Rvalue, Statement, StatementKind, Ty};

/// The iterators of the standard library whose item is their first type argument.
const YIELD_THEIR_ARGUMENT: [&str; 4] = ["Once", "Empty", "Repeat", "IntoIter"];

pub(super) struct Member {
    pub(super) region: Region,
    pub(super) choices: Vec<Region>,
}

/// A value that is put into the result, or a part of one.
#[derive(Clone, Copy)]
enum Value<'m> {
    Typed(&'m Ty),
    /// The dump has no type for it, but has its fields.
    Built(&'m Aggregate),
    Borrowed(Option<Region>, &'m Ty),
    /// The dump does not tell its type. Only the constraints show some of its regions.
    Untyped,
}

/// One assignment of the result.
struct Site<'m> {
    body: &'m Lowered<'m>,
    equal: &'m Equalities<'m>,
    point: Point,
    call: Option<&'m Call>,
}

/// The member constraints of the body's opaque types, in the order in which rustc applies them.
/// `None` if they cannot be told.
pub(super) fn members(body: &Lowered<'_>, equal: &Equalities<'_>) -> Option<Vec<Member>> {
    let mir = body.mir();
    let result = &mir.locals.get(&Local::RESULT)?.ty;
    let mut members = Vec::new();
    for &point in mir.definitions(Local::RESULT) {
        let statement = mir.statement(point)?;
        let site = Site { body, equal, point, call: statement.call() };
        site.compare(result, site.value(statement), true, &mut members)?;
    }
    Some(members)
}

impl<'m> Site<'m> {
    fn value(&self, statement: &'m Statement) -> Value<'m> {
        let mir = self.body.mir();
        let value = match &statement.kind {
            StatementKind::Assign(_, Rvalue::Use(operand)) => mir.type_of_operand(operand).map(Value::Typed),
            StatementKind::Assign(_, Rvalue::Cast(_, ty)) => Some(Value::Typed(ty)),
            StatementKind::Assign(_, Rvalue::Borrow(borrow)) => {
                mir.type_of(&borrow.place).map(|ty| Value::Borrowed(borrow.region, ty))
            }
            StatementKind::Assign(_, Rvalue::Aggregate(aggregate)) => Some(Value::Built(aggregate)),
            StatementKind::Call(call) => {
                let signature =
                    match (&call.callee, call.pointer.as_ref().and_then(|pointer| mir.type_of_operand(pointer))) {
                        (Some(callee), _) => Some(&callee.signature),
                        (None, Some(Ty::Function(signature, _))) => Some(&**signature),
                        _ => None,
                    };
                signature.and_then(|signature| signature.result.as_ref()).map(Value::Typed)
            }
            _ => None,
        };
        value.unwrap_or(Value::Untyped)
    }

    /// Walks the result's type and the value side by side, down to each opaque type.
    /// `is_whole` says that all the opaque types of the result lie within `declared`.
    fn compare(&self, declared: &Ty, value: Value<'_>, is_whole: bool, members: &mut Vec<Member>) -> Option<()> {
        match (declared, value) {
            // A value that has the opaque type already does not define it.
            (Ty::Opaque(id, _), Value::Typed(Ty::Opaque(other, _))) if id == other => return Some(()),
            (Ty::Opaque(id, arguments), _) => {
                let opaque_type = || opaque::with_arguments(self.body, self.equal, id, arguments);
                return self.define(opaque_type, value, is_whole, members);
            }
            (Ty::Impl(_), _) if self.is_plain_opaque(declared) => {
                return self.define(|| opaque::by_constraints(self.body), value, true, members);
            }
            _ => {}
        }
        let has_opaque_types = |ty: &Ty| ty.has(|inner| matches!(inner, Ty::Opaque(..)));
        let parts = type_parts(declared.parts());
        let is_whole = is_whole && parts.iter().filter(|part| has_opaque_types(part)).count() == 1;
        let values = self.parts(value).filter(|values| values.len() == parts.len());
        for (index, part) in parts.into_iter().enumerate().filter(|(_, part)| has_opaque_types(part)) {
            // A projection can give anything, and then only the constraints tell what goes where.
            let value = values.as_ref().map(|values| values[index]).or(is_whole.then_some(Value::Untyped))?;
            self.compare(part, value, is_whole, members)?;
        }
        Some(())
    }

    /// Whether `declared` is all of the result, and is not the `impl Trait` of a parameter.
    fn is_plain_opaque(&self, declared: &Ty) -> bool {
        let mut locals = self.body.mir().locals.iter();
        let is_it = |ty: &Ty| ty == declared;
        self.body.problem.body_kind() == region_ir::BodyKind::Function
            && locals.all(|(&local, declaration)| (local == Local::RESULT) == declaration.ty.has(is_it))
    }

    /// The types within a value, as they line up with those within the type that it is returned as.
    fn parts<'v>(&'v self, value: Value<'v>) -> Option<Vec<Value<'v>>> {
        let of_field = |field| self.body.mir().type_of_operand(field).map_or(Value::Untyped, Value::Typed);
        match value {
            Value::Typed(Ty::Projection(_) | Ty::Opaque(..)) | Value::Untyped => None,
            Value::Typed(ty) => Some(type_parts(ty.parts()).into_iter().map(Value::Typed).collect()),
            Value::Borrowed(_, referent) => Some(vec![Value::Typed(referent)]),
            Value::Built(Aggregate { kind: AggregateKind::Named(path), .. }) => {
                Some(type_parts(path.parts()).into_iter().map(Value::Typed).collect())
            }
            Value::Built(Aggregate { kind: AggregateKind::Array, fields, .. }) => Some(vec![of_field(fields.first()?)]),
            Value::Built(aggregate) => Some(aggregate.fields.iter().map(of_field).collect()),
        }
    }

    fn define(
        &self,
        opaque_type: impl FnOnce() -> Option<OpaqueType<'m>>,
        value: Value<'_>,
        is_whole: bool,
        members: &mut Vec<Member>,
    ) -> Option<()> {
        let mut regions = self.regions(value);
        if is_whole {
            // What a projection stands for, or a type without numbered regions has, shows only by where it leads.
            // The generic arguments that a closure takes from its function lead somewhere too, and are no members.
            let is_a_closure = matches!(value, Value::Built(Aggregate { kind: AggregateKind::Closure(_), .. }));
            // Nor are the regions of a `for<'x>` bound that the value has to meet, which are in higher universes.
            let is_of_no_bound = |&region: &Region| self.body.problem.universe(region) == Universe::ROOT;
            let leading = self.edges(Category::Return).map(|edge| edge.longer).filter(is_of_no_bound);
            regions.extend(leading.filter(|&region| !is_a_closure || self.equal.universal(region).is_none()));
        }
        let hidden = self.all_in_hidden_type(&regions);
        if hidden.is_empty() {
            return Some(());
        }
        let opaque_type = opaque_type()?;
        add(members, &hidden, &opaque_type.captured);
        let is_async = matches!(value, Value::Built(Aggregate { kind: AggregateKind::Closure(made), .. }) if made.is_async_function);
        let nested = match (opaque_type.written, self.body.function()) {
            (Some(written), _) => written.nested(),
            (None, Some(function)) if is_async => Written::all_within(function, None),
            _ => Vec::new(),
        };
        if nested.is_empty() {
            return Some(());
        }
        // A nested opaque type hides an associated type of the outer one's. Where we cannot tell which regions that
        // has, it is enough to know that they have the same choices either way.
        let inner = self.associated_regions(value, opaque_type.written.and_then(Written::trait_name));
        for written in &nested {
            let captured = written.captures(self.body, self.equal)?;
            match inner.as_ref().filter(|_| nested.len() == 1 && written.nested().is_empty()) {
                Some(inner) => add(members, &self.all_in_hidden_type(inner), &captured),
                None if opaque_type.captured.iter().all(|lifetime| captured.contains(lifetime)) => {}
                None => return None,
            }
        }
        Some(())
    }

    /// The regions of a closure's result, a future's output, or the item of one of a few iterators.
    fn associated_regions(&self, value: Value<'_>, trait_name: Option<&str>) -> Option<Vec<Region>> {
        let ty = match value {
            Value::Built(Aggregate { kind: AggregateKind::Closure(made), .. }) if made.is_coroutine => {
                return Some(made.signature_regions.clone());
            }
            Value::Typed(Ty::Closure(closure)) => closure.result()?,
            Value::Typed(Ty::Named(path)) if trait_name == Some("Iterator") => {
                let is_standard = path.words().is_some_and(|words| words[0] == "std" || words[0] == "core");
                let first = *type_parts(path.parts()).first()?;
                Some(first).filter(|_| is_standard && YIELD_THEIR_ARGUMENT.contains(&path.last_word()))?
            }
            // `<[T; N] as IntoIterator>::IntoIter`, and the same of a `Vec` or an `Option`.
            Value::Typed(Ty::Projection(path)) if trait_name == Some("Iterator") && path.last_word() == "IntoIter" => {
                let collection = *type_parts(path.parts()).first()?;
                let is_plain = collection
                    .as_path()
                    .is_some_and(|it| it.words().is_some_and(|words| words == ["Vec"] || words == ["Option"]));
                Some(collection).filter(|_| is_plain || matches!(collection, Ty::Array(..)))?
            }
            _ => return None,
        };
        Some(self.regions(Value::Typed(ty)))
    }

    fn edges(&self, category: Category) -> impl Iterator<Item = Outlives> {
        let problem = &self.body.problem;
        let is_here = move |index: usize| {
            let origin = problem.origin(index.into());
            origin.category == Some(category) && origin.point == Some(self.point)
        };
        problem.outlives().enumerate().filter(move |&(index, _)| is_here(index)).map(|(_, edge)| edge)
    }

    fn regions(&self, value: Value<'_>) -> Vec<Region> {
        match value {
            Value::Typed(ty) => {
                ty.held_lifetimes().into_iter().filter_map(|lifetime| self.region_of(lifetime)).collect()
            }
            Value::Borrowed(region, referent) => {
                region.into_iter().chain(self.regions(Value::Typed(referent))).collect()
            }
            Value::Built(Aggregate { kind: AggregateKind::Closure(made), fields, .. }) => {
                // The captures have the types of the fields, with regions of their own in the same order.
                let types: Vec<&Ty> =
                    fields.iter().filter_map(|field| self.body.mir().type_of_operand(field)).collect();
                let all: Vec<Region> = types.iter().flat_map(|ty| ty.regions()).collect();
                let wanted: Vec<Region> = types.iter().flat_map(|ty| self.regions(Value::Typed(ty))).collect();
                let is_wanted = |index: usize| all.len() != made.capture_regions.len() || wanted.contains(&all[index]);
                let captures = made.capture_regions.iter().enumerate().filter(|&(index, _)| is_wanted(index));
                made.signature_regions.iter().copied().chain(captures.map(|(_, &region)| region)).collect()
            }
            Value::Built(Aggregate { kind: AggregateKind::Named(path), .. }) => {
                self.regions(Value::Typed(&Ty::Named(path.clone())))
            }
            Value::Built(_) => self.parts(value).into_iter().flatten().flat_map(|part| self.regions(part)).collect(),
            Value::Untyped => Vec::new(),
        }
    }

    /// A late-bound lifetime of the callee has a new region in each call, which an argument's region leads to.
    fn region_of(&self, lifetime: &Lifetime) -> Option<Region> {
        if let Some(region) = lifetime.region() {
            return Some(region);
        }
        let call = self.call?;
        for (parameter, argument) in call.callee.as_ref()?.signature.parameters.iter().zip(&call.arguments) {
            let Some(position) = parameter.lifetimes().position(|other| other == lifetime) else { continue };
            let given = self.body.mir().type_of_operand(argument)?.lifetimes().nth(position)?.region()?;
            return self.edges(Category::CallArgument).find(|edge| edge.longer == given).map(|edge| edge.shorter);
        }
        None
    }

    fn all_in_hidden_type(&self, regions: &[Region]) -> Vec<Region> {
        let mut hidden = Vec::new();
        for (index, &region) in regions.iter().enumerate() {
            if !regions[..index].contains(&region) {
                hidden.extend(self.in_hidden_type(region, &hidden));
            }
        }
        hidden
    }

    /// The hidden type is a supertype of the value's. A region in an invariant place stays itself, and any
    /// other leads to a new one. `None` if it leads to a part of the result that is not hidden.
    ///
    /// In `&'a mut &'b T`, `'b` also leads to the new region for `'a`, which is `taken` by then.
    fn in_hidden_type(&self, region: Region, taken: &[Region]) -> Option<Region> {
        let problem = &self.body.problem;
        let is_of_the_signature = |other: Region| {
            problem.kind(other).is_universal() || opaque::signature_edges(self.body).any(|(_, tied)| tied == other)
        };
        let returns: Vec<Outlives> = self.edges(Category::Return).collect();
        let is_one_way = |edge: &&Outlives| !returns.contains(&Outlives { longer: edge.shorter, shorter: edge.longer });
        let mut targets =
            returns.iter().filter(is_one_way).filter(|edge| edge.longer == region).map(|edge| edge.shorter);
        let hidden = targets.find(|&target| !is_of_the_signature(target) && !taken.contains(&target)).unwrap_or(region);
        let is_shown = |target: Region| {
            let result = &self.body.mir().locals[&Local::RESULT].ty;
            regions_outside_opaque_types(result).contains(&target)
        };
        let leads_elsewhere =
            hidden == region && returns.iter().any(|edge| edge.longer == region && is_shown(edge.shorter));
        // Its universe tells nothing: rustc makes it in the highest so far, which any earlier `for<'x>` has raised.
        let is_member = hidden < problem.region_count() && !is_of_the_signature(hidden) && !leads_elsewhere;
        (is_member && !self.equal.is_a_placeholder(hidden)).then_some(hidden)
    }
}

fn type_parts(parts: Vec<Part<'_>>) -> Vec<&Ty> {
    parts.into_iter().filter_map(|part| if let Part::Type(ty) = part { Some(ty) } else { None }).collect()
}

fn regions_outside_opaque_types(ty: &Ty) -> Vec<Region> {
    let of_part = |part| match part {
        Part::Lifetime(lifetime) => Vec::from_iter(lifetime.region()),
        Part::Type(inner) => regions_outside_opaque_types(inner),
    };
    if matches!(ty, Ty::Opaque(..)) { Vec::new() } else { ty.parts().into_iter().flat_map(of_part).collect() }
}

fn add(members: &mut Vec<Member>, regions: &[Region], captured: &[Region]) {
    let mut choices = Vec::new();
    for &choice in captured.iter().chain([&Region::STATIC]) {
        if !choices.contains(&choice) {
            choices.push(choice);
        }
    }
    for &region in regions {
        if !members.iter().any(|member| member.region == region && member.choices == choices) {
            members.push(Member { region, choices: choices.clone() });
        }
    }
}
