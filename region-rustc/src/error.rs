//! What keeps Rust code from being compiled, read or solved.

use std::io;
use std::path::{Path, PathBuf};

use region_infer::OverBudget;

/// Why some code could not be analysed. `Display` gives the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or a directory cannot be read.
    #[error("cannot read {}: {}", .0.display(), .1)]
    Read(PathBuf, #[source] io::Error),
    /// A file or a directory cannot be written.
    #[error("cannot write {}: {}", .0.display(), .1)]
    Write(PathBuf, #[source] io::Error),
    /// There is no place for rustc's dumps.
    #[error("cannot make a temporary directory: {0}")]
    NoScratch(#[source] io::Error),
    /// A dump or a facts file is not understood. The text names the file and the cause.
    #[error("{0}")]
    Malformed(String),
    /// rustc or cargo cannot be started.
    #[error("cannot run `{}`: {source}", program.display())]
    #[non_exhaustive]
    CannotRun {
        /// What was to be run.
        program: PathBuf,
        /// The environment variable that says where it is.
        variable: &'static str,
        /// Why it did not start.
        source: io::Error,
    },
    /// rustc or cargo stopped before the borrow checker had seen all that was asked for.
    #[error("{cause}")]
    #[non_exhaustive]
    NotChecked {
        /// What that means for the analysis.
        cause: String,
        /// What the tool printed, which may be nothing.
        output: String,
        /// What to do about it.
        help: Option<String>,
    },
    /// Solving the named body takes too much memory.
    #[error("{0}: {1}")]
    OverBudget(String, #[source] OverBudget),
    /// The work was stopped by its [`Control`](crate::Control).
    #[error("it was cancelled")]
    Cancelled,
    /// rustc was stopped after this long.
    #[error("rustc took more than {} seconds", .0.as_secs())]
    TimedOut(std::time::Duration),
}

impl Error {
    pub(crate) fn reading(path: &Path) -> impl FnOnce(io::Error) -> Error {
        move |error| Error::Read(path.to_owned(), error)
    }

    pub(crate) fn writing(path: &Path) -> impl FnOnce(io::Error) -> Error {
        move |error| Error::Write(path.to_owned(), error)
    }

    /// What the user can do about it.
    pub fn help(&self) -> Option<String> {
        match self {
            Error::NoScratch(_) => Some("set TMPDIR to another place".to_owned()),
            Error::CannotRun { variable, .. } => {
                let tool = variable.to_lowercase();
                Some(format!("install Rust so that `{tool}` is on the PATH, or set {variable} to its path"))
            }
            Error::NotChecked { help, .. } => help.clone(),
            _ => None,
        }
    }
}
