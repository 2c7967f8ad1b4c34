//! An error to report: the solver's, a compiler's, or one that both have found.

use region_infer::{Chain, RegionError};
use region_ir::Point;

use crate::diagnostic::{Diagnostic, Patch, Remark};
use crate::source::Place;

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
    /// What the front end has made of it. A report shows that in place of the whole chain, unless it is full.
    pub explanation: Option<Explanation>,
}

/// The cause of an error, in few words, and its fixes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Explanation {
    /// The two ends of the chain. They number those of the compiler's labels that say the same, and add nothing.
    pub ends: Vec<Remark>,
    /// The steps that a reader needs, of which the cause is the last.
    pub links: Vec<Remark>,
    /// What is said below the source.
    pub notes: Vec<String>,
    /// The front end's name for the kind of cause.
    pub kind: Option<&'static str>,
    /// Where the cause lies.
    pub place: Option<Place>,
    /// The best comes first.
    pub fixes: Vec<Fix>,
}

/// An edit that the front end has compiled, and that removes an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does.
    pub title: String,
    /// All are to be applied together.
    pub patches: Vec<Patch>,
    /// Whether it cannot change what the program does, so that a tool may apply it unseen.
    pub keeps_behaviour: bool,
    /// How many errors it removes.
    pub removes: usize,
    /// Whether the compiler's own message suggests the same. It is then not shown again.
    pub is_the_compilers: bool,
    /// The name of a public item whose declaration it changes.
    pub public_item: Option<String>,
}

impl Explanation {
    /// Whether the best fix is one that the compiler suggests, so that the others are shown after that.
    pub fn follows_the_compiler(&self) -> bool {
        self.fixes.first().is_some_and(|best| best.is_the_compilers)
    }
}

impl Fix {
    /// One that removes one error, and that a person should look at.
    pub fn new(title: impl Into<String>, patches: Vec<Patch>) -> Self {
        Fix {
            title: title.into(),
            patches,
            keeps_behaviour: false,
            removes: 1,
            is_the_compilers: false,
            public_item: None,
        }
    }

    /// Its title, and how many errors it removes if those are several.
    pub fn message(&self) -> String {
        if self.removes > 1 {
            format!("{}; that removes {} errors", self.title, self.removes)
        } else {
            self.title.clone()
        }
    }
}

impl From<RegionError> for Finding {
    fn from(error: RegionError) -> Self {
        Finding { error: Some(error), ..Finding::default() }
    }
}
