//! The diagnostic of each kind of error.

use region_infer::{Chain, RegionError};
use region_ir::formats::notation::Item;
use region_ir::{BodyKind, Bound, Element, Region, RegionKind, TypeTestId};

use super::{Diagnostic, Level, Remark, Scene};
use crate::source::Place;

impl Scene<'_> {
    /// One line that says what is wrong. Only for a loan in Rust code does it search a chain.
    pub fn title(&self, error: RegionError) -> String {
        match error {
            RegionError::Universal { longer, shorter } => {
                format!(
                    "lifetime may not live long enough: {} must outlive {}",
                    self.region(longer),
                    self.region(shorter)
                )
            }
            RegionError::Placeholder { placeholder, element } => {
                format!(
                    "not general enough: {} could be any lifetime, but must {}",
                    self.region(placeholder),
                    self.demand(element)
                )
            }
            RegionError::Member(member) => {
                format!("{} equals none of its choices", self.region(self.problem.member(member).region))
            }
            RegionError::TypeTest(test) => {
                let test = self.problem.type_test(test);
                format!(
                    "the type `{}` may not live long enough: it must outlive {}",
                    test.subject,
                    self.region(test.region)
                )
            }
            RegionError::Loan { loan, point } => self.loan_title(loan, point),
            _ => "the constraints cannot be satisfied".to_owned(),
        }
    }

    /// The region that an error is about.
    pub fn subject(&self, error: RegionError) -> Option<Region> {
        match error {
            RegionError::Universal { longer: region, .. } | RegionError::Placeholder { placeholder: region, .. } => {
                Some(region)
            }
            RegionError::Member(id) => Some(self.problem.member(id).region),
            RegionError::TypeTest(id) => Some(self.problem.type_test(id).region),
            RegionError::Loan { loan, .. } => Some(self.problem.flow()?.loan(loan).region),
            _ => None,
        }
    }

    /// What holding `element` asks of a region, as a verb phrase.
    pub fn demand(&self, element: Element) -> String {
        match element {
            Element::End(region) | Element::Placeholder(region) => format!("outlive {}", self.region(region)),
            Element::Point(point) => match self.place_of(point) {
                Some(place) => format!("be alive on line {}", place.line),
                None => format!("be alive at {}", self.point_name(point)),
            },
        }
    }

    pub fn error(&self, error: RegionError, code: Option<&String>) -> Diagnostic {
        let mut it = Diagnostic { code: code.cloned(), ..Diagnostic::new(Level::Error, self.title(error)) };
        let chains = || self.solution.explain_error(error);
        match error {
            RegionError::Universal { longer, shorter } => self.universal_error(&mut it, longer, shorter, &chains()),
            RegionError::Placeholder { placeholder, element } => {
                it.remarks.extend(
                    self.body.place(Item::Region(placeholder)).map(|place| Remark::new("the placeholder", Some(place))),
                );
                for chain in chains() {
                    it.chain(if matches!(element, Element::Point(_)) {
                        self.story(&chain, "it")
                    } else {
                        self.links(&chain)
                    });
                }
            }
            RegionError::Member(member) => self.rulings(&mut it, member),
            RegionError::TypeTest(test) => self.type_test_error(&mut it, test, &chains()),
            RegionError::Loan { loan, point } => self.loan_error(&mut it, loan, point),
            _ => {}
        }
        it.notes.push(format!("in `{}`", self.problem.name()));
        if code.is_some_and(|it| it == "E0373") {
            it.helps.push("add `move`, so that the closure or the `async` block owns what it captures".to_owned());
        }
        it.helps.extend(self.search_advice());
        it
    }

    /// The places by which an error is told from others.
    pub fn places_of_error(&self, error: RegionError) -> Vec<Place> {
        match (error, self.problem.flow()) {
            (RegionError::Loan { loan, point }, Some(flow)) => {
                [flow.loan(loan).issued, point].into_iter().filter_map(|it| self.place_of(it)).collect()
            }
            _ => self.error(error, None).remarks.into_iter().filter_map(|it| it.place).collect(),
        }
    }

    fn universal_error(&self, it: &mut Diagnostic, longer: Region, shorter: Region, chains: &[Chain]) {
        for chain in chains {
            let first = self.declaration(longer, chain.steps.first());
            it.chain(first.into_iter().chain(self.links(chain)).chain(self.declaration(shorter, chain.steps.last())));
        }
        let is_argument =
            self.problem.body_kind() == BodyKind::Closure && self.problem.kind(longer) == RegionKind::Local;
        match (self.written_name(longer), self.written_name(shorter)) {
            _ if is_argument && self.is_rust() => {
                it.notes.push(format!("{} may end as soon as the closure returns", self.region(longer)));
            }
            (Some(a), Some(b)) if self.is_rust() => it.helps.push(format!("add the bound `where {a}: {b}`")),
            (Some(a), Some(b)) => {
                it.helps.push(format!("the bound `where {a}: {b}` would repair it: add `known {a}: {b}`"))
            }
            (None, Some(b)) => it
                .helps
                .push(format!("write {} as `{b}`, or name it `'x` and add `where 'x: {b}`", self.region(longer))),
            (Some(a), None) => it
                .helps
                .push(format!("write {} as `{a}`, or name it `'y` and add `where {a}: 'y`", self.region(shorter))),
            (None, None) => it
                .helps
                .push("give the two lifetimes one name, or name them `'x` and `'y` and add `where 'x: 'y`".to_owned()),
        }
    }

    fn type_test_error(&self, it: &mut Diagnostic, id: TypeTestId, chains: &[Chain]) {
        let test = self.problem.type_test(id);
        let text = format!("this needs {}", self.condition(&test.bound, &self.region(test.region)));
        it.remarks.push(Remark::new(text, self.body.place(Item::TypeTest(id))).primary(true));
        for chain in chains {
            it.chain(self.story(chain, "it").into_iter().map(|it| it.primary(false)));
        }
        let value = self.solution.value(test.region);
        let needed = if value.placeholders().next().is_some() { vec![Region::STATIC] } else { value.ends().collect() };
        if let [only] = needed[..] {
            it.helps.extend(
                self.written_name(only)
                    .map(|name| format!("the bound `where {}: {name}` would repair it", test.subject)),
            );
        }
    }

    /// The builder limits the depth of this recursion.
    fn condition(&self, bound: &Bound, region: &str) -> String {
        let joined = |parts: &[Bound], word: &str| {
            let is_nested = |it: &Bound| matches!(it, Bound::Any(_) | Bound::All(_));
            let part = |it| {
                if is_nested(it) { format!("({})", self.condition(it, region)) } else { self.condition(it, region) }
            };
            parts.iter().map(part).collect::<Vec<_>>().join(word)
        };
        match bound {
            Bound::Region(longer) => format!("{} to outlive {region}", self.region(*longer)),
            Bound::Empty => format!("{region} to be empty"),
            Bound::Any(parts) if !parts.is_empty() => joined(parts, " or "),
            Bound::All(parts) if !parts.is_empty() => joined(parts, " and "),
            Bound::All(_) => "nothing".to_owned(),
            _ => "a bound, and has none".to_owned(),
        }
    }
}
