//! An error to report: the solver's, a compiler's, or one that both have found.

use region_infer::{Chain, RegionError};
use region_ir::Point;

use crate::diagnostic::Diagnostic;

/// A compiler's own message for an error.
#[derive(Clone, Debug)]
pub struct Original {
    /// Its parts, to which our chain is added.
    pub diagnostic: Diagnostic,
    /// The text that the compiler prints for it.
    pub rendered: String,
}

/// One error of a body.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Finding {
    /// What the solver found, if it did.
    pub error: Option<RegionError>,
    /// What the compiler says of it, if it has a borrow checker of its own.
    pub original: Option<Original>,
    /// For a loan error, the chain to show if not the shortest one.
    pub chain: Option<Chain>,
    /// For a loan error in a function that the compiler has accepted under Polonius Alpha, the point from which
    /// nothing holds the loan. A report finds that point by itself if the problem states variances, and then
    /// says nothing of the compiler.
    pub release: Option<Point>,
}

impl From<RegionError> for Finding {
    fn from(error: RegionError) -> Self {
        Finding { error: Some(error), ..Finding::default() }
    }
}
