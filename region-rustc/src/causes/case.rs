//! One of rustc's errors, with all that the solver has proved about it.

use region_infer::{Cause, Chain, Reason, RegionError, Requirement, Solution, Step, Verdict};
use region_ir::{Category, Element, Loan, Point, Region};
use region_report::Place;

use super::hops::{self, Hop, HopKind};
use super::places;
use super::regions::{self, Site};
use crate::lower::Lowered;
use crate::mir::{Borrow, BorrowKind, Call, Local, Part, Rvalue, Statement, Ty};
use crate::toolchain::{Class, RustcError};

#[derive(Clone, Copy)]
pub(crate) struct Solved<'a> {
    pub(crate) body: &'a Lowered<'a>,
    pub(crate) solution: &'a Solution<'a>,
}

pub(crate) struct Case<'a> {
    pub(crate) body: &'a Lowered<'a>,
    pub(crate) solution: &'a Solution<'a>,
    pub(crate) rustc: &'a RustcError,
    /// `None` for a type test, which no dump lists.
    pub(crate) error: Option<RegionError>,
    pub(crate) chain: Chain,
    /// Those of the chain, and within it those of the closures that it passes.
    pub(crate) hops: Vec<Hop<'a>>,
    pub(crate) sides: Option<Sides<'a>>,
}

/// The two sides of a loan error.
pub(crate) struct Sides<'a> {
    pub(crate) loan: Loan,
    pub(crate) borrow: &'a Borrow,
    pub(crate) borrowed_at: Place,
    pub(crate) access: &'a Statement,
    pub(crate) accessed_at: Place,
}

impl<'a> Case<'a> {
    /// `family` has the function and its closures. `chain` is the one to go by, if not the solver's first.
    pub(crate) fn new(
        solved: Solved<'a>,
        family: &[Solved<'a>],
        rustc: &'a RustcError,
        error: Option<RegionError>,
        chain: Option<Chain>,
    ) -> Option<Self> {
        let Solved { body, solution } = solved;
        let chain = match error {
            _ if chain.is_some() => chain?,
            Some(RegionError::Member(member)) => {
                // `'static` is a choice of every member, and what rules it out is the borrow that the value holds.
                let rulings = solution.explain_member(member).into_iter();
                let is_foreign = |bound| !body.problem.member(member).choices.contains(&bound);
                let too_long =
                    rulings.filter(|it| matches!(it.verdict, Verdict::UpperBound(bound) if is_foreign(bound)));
                too_long.filter_map(|ruling| ruling.chain).next()?
            }
            Some(error) => solution.explain_error(error).into_iter().next()?,
            None if rustc.class() == Class::TypeTest => demand_on_trait_object(solved, rustc)?,
            None => return None,
        };
        let mut hops = Vec::new();
        add_hops(&mut hops, solved, family, &all_steps(solution, &chain), 0);
        let sides = match error {
            Some(RegionError::Loan { loan, point }) => Sides::new(body, loan, point),
            _ => None,
        };
        Some(Case { body, solution, rustc, error, chain, hops, sides })
    }

    /// The lifetime of the signature, or `'static`, at which the chain ends.
    pub(crate) fn end(&self) -> Option<Region> {
        (self.chain.reason == Reason::Universal).then_some(self.chain.to)
    }

    /// The variable whose later use or drop ends the chain, and where that is.
    pub(crate) fn later_use(&self) -> Option<(Local, Point)> {
        let (Reason::Used { variable, at } | Reason::Dropped { variable, at }) = self.chain.reason else { return None };
        Some((Local::named(&self.body.problem.flow()?.variable(variable).name)?, at))
    }

    /// The variables of the programmer's that the chain passes, in order.
    pub(crate) fn holders(&self) -> impl DoubleEndedIterator<Item = Local> + '_ {
        let owners = self.chain.steps.iter().filter_map(|step| self.body.mir().owner(step.shorter));
        owners.filter(|&local| places::local_name(self.body, local).is_some())
    }

    /// Where the signature has the lifetime at which the chain starts.
    pub(crate) fn start_site(&self) -> Option<Site> {
        let first = self.chain.steps.first().filter(|step| self.is_of_the_signature(step))?;
        regions::site(self.body, self.body.mir().owner(first.shorter)?, first.shorter, first.longer)
    }

    /// The parameter or the result through which the chain gets to its last lifetime, and the region there.
    pub(crate) fn end_local(&self) -> Option<(Local, Region)> {
        let last = self.chain.steps.last().filter(|step| self.is_of_the_signature(step) && self.end().is_some())?;
        Some((self.body.mir().owner(last.longer)?, last.longer))
    }

    pub(crate) fn end_site(&self) -> Option<Site> {
        let (local, region) = self.end_local()?;
        regions::site(self.body, local, region, self.chain.to)
    }

    fn is_of_the_signature(&self, step: &Step) -> bool {
        places::origin_of(self.body, step).category == Some(Category::Signature)
    }

    pub(crate) fn text(&self, place: &Place) -> Option<String> {
        self.body.sources().text_at(place)
    }

    /// The call that gets the reference which `borrow` makes, as its first argument or another, and that argument's index.
    pub(crate) fn call_given(&self, borrow: &Statement) -> Option<(&'a Call, usize)> {
        let mut reference = borrow.destination()?.as_local()?;
        for (_, statement) in self.body.mir().statements().filter(|(_, statement)| !statement.is_cleanup) {
            let takes_it = |operand: &crate::mir::Operand| {
                operand.place().is_some_and(|place| place.as_local() == Some(reference))
            };
            if let Some((call, index)) =
                statement.call().and_then(|call| Some((call, call.arguments.iter().position(takes_it)?)))
            {
                return Some((call, index));
            }
            // rustc borrows a written `&mut x` once more to pass it on.
            if statement
                .borrow()
                .is_some_and(|again| again.place.local == reference && again.place.projections.len() == 1)
            {
                reference = statement.destination()?.as_local()?;
            }
        }
        None
    }
}

impl<'a> Sides<'a> {
    fn new(body: &'a Lowered<'a>, loan: Loan, point: Point) -> Option<Self> {
        let issued = body.problem.flow()?.loan(loan).issued;
        let (mir, borrow) = (body.mir(), body.mir().statement(issued)?.borrow()?);
        // Where a borrow has two phases, a shared loan is broken by the call. It is the borrow that says of what.
        let activated =
            mir.statement(point)?.call().into_iter().flat_map(|call| &call.arguments).find_map(|argument| {
                let (reserved, statement) = mir.only_definition(argument.place()?.as_local()?)?;
                let is_it =
                    |other: &&Borrow| other.kind == BorrowKind::Mutable && other.place.local == borrow.place.local;
                statement.borrow().filter(is_it).filter(|_| reserved != issued).map(|_| statement)
            });
        Some(Sides {
            loan,
            borrow,
            borrowed_at: places::place_of(body, issued)?,
            access: activated.or(mir.statement(point))?,
            accessed_at: places::place_of(body, point)?,
        })
    }
}

/// The steps of a chain, each that a universe asks for preceded by those of the chains behind it.
fn all_steps(solution: &Solution<'_>, chain: &Chain) -> Vec<Step> {
    let mut steps = Vec::new();
    for step in &chain.steps {
        if step.cause == Cause::Universe {
            steps.extend(solution.explain_universe(step.longer).into_iter().flatten().flat_map(|behind| behind.steps));
        }
        steps.push(*step);
    }
    steps
}

/// A closure's requirement has the span of one constraint of its body. The chain that passes that is the reason.
fn add_hops<'a>(all: &mut Vec<Hop<'a>>, solved: Solved<'a>, family: &[Solved<'a>], steps: &[Step], depth: usize) {
    for hop in hops::hops(solved.body, steps) {
        let is_within = |inner: &&Solved<'a>| {
            let rest = inner.body.problem.name().strip_prefix(solved.body.problem.name());
            matches!(hop.kind, HopKind::InClosure)
                && depth < 4
                && rest.is_some_and(|rest| rest.matches("::").count() == 1)
        };
        let mut found = Vec::new();
        for inner in family.iter().filter(is_within) {
            for requirement in inner.solution.requirements() {
                let Requirement::Region(outlives) = requirement else { continue };
                let has_the_span = |step: &Step| places::origin_of(inner.body, step).span.map(Place::from) == hop.place;
                let chain_to = |end: Region| {
                    let chain = inner.solution.explain(outlives.longer, Element::End(end))?;
                    chain.steps.iter().any(has_the_span).then_some((*inner, chain))
                };
                // For a lifetime of the closure's own parameters, it asks for one outside that outlives that.
                let mut ends = [outlives.shorter].into_iter().chain(inner.solution.value(outlives.longer).ends());
                found.extend(ends.find_map(chain_to));
            }
        }
        if let Some((inner, chain)) = found.into_iter().min_by_key(|(_, chain)| chain.steps.len()) {
            add_hops(all, inner, family, &chain.steps, depth + 1);
        }
        all.push(hop);
    }
}

/// A value that is made a trait object has to outlive the object's lifetime. This is why that lifetime is so long.
fn demand_on_trait_object(Solved { body, solution }: Solved<'_>, rustc: &RustcError) -> Option<Chain> {
    let primary = rustc.primary();
    body.mir().statements().find_map(|(_, statement)| {
        let Some(Rvalue::Cast(_, ty)) = statement.value().filter(|_| statement.place.as_ref() == primary.first())
        else {
            return None;
        };
        let object = ty.walk().find_map(|part| match part {
            Part::Type(object @ Ty::Dyn { .. }) => Some(object),
            _ => None,
        })?;
        let region = object.regions().last().filter(|&region| region < body.problem.region_count())?;
        solution.explain(region, Element::End(solution.value(region).ends().next()?))
    })
}
