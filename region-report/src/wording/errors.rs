//! The diagnostic of each kind of error.

use region_infer::RegionError;
use region_ir::{Bound, Element, Region, TypeTestId};

use super::brief;
use crate::diagnostic::{Diagnostic, Level, Remark};
use crate::finding::Finding;
use crate::front_end::{Item, Topic};
use crate::report::Report;
use crate::switches::folded;
use crate::text::wrapped;

/// Later errors of a body get no chain, unless the report is full.
const MOST_EXPLAINED: usize = 50;

impl Report<'_> {
    /// One line that says what is wrong.
    pub fn title(&self, error: RegionError) -> String {
        match error {
            RegionError::Universal { longer, shorter } => {
                let (longer, shorter) = (self.region(longer), self.region(shorter));
                format!("lifetime may not live long enough: {longer} must outlive {shorter}")
            }
            RegionError::Placeholder { placeholder, element } => {
                let (placeholder, demand) = (self.region(placeholder), self.demand(element));
                format!("not general enough: {placeholder} could be any lifetime, but must {demand}")
            }
            RegionError::Member(id) => {
                format!("{} equals none of its choices", self.region(self.problem.member(id).region))
            }
            RegionError::TypeTest(id) => {
                let test = self.problem.type_test(id);
                let region = self.region(test.region);
                format!("the type `{}` may not live long enough: it must outlive {region}", test.subject)
            }
            RegionError::Loan { loan, point } => self.loan_title(loan, point),
            RegionError::Move { path, point } => self.move_title(path, point),
            _ => "the constraints cannot be satisfied".to_owned(),
        }
    }

    /// The region that an error is about.
    pub(crate) fn subject(&self, error: RegionError) -> Option<Region> {
        match error {
            RegionError::Universal { longer, .. } => Some(longer),
            RegionError::Placeholder { placeholder, .. } => Some(placeholder),
            RegionError::Member(id) => Some(self.problem.member(id).region),
            RegionError::TypeTest(id) => Some(self.problem.type_test(id).region),
            RegionError::Loan { loan, .. } => Some(self.loan_facts(loan).region),
            _ => None,
        }
    }

    /// A finding without our reasons: the compiler's diagnostic, or else our title.
    pub(crate) fn unexplained(&self, finding: &Finding) -> Diagnostic {
        match &finding.original {
            Some(original) => original.diagnostic.clone(),
            None => Diagnostic::new(Level::Error, finding.error.map(|error| self.title(error)).unwrap_or_default()),
        }
    }

    /// A finding with its numbered chain of reasons.
    pub fn diagnostic(&self, finding: &Finding) -> Diagnostic {
        let mut diagnostic = self.unexplained(finding);
        let brief = finding.explanation.as_ref().filter(|_| !self.is_full || finding.error.is_none());
        match (brief, finding.error) {
            (Some(explanation), _) => brief::add_links(&mut diagnostic, explanation),
            (None, None) => return diagnostic,
            (None, Some(RegionError::Loan { loan, point })) => {
                self.explain_loan_error(&mut diagnostic, finding, loan, point)
            }
            (None, Some(RegionError::Move { path, point })) => self.explain_move_error(&mut diagnostic, path, point),
            (None, Some(RegionError::Member(member))) => self.explain_choices(&mut diagnostic, member),
            (None, Some(RegionError::TypeTest(test))) => self.explain_type_test(&mut diagnostic, test),
            (None, Some(error)) => self.explain_relation(&mut diagnostic, finding, error),
        }
        if let Some(RegionError::Loan { loan, point }) = finding.error {
            self.explain_limit(&mut diagnostic, finding, loan, point);
        }
        if brief.is_none() {
            diagnostic.add(Level::Note, format!("in `{}`", self.body_name()));
        }
        for help in finding
            .error
            .into_iter()
            .flat_map(|error| self.advice(error).into_iter().chain(self.search_advice_for(error)))
        {
            diagnostic.add(Level::Help, wrapped(&help));
        }
        if let Some(explanation) = &finding.explanation {
            brief::add_notes_and_fixes(&mut diagnostic, explanation);
        }
        diagnostic
    }

    /// Every error as text, and then every disagreement with the compiler.
    pub(crate) fn errors_as_text(&self, color: bool) -> String {
        let is_brief = self.findings.iter().all(|finding| finding.explanation.is_some());
        let explained =
            if self.is_full || is_brief { self.findings.len() } else { self.findings.len().min(MOST_EXPLAINED) };
        let mut text = String::new();
        for finding in &self.findings[..explained] {
            text += &(self.render(&self.diagnostic(finding), color) + "\n");
        }
        for finding in &self.findings[explained..] {
            text += &self.render(&self.unexplained(finding), color);
        }
        let mut closing = Vec::new();
        if explained < self.findings.len() {
            let fact = format!("the errors of `{}` after the first {explained} have reasons too", self.body_name());
            closing.push(Diagnostic::new(Level::Note, folded(&fact, self.switches)));
        }
        closing.extend(self.disagreements());
        text + &self.render_all(&closing, color)
    }

    /// A warning for each error that only the solver finds.
    pub fn disagreements(&self) -> impl ExactSizeIterator<Item = Diagnostic> {
        self.disagreements.iter().map(|&error| {
            let title = format!("our solver disagrees with the compiler about `{}`", self.body_name());
            let mut warning = Diagnostic::new(Level::Warning, title);
            let place = self.diagnostic(&error.into()).place().cloned().or_else(|| self.front_end.place(Item::Body));
            warning.remarks.extend(place.map(|place| Remark::new("", Some(place)).primary(true)));
            warning
                .with(Level::Note, format!("only the solver finds that {}", self.title(error)))
                .with(Level::Note, "the compiler decides, so this is no mistake of yours")
                .with(Level::Help, self.switches.reporting.unwrap_or("please report it"))
        })
    }

    /// A universal or placeholder error: the chain from the one region to what it must outlive.
    fn explain_relation(&self, diagnostic: &mut Diagnostic, finding: &Finding, error: RegionError) {
        if let RegionError::Placeholder { placeholder, .. } = error
            && !self.is_program()
            && let Some(place) = self.front_end.place(Item::Region(placeholder))
        {
            diagnostic.remarks.push(Remark::new("the placeholder", Some(place)));
        }
        let is_placeholder = matches!(error, RegionError::Placeholder { .. });
        let ends_at_a_point = matches!(error, RegionError::Placeholder { element: Element::Point(_), .. });
        for chain in self.solution.explain_error(error) {
            let told = if is_placeholder && !self.is_full {
                self.front_end.tell(Topic::NotGeneral(&self.all_steps(&chain)))
            } else {
                None
            };
            let mut links = if let Some(told) = told.filter(|told| !told.is_empty()) {
                told
            } else if ends_at_a_point {
                self.links_and_ending(&chain, "it")
            } else {
                self.links_between(&chain)
            };
            for link in &mut links {
                link.is_primary &= finding.original.is_none();
            }
            diagnostic.add_chain(links);
        }
    }

    fn explain_type_test(&self, diagnostic: &mut Diagnostic, id: TypeTestId) {
        let test = self.problem.type_test(id);
        let text = format!("this needs {}", self.condition(&test.bound, &self.region(test.region)));
        diagnostic.remarks.push(Remark::new(text, self.place_of_constraint(Item::TypeTest(id))).primary(true));
        for chain in self.solution.explain_error(RegionError::TypeTest(id)) {
            diagnostic.add_chain(self.links_and_ending(&chain, "it").into_iter().map(|link| link.primary(false)));
        }
    }

    /// A type test's bound in words. The builder limits the depth of this recursion.
    fn condition(&self, bound: &Bound, region: &str) -> String {
        let (parts, conjunction) = match bound {
            Bound::Region(longer) => return format!("{} to outlive {region}", self.region(*longer)),
            Bound::Empty => return format!("{region} to be empty"),
            Bound::Any(parts) if !parts.is_empty() => (parts, " or "),
            Bound::All(parts) if !parts.is_empty() => (parts, " and "),
            Bound::All(_) => return "nothing".to_owned(),
            _ => return "a bound, and has none".to_owned(),
        };
        let words = parts.iter().map(|part| match part {
            Bound::Any(_) | Bound::All(_) => format!("({})", self.condition(part, region)),
            _ => self.condition(part, region),
        });
        words.collect::<Vec<_>>().join(conjunction)
    }

    /// How to mend an error. Only the front end can know that of a program.
    fn advice(&self, error: RegionError) -> Vec<String> {
        if let Some(told) = self.front_end.tell(Topic::Advice(error)) {
            return told.into_iter().map(|remark| remark.text).collect();
        }
        match error {
            _ if self.is_program() => Vec::new(),
            RegionError::Universal { longer, shorter } => {
                let bound = format!("{}: {}", self.written_name(longer), self.written_name(shorter));
                let relation = format!("{}: {}", self.region_name(longer), self.region_name(shorter));
                vec![format!("the bound `where {bound}` would repair it: add `known {relation}`")]
            }
            RegionError::TypeTest(id) => {
                let test = self.problem.type_test(id);
                let value = self.solution.value(test.region);
                let holds_placeholder = value.placeholders().next().is_some();
                let needed: Vec<Region> = if holds_placeholder { vec![Region::STATIC] } else { value.ends().collect() };
                let [only] = needed[..] else { return Vec::new() };
                vec![format!("the bound `where {}: {}` would repair it", test.subject, self.written_name(only))]
            }
            _ => Vec::new(),
        }
    }

    /// Only these two kinds of error can be mended by other member choices.
    pub(crate) fn search_advice_for(&self, error: RegionError) -> Option<String> {
        if matches!(error, RegionError::Member(_) | RegionError::TypeTest(_)) { self.search_advice() } else { None }
    }
}
