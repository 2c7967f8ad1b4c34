//! A chain of constraints as remarks on the source.

use region_infer::{Cause, Chain, Reason, Step, Weight};
use region_ir::formats::notation::Item;
use region_ir::{Category, Origin, OutlivesId, Point, Region, RegionKind, Span, Variable};

use super::{Remark, Scene};
use crate::mir_text;
use crate::source::Place;

/// A longer chain is shown by its two ends and its key step, unless `--full` is given.
const MOST_LINKS: usize = 12;

impl Scene<'_> {
    /// The steps of a chain that are worth telling. The one to blame is primary.
    pub fn links(&self, chain: &Chain) -> Vec<Remark> {
        let weighed = chain.steps.iter().zip(chain.weights(self.problem));
        let kept: Vec<_> = weighed.filter(|it| self.full || it.1 != Weight::Filler).collect();
        let is_cut =
            |index: usize| !self.full && (MOST_LINKS / 2..kept.len().saturating_sub(MOST_LINKS / 2)).contains(&index);
        let (mut links, mut left_out) = (Vec::<Remark>::new(), 0);
        for (index, &(step, weight)) in kept.iter().enumerate() {
            if is_cut(index) && weight != Weight::Key {
                left_out += 1;
                continue;
            }
            if left_out > 0 {
                links.push(Remark::new(format!("{} more, which `--full` shows", std::mem::take(&mut left_out)), None));
            }
            if step.cause == Cause::Universe {
                // These chains have no universe steps of their own, so this goes one level deep.
                let behind = self.solution.explain_universe(step.longer).into_iter().flatten();
                links.extend(behind.flat_map(|it| self.links(&it)).map(|it| it.primary(false)));
            }
            self.append(&mut links, self.step(step).primary(weight == Weight::Key));
        }
        links
    }

    /// Several things that happen to one expression are told in one remark.
    fn append(&self, links: &mut Vec<Remark>, link: Remark) {
        let same_place =
            links.last_mut().filter(|it| self.is_rust() && !self.full && it.place.is_some() && it.place == link.place);
        match same_place {
            Some(last) => {
                if !last.text.contains(link.text.trim_end_matches(" here")) {
                    last.text = format!("{}, then {}", last.text.trim_end_matches(" here"), link.text);
                }
                last.is_primary |= link.is_primary;
            }
            None => links.push(link),
        }
    }

    pub fn step(&self, step: &Step) -> Remark {
        let (longer, shorter) = (self.region(step.longer), self.region(step.shorter));
        match step.cause {
            Cause::Outlives(id) => self.constraint(id, &longer, &shorter),
            Cause::Member(id) => {
                let (member, choice) =
                    if self.problem.member(id).region == step.longer { (longer, shorter) } else { (shorter, longer) };
                Remark::new(format!("{member} takes the choice {choice}"), self.body.place(Item::Member(id)))
            }
            Cause::Universe => {
                let text = match self.solution.explain_universe(step.longer) {
                    Some([high, low]) if low.to == step.longer => {
                        format!(
                            "{longer} must outlive {} but cannot name it, so it must be `'static`",
                            self.region(high.to)
                        )
                    }
                    Some([high, low]) if high.to == step.longer => {
                        let outer = self.region(low.to);
                        format!("{outer} cannot name {longer}, so only `'static` is sure to outlive it")
                    }
                    Some([high, low]) => {
                        let (placeholder, outer) = (self.region(high.to), self.region(low.to));
                        format!(
                            "{longer} must outlive both {placeholder} and {outer}, which cannot name that, so it must be `'static`"
                        )
                    }
                    None => format!("{longer} must outlive a placeholder that it cannot name, so it must be `'static`"),
                };
                Remark::new(text, None)
            }
            _ => Remark::new(format!("{longer} outlives everything, {shorter} too"), None),
        }
    }

    fn constraint(&self, id: OutlivesId, longer: &str, shorter: &str) -> Remark {
        let (problem, origin) = (self.problem, self.problem.origin(id));
        let it = problem.constraint(id);
        let stated = format!("{}: {}", problem.region_name(it.longer), problem.region_name(it.shorter));
        let deed = self.deed(id);
        if !self.is_rust() {
            let why = deed.map(|it| it.replacen(" here", "", 1)).or(origin.reason.map(str::to_owned));
            let text = format!("{longer} must outlive {shorter}{}", why.map_or(String::new(), |it| format!(": {it}")));
            return Remark::new(text, self.body.place(Item::Outlives(id)));
        }
        let text = deed.unwrap_or_else(|| format!("{longer} must outlive {shorter} here"));
        let text = if self.full { format!("{text} ({stated})") } else { text };
        let code = origin.point.and_then(|it| self.statement(it)).map_or(stated, |it| it.text.to_owned());
        Remark { code: Some(code), ..Remark::new(text, origin.span.map(Place::from)) }
    }

    /// What the program does that needs a constraint.
    fn deed(&self, id: OutlivesId) -> Option<String> {
        let origin = self.problem.origin(id);
        let statement = origin.point.and_then(|it| self.statement(it)).map(|it| it.text);
        let target = || self.variable_name(self.assigned_at(origin.point?)?);
        let callee = || origin.reason.or_else(|| mir_text::callee(statement?));
        let or_else = |found: Option<String>, fallback: &str| Some(found.unwrap_or_else(|| fallback.to_owned()));
        if let Some(deed) = self.deed_of_a_closure(origin) {
            return Some(deed.to_owned());
        }
        match origin.category? {
            Category::Return => or_else(None, "returned here"),
            Category::Yield => or_else(None, "yielded here"),
            Category::Assignment | Category::Capture => {
                let is_whole = statement
                    .and_then(mir_text::assignment)
                    .is_some_and(|it| it.0.starts_with('_') || mir_text::capture(it.0).is_some());
                or_else(
                    target().map(|it| format!("{} {it} here", if is_whole { "assigned to" } else { "stored in" })),
                    "assigned here",
                )
            }
            Category::CallArgument => {
                or_else(callee().map(|it| format!("passed to `{it}` here")), "passed to a call here")
            }
            Category::Cast => or_else(None, "coerced here"),
            Category::TypeAnnotation => or_else(None, "required by the type written here"),
            Category::Predicate => or_else(
                statement.and_then(mir_text::callee).map(|it| format!("required by a bound of `{it}` here")),
                "required by a bound here",
            ),
            Category::OpaqueType => or_else(None, "hidden behind `impl Trait` here"),
            Category::ClosureBounds => or_else(None, "required by the closure's body here"),
            Category::Constant => or_else(None, "made the value of a constant here"),
            Category::Usage => or_else(None, "put into a new value here"),
            _ => None,
        }
    }

    /// What a closure requires is placed at its creation, with the span and category from within it.
    fn deed_of_a_closure(&self, origin: Origin<'_>) -> Option<&'static str> {
        let statement = self.statement(origin.point?).filter(|it| it.span != origin.span)?;
        let (_, value) = mir_text::assignment(statement.text).filter(|it| it.1.starts_with('{'))?;
        let is_inside = Span::parse(value.split_once('@')?.1.split(['}', '(']).next()?.trim_end())
            .zip(origin.span)
            .is_some_and(|(head, it)| head.file == it.file && head.end <= it.start);
        match origin.category.filter(|_| is_inside)? {
            Category::Assignment | Category::Capture => Some("assigned in the closure here"),
            Category::Return => Some("returned by the closure here"),
            _ => None,
        }
    }

    /// Where a universal region comes into the body, or leaves it. The chain's own end tells best,
    /// since one lifetime can stand in several parameters and in the return type.
    pub fn declaration(&self, region: Region, step: Option<&Step>) -> Option<Remark> {
        let is_signature = |step: &&Step| match step.cause {
            Cause::Outlives(id) => self.problem.origin(id).category == Some(Category::Signature),
            _ => false,
        };
        let neighbour = step.filter(is_signature).map(|it| if it.longer == region { it.shorter } else { it.longer });
        let home = neighbour.and_then(|it| self.home_of(it)).or_else(|| self.home_of(region))?;
        let (owner, is_variable) = (&home.owner, home.owner.starts_with('`'));
        let text = match self.written_name(region) {
            Some(name) if is_variable => format!("the type of {owner} has `{name}`"),
            Some(name) => format!("{owner} has `{name}`"),
            None if self.problem.kind(region) == RegionKind::External && is_variable => {
                format!("{owner} is declared outside the closure")
            }
            None if is_variable => format!("the caller chooses {}", self.region(region)),
            None if self.home_of(region).is_some_and(|it| it.owner != *owner) => {
                format!("{owner} has {}", self.region(region))
            }
            None => format!("{owner} has a lifetime of its own"),
        };
        Some(Remark::new(text, home.place.clone()))
    }

    /// Why a chain ends where it does. `what` is the subject, where the variable has no name.
    pub fn reason(&self, chain: &Chain, what: &str) -> Option<Remark> {
        let (region, declared) = (self.region(chain.to), self.body.place(Item::Region(chain.to)));
        Some(match chain.reason {
            Reason::Live(point) => {
                self.remark_at(point, Item::Live(chain.to), format!("{region} is live {}", self.here(point)))
            }
            Reason::Used { variable, at } => {
                let by = self.statement(at).and_then(|it| mir_text::callee(it.text)).map(|it| format!(", by `{it}`"));
                let subject = self.program_variable(variable).unwrap_or_else(|| what.to_owned());
                self.later(variable, at, format!("{subject} is used later {}{}", self.here(at), by.unwrap_or_default()))
            }
            Reason::Dropped { variable, at } => {
                let subject = self.program_variable(variable).unwrap_or_else(|| "a temporary".to_owned());
                self.later(
                    variable,
                    at,
                    format!("{subject} is dropped {}, and its destructor may use {what}", self.here(at)),
                )
            }
            Reason::Universal if chain.to == Region::STATIC => Remark::new("`'static` lasts for ever", None),
            Reason::Universal => match self.declaration(chain.to, chain.steps.last()) {
                Some(it) => Remark { text: format!("{}, which outlasts the body", it.text), ..it },
                None => Remark::new(format!("{region} outlasts the body"), declared),
            },
            Reason::Placeholder => Remark::new(format!("{region} stands for any lifetime at all"), declared),
            _ => return None,
        })
    }

    fn later(&self, variable: Variable, at: Point, text: String) -> Remark {
        self.remark_at(at, Item::Variable(variable), text)
    }

    /// What the programmer calls a variable of the problem.
    pub fn program_variable(&self, variable: Variable) -> Option<String> {
        let name = &self.problem.flow()?.variable(variable).name;
        if self.is_rust() { self.variable_name(self.mir()?.local(name)?) } else { Some(format!("`{name}`")) }
    }

    /// The links of a chain and its reason.
    pub fn story(&self, chain: &Chain, what: &str) -> Vec<Remark> {
        self.links(chain).into_iter().chain(self.reason(chain, what)).collect()
    }
}
