//! Running the user's rustc and cargo, so that they leave dumps in a scratch directory.

mod cargo;
mod cleanup;
mod dumping;
mod messages;
mod rustc;
pub mod wrapper;

pub use cargo::package;
pub use cleanup::Scratch;
pub use dumping::Compilation;
pub use messages::{Class, RustcError};
pub use rustc::file;

use std::ffi::OsString;
use std::io;
use std::process::Command;

use crate::failure::Failure;

/// The program that an environment variable names, or else the one on the path.
fn tool(variable: &str, name: &str) -> Command {
    Command::new(std::env::var_os(variable).filter(|it| !it.is_empty()).unwrap_or_else(|| OsString::from(name)))
}

fn cannot_run(command: &Command, variable: &str, error: &io::Error) -> Failure {
    let cause = format!("cannot run `{}`: {error}", command.get_program().display());
    let name = variable.to_lowercase();
    Failure::with_help(cause, format!("install Rust so that `{name}` is on the PATH, or set {variable} to its path"))
}
