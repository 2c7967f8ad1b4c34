//! From statements to a problem. Each statement is a point, and the type of each variable has one region.
//!
//! It only says what each statement does to which place. Liveness, loans and conflicts follow from that.

use std::collections::BTreeMap;
use std::error::Error;

use region_infer::ir::{BodyKind, Bound, Origin, Point, Problem, ProblemBuilder, Region, Span};
use region_places::{Access, Borrow, Borrows, Place, Places, Pointer};

use crate::parse::{Action, Path, Statement, Value};

type Fallible<T> = Result<T, Box<dyn Error>>;

struct Lowering<'t, 'b> {
    places: Places<'b>,
    /// A later variable shadows an earlier one of its name.
    variables: BTreeMap<&'t str, (Place, Region)>,
}

pub(crate) fn lower(program: &[Statement<'_>]) -> Fallible<(Problem, Borrows)> {
    let mut body = ProblemBuilder::new("main", BodyKind::Function);
    let points: Vec<Point> = program.iter().map(|_| body.labelled_point("")).collect();
    for pair in points.windows(2) {
        body.edge(pair[0], pair[1]);
    }
    let mut lowering = Lowering { places: Places::new(&mut body), variables: BTreeMap::new() };
    for (statement, &point) in program.iter().zip(&points) {
        lowering.statement(statement, point)?;
    }
    let borrows = lowering.places.finish()?;
    Ok((body.build()?, borrows))
}

fn origin<'a>(statement: &'a Statement<'_>, reason: &'a str) -> Origin<'a> {
    let (mut origin, place) = (Origin::default(), &statement.place);
    origin.span = Some(Span { file: &place.file, start: place.start(), end: place.end() });
    origin.reason = Some(reason);
    origin
}

impl<'t> Lowering<'t, '_> {
    /// The place, and the region of its variable's type.
    fn place(&mut self, path: &Path<'_>) -> Fallible<(Place, Region)> {
        let (mut place, region) = *self.variables.get(path.name).ok_or(format!("`{}` is not declared", path.name))?;
        if path.is_through_a_reference {
            place = self.places.deref(place, Pointer::Mutable(region));
        }
        Ok((path.fields.iter().fold(place, |base, &index| self.places.field(base, index)), region))
    }

    fn access(&mut self, path: &Path<'_>, access: Access, point: Point) -> Fallible<Region> {
        let (place, region) = self.place(path)?;
        self.places.access(point, place, access);
        Ok(region)
    }

    /// The region of a value's type.
    fn value(&mut self, value: &Value<'_>, point: Point) -> Fallible<Region> {
        let (path, borrow) = match value {
            Value::Number => return Ok(self.places.body().variable()),
            Value::Copy(source) => return self.access(source, Access::Read, point),
            Value::Borrow(path) => (path, Borrow::Shared),
            Value::BorrowMutably(path) => (path, Borrow::Mutable),
        };
        let ((place, held), region) = (self.place(path)?, self.places.body().variable());
        self.places.borrow(point, place, borrow, region);
        // Through the new reference, one can reach all that the place refers to.
        self.places.body().outlives(held, region);
        Ok(region)
    }

    fn statement(&mut self, statement: &Statement<'t>, point: Point) -> Fallible<()> {
        match &statement.action {
            Action::Let(path, value) | Action::Assign(path, value) => {
                let source = self.value(value, point)?;
                if let Action::Let(..) = statement.action {
                    let region = self.places.body().variable();
                    self.variables.insert(path.name, (self.places.variable(path.name, [region]), region));
                }
                let (target, reason) = (self.access(path, Access::Write, point)?, format!("stored in `{}`", path.name));
                self.places.body().outlives_from(source, target, origin(statement, &reason));
            }
            Action::Print(path) => _ = self.access(path, Access::Read, point)?,
            Action::Run(inner) => self.closure(inner, origin(statement, "required by this closure"), point)?,
        }
        Ok(())
    }

    /// A closure is a body of its own, and is solved first. What it requires becomes constraints of its creator.
    fn closure(&mut self, statements: &[Statement<'t>], created: Origin<'_>, point: Point) -> Fallible<()> {
        let mut closure = ProblemBuilder::new("closure", BodyKind::Closure);
        // Each use of a captured variable gets an external region, which stands for the variable's region here.
        let mut in_creator = BTreeMap::new();
        for statement in statements {
            match &statement.action {
                Action::Print(path) => _ = self.access(path, Access::Read, point)?,
                Action::Assign(target, Value::Copy(source)) => {
                    let [longer, shorter] = [source, target].map(|path| closure.labelled_external(path.name));
                    in_creator.insert(longer, self.access(source, Access::Read, point)?);
                    in_creator.insert(shorter, self.access(target, Access::DeepWrite, point)?);
                    let reason = format!("the closure stores it in `{}`", target.name);
                    closure.outlives_from(longer, shorter, origin(statement, &reason));
                }
                _ => return Err("a closure can only print, and copy one variable to another".into()),
            }
        }
        let (closure, body) = (closure.build()?, self.places.body());
        region_infer::solve(&closure).apply_requirements_with_blame(
            body,
            created,
            |it| in_creator[&it],
            |_| Bound::Empty,
        );
        Ok(())
    }
}
