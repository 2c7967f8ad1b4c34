//! What a [`Report`] can be asked. Each answer is worked out by a function of its own module.

use region_infer::RegionError;
use region_ir::{Element, Loan, Position, Region};

use crate::diagnostic::Diagnostic;
use crate::finding::Finding;
use crate::graph::{Graph, GraphKind, draw};
use crate::json::{Heading, Record, record};
#[cfg(feature = "page")]
use crate::page::{self, PageSection};
use crate::questions::{self, Line, Sight, Unanswered, line, lookup, sight, stretches};
use crate::report::{Format, Report};
use crate::source::Place;
use crate::wording::errors;

impl Report<'_> {
    /// A graph of the whole body. The paths of its errors are marked.
    pub fn graph(&self, kind: GraphKind) -> Graph {
        draw::graph(self, kind)
    }

    /// The part of a graph that is at most `depth` edges from one of the `centres`, in either direction.
    pub fn graph_around(&self, kind: GraphKind, centres: &[Region], depth: usize) -> Graph {
        draw::graph_around(self, kind, centres, depth)
    }

    /// What each line of JSON about this body starts with.
    pub fn heading(&self) -> Heading {
        record::heading(self)
    }

    /// The values, choices, requirements and errors.
    pub fn record(&self) -> Record {
        record::record(self)
    }

    /// The choices, requirements and errors: a line of `regions check --format json`.
    pub fn record_without_values(&self) -> Record {
        record::record_without_values(self)
    }

    /// What the page shows of this body.
    #[cfg(feature = "page")]
    pub fn page_section(&self) -> PageSection {
        page::page_section(self)
    }

    /// The borrows that are alive on `line`. `at` is what to call it; without a line, it names a point.
    ///
    /// On a line that has no code, such as a comment, they are those with which the next code starts.
    ///
    /// # Errors
    /// If the line or the point is not in this body, or the body has no loans to ask about.
    pub fn explain_line(&self, at: &str, line: Option<Line<'_>>, format: Format) -> Result<String, Unanswered> {
        line::explain_line(self, at, line, format)
    }

    /// The regions that `name` means: a region's own name, its label, or a variable with those in its type.
    ///
    /// # Errors
    /// If there is none.
    pub fn find_regions(&self, name: &str) -> Result<Vec<Region>, Unanswered> {
        lookup::find_regions(self, name)
    }

    /// The element that `name` means: a point, `end('a)`, or a universal region or placeholder by itself.
    ///
    /// # Errors
    /// If there is none.
    pub fn find_element(&self, name: &str) -> Result<Element, Unanswered> {
        lookup::find_element(self, name)
    }

    /// The errors, each with its reasons.
    pub fn errors(&self, format: Format) -> String {
        questions::errors(self, format)
    }

    /// Why a region has its value, or holds `element`. `name` is that of a region or of a variable.
    ///
    /// Of a program's variable it tells what that borrows and for how long, or else how it is borrowed.
    ///
    /// # Errors
    /// If the body has nothing of those names.
    pub fn explain_region(&self, name: &str, element: Option<&str>, format: Format) -> Result<String, Unanswered> {
        questions::explain_region(self, name, element, format)
    }

    /// What is written at `position` of `file`, if that is a variable, a named lifetime or a borrow of this body.
    pub fn sight(&self, file: &str, position: Position) -> Option<Sight> {
        sight::sight(self, file, position)
    }

    /// The source over which `loan` is in scope, in order. No two ranges overlap, and between any two there is
    /// code where it is not.
    pub fn loan_stretches(&self, loan: Loan) -> Vec<Place> {
        stretches::loan_stretches(self, loan)
    }

    /// One line that says what is wrong.
    pub fn title(&self, error: RegionError) -> String {
        errors::title(self, error)
    }

    /// A finding with its numbered chain of reasons.
    pub fn diagnostic(&self, finding: &Finding) -> Diagnostic {
        errors::diagnostic(self, finding)
    }

    /// A warning for each error that only the solver finds.
    pub fn disagreements(&self) -> impl ExactSizeIterator<Item = Diagnostic> {
        errors::disagreements(self)
    }
}
