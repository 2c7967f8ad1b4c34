#![doc = include_str!("../README.md")]

mod answers;
mod diagnostic;
mod diff;
mod finding;
mod front_end;
mod graph;
mod json;
mod notation;
#[cfg(feature = "page")]
mod page;
mod questions;
mod reduce;
mod render;
mod report;
mod source;
mod switches;
#[doc(hidden)]
pub mod text;
mod wording;

pub use diagnostic::{Diagnostic, Level, Patch, Remark, Role};
pub use diff::{Diff, diff};
pub use finding::{Explanation, Finding, Fix, Original};
pub use front_end::{FrontEnd, Item, SourceVariable, Topic, Unplaced};
pub use graph::{Graph, GraphKind, dot, mermaid};
pub use json::{Heading, Record, SavedError};
pub use notation::{NotationBody, NotationFile};
#[cfg(feature = "page")]
pub use page::{PageSection, page};
pub use questions::{Line, Sight, Unanswered};
pub use reduce::{Goal, reduce};
pub use report::{Format, Report};
pub use source::{Place, SourceFile, is_utf16, read_text};
pub use switches::Switches;
