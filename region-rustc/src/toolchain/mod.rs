//! Running the user's rustc and cargo. This stage gives diagnostics, dumps and the text that they are about.
//! It knows nothing of regions, and never writes a user's file.

pub(crate) mod cargo;
mod dumping;
pub(crate) mod file;
mod invocation;
mod loan_rule;
pub(crate) mod messages;
mod mirror;
mod overlay;
mod process;
mod scratch;
mod sources;

pub(crate) use dumping::{Compilation, Request, Shortcut, body_path};
pub(crate) use invocation::{Invocation, joined, remove_flag, values_of};
pub(crate) use messages::{Class, Messages, Phase, RustcError};
pub(crate) use mirror::normalized;
pub(crate) use overlay::{Overlay, Texts};
pub use process::exit_on_interrupt;
pub(crate) use scratch::Scratch;
pub(crate) use sources::Sources;
