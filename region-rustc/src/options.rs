//! What to ask of rustc and cargo.

use std::ffi::OsString;
use std::path::PathBuf;

use region_infer::LoanRule;

use crate::control::Control;

/// How Rust code is compiled. Start from `Options::default()` and set what is needed.
///
/// ```
/// use region_rustc::{Loans, Options, Program};
///
/// let mut options = Options::default();
/// options.edition = Some("2015".to_owned());
/// options.loans = Loans::Scopes;
/// let program = Program::of_source("old.rs", "pub fn async() {}", &options)?;
/// assert!(program.failures.is_empty());
/// # Ok::<(), region_rustc::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The edition of a file. With it, or with `rustc_flags`, a file is compiled alone even if it
    /// belongs to a package. The default for a file alone is 2024.
    pub edition: Option<String>,
    /// Further flags for rustc. In a package, only the selected crates get them.
    pub rustc_flags: Vec<OsString>,
    /// Options of `cargo check` that select packages, targets and features, each as one word: `--package=syn`.
    pub cargo_flags: Vec<String>,
    /// The directory under which `regions/` keeps the build. The default is the package's target directory.
    pub target_dir: Option<PathBuf>,
    /// Which bodies get control flow, variables and loans.
    pub loans: Loans,
    /// The rule by which rustc and the solver check loans. The default is the one that the toolchain and its flags apply.
    pub loan_rule: Option<LoanRule>,
    /// The bodies that matter. Dumping fewer is quicker, but others may come along.
    pub focus: Focus,
    /// Text that takes the place of what these files have on disk, as an editor's unsaved buffers do.
    pub buffers: Vec<(PathBuf, String)>,
    /// Whether to look for edits that remove the errors. Each costs a run of rustc.
    pub fixes: bool,
    /// Whether rustc also writes its facts, which [`Group::verify`](crate::Group::verify) takes as a second opinion
    /// on the loans. They are large and slow to write.
    pub facts: bool,
    /// Whether a body whose dump cannot be read is given as an empty one with rustc's errors, rather than refused.
    /// [`Body::unreadable`](crate::Body::unreadable) then says why.
    pub passes_over_unreadable_dumps: bool,
    /// For following the work and stopping it.
    pub control: Control,
}

/// Which bodies get control flow, variables and loans. Those in which rustc finds a borrow error always do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Loans {
    /// No others.
    #[default]
    WhereRejected,
    /// All. The solver checks every loan.
    Scopes,
    /// The same as `Scopes`.
    Checked,
}

/// The bodies that a caller will look at.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Focus {
    /// All of them.
    #[default]
    Everything,
    /// The functions whose own names, without any path, are these.
    Functions(Vec<String>),
    /// The function around a line of a file.
    Line(PathBuf, u32),
    /// The functions in which rustc finds errors.
    Errors,
}
