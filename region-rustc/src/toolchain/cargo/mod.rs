//! Running the user's cargo.
//!
//! cargo builds in `regions/` under the target directory, through a wrapper that writes down how each
//! crate is compiled. Dumps come from running rustc that way again, so cargo never takes a crate for stale.

mod check;
mod configuration;
mod modules;
mod package;
mod selection;
mod trial;
mod workspace;
mod wrapper;

pub use check::cargo_check;
pub(crate) use check::{CheckCommand, on_the_terminal};
pub(crate) use package::{Package, shown};
pub(crate) use trial::{Reach, Trial};
pub use workspace::find_manifest;
pub(crate) use wrapper::Unit;
