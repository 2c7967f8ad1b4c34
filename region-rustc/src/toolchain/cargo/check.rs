//! `cargo check` as the user would run it, with a say in what it prints for a crate that fails.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use region_infer::LoanRule;

use super::workspace::{Build, BuildOptions, Workspace};
use crate::control::Control;
use crate::error::Error;
use crate::toolchain::process::Tool;
use crate::toolchain::{remove_flag, values_of};

/// The arguments of `cargo check`, taken apart.
pub(crate) struct CheckCommand {
    pub(super) workspace: Workspace,
    pub(super) target_dir: Option<PathBuf>,
    /// Those that only `check` takes.
    pub(super) own_arguments: Vec<OsString>,
}

/// Tells what is being waited for, as cargo does.
pub(crate) fn on_the_terminal() -> Control {
    Control::with_listener(|news| {
        eprintln!("{:>12} {news}", if news.starts_with("waiting") { "Blocking" } else { "Regions" })
    })
}

impl CheckCommand {
    pub(crate) fn new(arguments: &[OsString]) -> Result<Self, Error> {
        let mut own_arguments = arguments.to_vec();
        let target_dir = values_of(arguments, "--target-dir").last().map(PathBuf::from);
        remove_flag(&mut own_arguments, "--target-dir", "");
        let mut common_flags = Vec::new();
        for option in ["--manifest-path", "--config"] {
            common_flags.extend(values_of(arguments, option).map(|value| OsString::from(format!("{option}={value}"))));
            remove_flag(&mut own_arguments, option, "");
        }
        let directory = std::env::current_dir().map_err(Error::reading(Path::new(".")))?;
        let workspace = Workspace::open(directory, common_flags, "the package")?;
        Ok(CheckCommand { workspace, target_dir, own_arguments })
    }

    fn build(&self, loan_rule: Option<LoanRule>, explainer: &[OsString]) -> Result<Build, Error> {
        let (target_dir, control) = (self.target_dir.as_deref(), on_the_terminal());
        let options = BuildOptions { target_dir, explainer, loan_rule, control, ..BuildOptions::default() };
        let mut build = self.workspace.build(&options)?;
        build.check.args(&self.own_arguments);
        Ok(build)
    }
}

/// Runs `cargo check ARGUMENTS` on this process's terminal, in a target directory of its own.
/// With a `loan_rule`, rustc is made to apply that one.
///
/// For each crate that fails, `explainer` is run with one more argument, a path. It should print what
/// [`explain_failure`](crate::explain_failure) gives for that path; cargo then shows this in place of
/// rustc's messages.
///
/// # Errors
/// If cargo cannot be run. Whatever cargo itself refuses is in its output and its exit status.
pub fn cargo_check(
    arguments: &[OsString],
    loan_rule: Option<LoanRule>,
    explainer: &[OsString],
) -> Result<ExitStatus, Error> {
    let plainly = || Tool::Cargo.run_openly(Command::new(Tool::Cargo.program()).arg("check").args(arguments));
    let command = match CheckCommand::new(arguments) {
        Ok(command) => command,
        // cargo says best what is wrong with a manifest.
        Err(Error::NotChecked { .. }) => return plainly(),
        Err(error) => return Err(error),
    };
    match command.build(loan_rule, explainer) {
        Ok(mut build) => Tool::Cargo.run_openly(&mut build.check),
        Err(error @ Error::NotChecked { .. }) if loan_rule.is_none() => {
            eprintln!("warning: no error will be explained, since {error}");
            plainly()
        }
        Err(error) => Err(error),
    }
}
