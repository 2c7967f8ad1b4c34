//! The JSON of a report. Fields may be added, and never changed.

mod cause;
pub(crate) mod explained;
pub(crate) mod record;

pub(crate) use explained::{BorrowRecord, ChainRecord, ElementRecord, ErrorsAnswer, LineAnswer, RegionAnswer};
pub(crate) use record::{ErrorKind, ErrorRecord, RegionRecord};
pub use record::{Heading, Record, SavedError};
