//! Where a front end says what its program does.

use region_ir::rows::Rows;
use region_ir::{Loan, LoanFacts, MovePath, Origin, Point, ProblemBuilder, Region, VariableFacts};

use crate::action::{Access, Action, Borrow, Event, Issue};
use crate::borrows::Borrows;
use crate::derive::{liveness, loans, moves};
use crate::dominators::Dominators;
use crate::error::PlaceError;
use crate::tree::{Place, Pointer, Position, Projection, Tree};
use crate::types::Type;

struct Variable {
    place: Place,
    facts: VariableFacts,
}

/// Collects the places of a body and what happens to them. No method fails; [`finish`](Self::finish) checks it all,
/// and adds the liveness, the loans and the move paths that follow.
///
/// The body's first point is its entry. The crate's front page has an example.
pub struct Places<'b> {
    body: &'b mut ProblemBuilder,
    tree: Tree,
    variables: Vec<Variable>,
    events: Vec<Event>,
    issues: Vec<Issue>,
    exits: Vec<Point>,
    checks_moves: bool,
    mistake: Option<PlaceError>,
}

impl<'b> Places<'b> {
    /// A body without places.
    pub fn new(body: &'b mut ProblemBuilder) -> Self {
        let (tree, variables, events, issues, exits) = Default::default();
        Places { body, tree, variables, events, issues, exits, checks_moves: true, mistake: None }
    }

    /// The body, for its regions, points, edges and constraints.
    pub fn body(&mut self) -> &mut ProblemBuilder {
        self.body
    }

    /// Leaves out the move paths, for a front end that checks moves by itself.
    pub fn ignore_moves(&mut self) {
        self.checks_moves = false;
    }

    /// A variable with these regions in its type. Other variables can have the same label.
    pub fn variable(&mut self, label: &str, regions: impl IntoIterator<Item = Region>) -> Place {
        let place = self.tree.add_variable(self.variables.len(), label);
        let mut facts = VariableFacts::default();
        facts.use_regions.extend(regions);
        self.variables.push(Variable { place, facts });
        place
    }

    /// Like [`variable`](Self::variable), and states the variances, which Polonius Alpha needs.
    pub fn typed_variable(&mut self, label: &str, ty: &Type) -> Place {
        for (region, variance) in ty.regions() {
            self.body.variance(region, variance);
        }
        self.variable(label, ty.regions().map(|(region, _)| region))
    }

    /// A field of a struct, of a tuple or of a variant.
    pub fn field(&mut self, base: Place, index: u32) -> Place {
        self.project(base, Projection::Field(index))
    }

    /// A field that shares its memory with all the others.
    pub fn union_field(&mut self, base: Place, index: u32) -> Place {
        self.project(base, Projection::UnionField(index))
    }

    /// An enum, seen as one of its variants.
    pub fn variant(&mut self, base: Place, index: u32) -> Place {
        self.project(base, Projection::Variant(index))
    }

    /// An element of an array or a slice, or several.
    pub fn elements(&mut self, base: Place, position: Position) -> Place {
        self.project(base, Projection::Elements(position))
    }

    /// What `base` points to.
    pub fn deref(&mut self, base: Place, pointer: Pointer) -> Place {
        self.project(base, Projection::Deref(pointer))
    }

    fn project(&mut self, base: Place, projection: Projection) -> Place {
        if !self.knows(base) {
            return base;
        }
        self.tree.project(base, projection).unwrap_or_else(|| {
            self.mistake.get_or_insert(PlaceError::MixedProjections(self.tree.name(base)));
            base
        })
    }

    fn knows(&mut self, place: Place) -> bool {
        let is_known = place < self.tree.nodes.len();
        if !is_known {
            self.mistake.get_or_insert(PlaceError::UnknownPlace(place));
        }
        is_known
    }

    fn knows_variable(&mut self, place: Place) -> bool {
        if self.knows(place) && self.tree.nodes[place].parent.is_some() {
            self.mistake.get_or_insert(PlaceError::NotAVariable(self.tree.name(place)));
        }
        self.mistake.is_none()
    }

    /// Says what the source calls a field or a variant.
    pub fn label(&mut self, place: Place, label: &str) {
        if self.knows(place) {
            self.tree.nodes[place].label = Some(label.into());
        }
    }

    /// Says that the type of `place` has a destructor of its own. That can reach all that the place refers to,
    /// and no part can be moved out from under it.
    pub fn has_destructor(&mut self, place: Place) {
        if self.knows(place) {
            self.tree.nodes[place].has_destructor = true;
        }
    }

    /// Says that dropping `variable` needs these regions of its type to be alive.
    pub fn drop_needs(&mut self, variable: Place, regions: impl IntoIterator<Item = Region>) {
        if self.knows_variable(variable) {
            self.variables[self.tree.nodes[variable].variable].facts.drop_regions.extend(regions);
        }
    }

    /// Says that something is done to `place` at `point`.
    pub fn access(&mut self, point: Point, place: Place, access: Access) {
        let needs_a_variable = matches!(access, Access::Declare | Access::EndStorage);
        if self.knows(place) && (!needs_a_variable || self.knows_variable(place)) {
            self.events.push(Event { point, place, action: Action::Access(access) });
        }
    }

    /// Says that `place` is borrowed at `point`, for `region`.
    ///
    /// The references that it is reached through must outlive that region, as far as the first shared one.
    pub fn borrow(&mut self, point: Point, place: Place, borrow: Borrow, region: Region) {
        if !self.knows(place) {
            return;
        }
        self.events.push(Event { point, place, action: borrow.into() });
        let mut origin = Origin::default();
        (origin.point, origin.reason) = (Some(point), Some("borrowed through a reference"));
        for (_, projection) in self.tree.ancestors(place) {
            let Projection::Deref(pointer) = projection else { continue };
            if let Pointer::Shared(outer) | Pointer::Mutable(outer) = pointer {
                if outer != Region::STATIC {
                    self.body.outlives_from(outer, region, origin);
                }
            }
            // What lies behind these stays as it is, whatever becomes of the variable.
            if let Pointer::Shared(_) | Pointer::Raw = pointer {
                return;
            }
        }
        if let Borrow::TwoPhase(activation) = borrow {
            self.events.push(Event { point: activation, place, action: Action::Activate(self.issues.len()) });
        }
        self.issues.push(Issue { point, place, borrow, region });
    }

    /// Says that the body is left at `point`, so that the storage of all its variables ends.
    pub fn exit(&mut self, point: Point) {
        self.exits.push(point);
    }

    /// Adds to the body all that follows from what was said. Its edges have to be stated before this.
    ///
    /// # Errors
    /// The first thing that was said that makes no sense.
    pub fn finish(self) -> Result<Borrows, PlaceError> {
        self.finish_with(|_, _| {})
    }

    /// Like [`finish`](Self::finish), but `adjust` can first change the variables and the loans: to name them,
    /// or because the front end knows more of their liveness. A variable without regions is not among them.
    ///
    /// # Errors
    /// The first thing that was said that makes no sense.
    pub fn finish_with(
        mut self,
        adjust: impl FnOnce(&mut [VariableFacts], &mut [LoanFacts]),
    ) -> Result<Borrows, PlaceError> {
        let dominators = self.check()?;
        let variable_of = |place: Place| self.tree.nodes[place].variable;
        let events =
            Rows::group(self.variables.len(), self.events.iter().map(|&event| (variable_of(event.place), event)));
        let numbered_issues = self.issues.iter().enumerate().map(|(index, issue)| (variable_of(issue.place), index));
        let issues = Rows::group(self.variables.len(), numbered_issues);
        let context =
            loans::Context { tree: &self.tree, issues: &self.issues, exits: &self.exits, dominators: &dominators };

        let blank =
            |issue: &Issue| LoanFacts::labelled(format!("&{}", self.tree.name(issue.place)), issue.region, issue.point);
        let mut loan_facts: Vec<LoanFacts> = self.issues.iter().map(blank).collect();
        let mut variable_facts = Vec::new();
        for (index, Variable { place, mut facts }) in std::mem::take(&mut self.variables).into_iter().enumerate() {
            let events = events.row(index);
            if !issues.row(index).is_empty() {
                loans::add_events(&mut loan_facts, issues.row(index), events, &context);
            }
            let needs_paths = self.checks_moves || !facts.drop_regions.is_empty();
            let paths = if needs_paths { moves::paths(&self.tree, place, events) } else { Vec::new() };
            if !facts.drop_regions.is_empty() {
                let is_declared = events.iter().any(|event| event.action == Action::Access(Access::Declare));
                facts.parts = moves::parts(&paths, is_declared);
            }
            if self.checks_moves {
                add_move_paths(self.body, &self.tree, paths);
            }
            if !facts.use_regions.is_empty() || !facts.drop_regions.is_empty() {
                facts.label = Some(self.tree.name(place));
                liveness::add_events(&mut facts, &self.tree, events);
                variable_facts.push(facts);
            }
        }

        adjust(&mut variable_facts, &mut loan_facts);
        for facts in variable_facts {
            self.body.program_variable(facts);
        }
        let loans: Vec<Loan> = loan_facts.into_iter().map(|facts| self.body.loan(facts)).collect();
        Ok(Borrows { tree: self.tree, events, issues: self.issues, loans, exits: self.exits, dominators })
    }

    /// The dominators are worked out only if some borrow has two phases.
    fn check(&mut self) -> Result<Dominators, PlaceError> {
        if let Some(mistake) = self.mistake.take() {
            return Err(mistake);
        }
        let point_count = self.body.points().count();
        let edges: Vec<(Point, Point)> = self.body.edges().collect();
        let points = self.events.iter().map(|event| event.point).chain(self.exits.iter().copied());
        if let Some(unknown) =
            points.chain(edges.iter().flat_map(|&(from, to)| [from, to])).find(|&point| point >= point_count)
        {
            return Err(PlaceError::UnknownPoint(unknown));
        }
        let has_two_phases = self.issues.iter().any(|issue| matches!(issue.borrow, Borrow::TwoPhase(_)));
        Ok(if has_two_phases { Dominators::new(point_count, &edges) } else { Dominators::default() })
    }
}

/// A variable that is never moved, or never accessed, cannot be used after a move, and is left out.
fn add_move_paths(body: &mut ProblemBuilder, tree: &Tree, paths: Vec<moves::LocalPath>) {
    if paths.iter().all(|path| path.facts.moved.is_empty()) || paths.iter().all(|path| path.facts.accessed.is_empty()) {
        return;
    }
    let mut added: Vec<MovePath> = Vec::new();
    for mut path in paths {
        path.facts.label = Some(tree.name(path.place));
        path.facts.parent = path.parent.map(|parent| added[parent]);
        added.push(body.move_path(path.facts));
    }
}
