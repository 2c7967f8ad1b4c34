//! What a report is told of a Rust body: where its parts are written, and what they are called.

use std::sync::Arc;

use region_infer::RegionError;
use region_ir::{BodyKind, Category, Point, Region, RegionKind};
use region_report::{FrontEnd, Item, Place, Remark, SourceFile, SourceVariable, Topic};

use crate::body::Body;
use crate::causes::{places, regions, steps};
use crate::context::Content;
use crate::lower::Lowered;
use crate::mir::Declaration;

impl FrontEnd for Body<'_> {
    fn file(&self, name: &str) -> Option<Arc<SourceFile>> {
        Some(self.lowered.sources().get(name)?.file.clone())
    }

    fn place(&self, item: Item) -> Option<Place> {
        let body = &self.lowered;
        match item {
            Item::Body => body.function().map(|function| &function.place).or(body.mir().extent.as_ref()).cloned(),
            Item::Region(region) => regions::region_place(body, region),
            Item::Point(point) => places::place_of(body, point),
            Item::Outlives(id) => {
                let origin = body.problem.origin(id);
                let written = origin.span.map(Place::from).filter(|place| body.sources().is_own(&place.file));
                written.or_else(|| places::place_of(body, origin.point?))
            }
            Item::Member(_) => body.result_place().cloned(),
            Item::Variable(variable) => body.mir().locals.get(&steps::local_of(body, variable)?)?.place.clone(),
            _ => None,
        }
    }

    fn name(&self, item: Item) -> Option<String> {
        let body = &self.lowered;
        match item {
            _ if !self.is_dumped() => None,
            Item::Body => Some(self.names().written),
            Item::Region(region) if body.problem.kind(region) == RegionKind::Variable => {
                Some(regions::describe(body, region))
            }
            Item::Region(region) => {
                self.universal_names.get_or_init(|| regions::name_universals(body)).get(&region).cloned()
            }
            Item::Point(point) => Some(body.mir().statement(point)?.text.clone()),
            Item::Variable(variable) => Some(steps::user(body, steps::local_of(body, variable)?)),
            Item::Loan(loan) => {
                Some(places::borrowed(body, loan).map_or("a temporary".to_owned(), |name| format!("`{name}`")))
            }
            _ => None,
        }
    }

    fn source(&self) -> String {
        match (self.context.compilation(), self.content) {
            (Some(compilation), _) => compilation.name.clone(),
            (None, Content::Dump { dump, .. }) => dump.path().display().to_string(),
            (None, Content::Facts { directory, .. }) => directory.display().to_string(),
            (None, Content::WholeCrate) => String::new(),
        }
    }

    fn tell(&self, topic: Topic<'_>) -> Option<Vec<Remark>> {
        let body = &self.lowered;
        match topic {
            Topic::Advice(error) => {
                Some(advice(self, error)?.into_iter().map(|text| Remark::new(text, None)).collect())
            }
            _ if !self.is_dumped() => None,
            Topic::Steps(chain) => Some(steps::all(body, chain)),
            Topic::Start(region, first) => Some(Vec::from_iter(steps::of_start(body, region, first))),
            Topic::End(region, last) => Some(Vec::from_iter(steps::of_end(body, region, last))),
            Topic::Borrow(loan) => Some(vec![steps::of_borrow(body, loan)?]),
            Topic::Use(variable, point) => Some(vec![steps::of_use(body, variable, point)?]),
            Topic::Drop(variable, point) => Some(vec![steps::of_drop(body, variable, point)?]),
            _ => None,
        }
    }

    fn variables(&self) -> Option<Vec<SourceVariable>> {
        if !self.is_dumped() {
            return None;
        }
        let mir = self.lowered.mir();
        let mut variables: Vec<SourceVariable> = Vec::new();
        for declaration in mir.locals.values().chain(mir.captures.values()) {
            let Some(variable) = source_variable(&self.lowered, declaration) else { continue };
            // A variable that a guard sees is a second local, which refers to the first.
            if !variables.iter().any(|earlier| earlier.name == variable.name && earlier.place == variable.place) {
                variables.push(variable);
            }
        }
        Some(variables)
    }

    fn variable_at(&self, name: &str, word: &Place) -> Option<Place> {
        let mir = self.lowered.mir();
        let mut mentions = Vec::new();
        for (_, statement) in mir.statements() {
            let Some(place) = statement.place.as_ref().filter(|place| place.contains(word)) else { continue };
            let is_it = |it: &&Declaration| places::variable_name(&self.lowered, it).as_deref() == Some(name);
            let declarations = statement.places().filter_map(|place| mir.root(place)).filter(is_it);
            mentions.extend(declarations.map(|declaration| (place, declaration)));
        }
        // In `let x = x + 1`, the narrowest statement around the second `x` is the one that reads it.
        let narrowest = mentions.iter().max_by_key(|(place, _)| (place.start(), std::cmp::Reverse(place.end())));
        narrowest?.1.place.clone()
    }

    fn line(&self, point: Point) -> Option<Place> {
        places::line_place(&self.lowered, point)
    }

    fn is_constraints(&self) -> bool {
        matches!(self.content, Content::Facts { .. })
    }

    fn is_generated(&self) -> bool {
        self.lowered.enclosing_function().is_none()
    }
}

fn source_variable(body: &Lowered<'_>, declaration: &Declaration) -> Option<SourceVariable> {
    let mut variable = SourceVariable::default();
    variable.name = places::variable_name(body, declaration)?;
    variable.ty = declaration.ty.written();
    variable.place.clone_from(&declaration.place);
    variable.regions = declaration.ty.held_lifetimes().into_iter().filter_map(|lifetime| lifetime.region()).collect();
    variable.regions.retain(|region| declaration.regions.contains(region));
    if declaration.regions.is_empty() && declaration.ty.may_hide_regions() {
        variable.regions = regions_by_constraints(body, declaration);
    }
    let borrows_it = |issued: Point| {
        let Some(borrow) = body.mir().statement(issued).and_then(|statement| statement.borrow()) else { return false };
        let is_through_it = declaration.ty.is_reference() && borrow.place.has_deref();
        body.mir().root(&borrow.place).is_some_and(|root| std::ptr::eq(root, declaration)) && !is_through_it
    };
    let loans = body.problem.flow().into_iter().flat_map(|flow| flow.loans());
    variable.loans = loans.filter(|(_, facts)| borrows_it(facts.issued)).map(|(loan, _)| loan).collect();
    Some(variable)
}

/// In a dump whose types show no regions, a parameter has those that the signature ties to it, and a
/// variable those that its assignments lead to.
fn regions_by_constraints(body: &Lowered<'_>, declaration: &Declaration) -> Vec<Region> {
    let (problem, mir) = (&body.problem, body.mir());
    let mut regions = Vec::new();
    for (index, outlives) in problem.outlives().enumerate() {
        let origin = problem.origin(index.into());
        let assigned = origin.point.and_then(|point| mir.root(mir.statement(point)?.destination()?));
        let is_its = match origin.category {
            Some(Category::Signature) => origin.span.map(Place::from) == declaration.place,
            Some(Category::Assignment) => assigned.is_some_and(|assigned| std::ptr::eq(assigned, declaration)),
            _ => false,
        };
        if is_its && !problem.kind(outlives.shorter).is_universal() && !regions.contains(&outlives.shorter) {
            regions.push(outlives.shorter);
        }
    }
    regions
}

/// Where rustc has spoken, its own suggestions stand. `None` leaves it to the general advice.
fn advice(body: &Body<'_>, error: RegionError) -> Option<Vec<String>> {
    let lowered = &body.lowered;
    match error {
        RegionError::Loan { .. } if !body.is_dumped() && lowered.problem.body_kind() == BodyKind::Closure => {
            let advice =
                "if this is an `async` body, its facts alone overstate what a `yield` invalidates; check its source";
            Some(vec![advice.to_owned()])
        }
        RegionError::Universal { longer, shorter } if body.is_dumped() && body.context.compilation().is_none() => {
            let is_free_to_change = lowered.function().is_some_and(|function| !function.implements_a_trait());
            let names = regions::label(lowered, longer).zip(regions::label(lowered, shorter));
            let names = names.filter(|_| is_free_to_change && shorter != Region::STATIC);
            Some(Vec::from_iter(
                names.map(|(longer, shorter)| {
                    format!("the bound `where {longer}: {shorter}` would meet this constraint")
                }),
            ))
        }
        _ => None,
    }
}
