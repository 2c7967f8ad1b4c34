//! `cargo regions`: `cargo check`, with the borrow and lifetime errors explained.
//!
//! cargo does the printing. When a crate fails, this program is run a second time, from within the build,
//! to add the explanations to rustc's messages.

#![allow(unreachable_pub, reason = "a binary exports nothing")]

mod fix;
mod signals;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use region_infer::LoanRule;
use region_ir::printable;

const EXPLAIN_FAILURE: &str = "--explain-failure";
const NO_FIXES: &str = "--no-fixes";

/// What cargo exits with when it fails.
const FAILED: u8 = 101;

const HELP: &str = "\
`cargo check`, with every borrow and lifetime error explained, and fixes that have been compiled.

Usage: cargo regions [OPTIONS]

It takes the options of `cargo check`, which `cargo check --help` lists, and exits as that does.
With `--message-format=json`, the explanations are in `rendered` and in further spans.
It builds in `regions/` under the target directory, so your own build stays fresh.

  --fix                Apply the fixes that change only lifetimes, and then check
  --allow-dirty        With --fix: go on although there are changes that are not committed
  --allow-staged       With --fix: go on although there are staged changes
  --allow-no-vcs       With --fix: go on without version control
  --no-fixes           Look for no fixes
  --checker nll|alpha  The rule by which loans are checked [default: that of the toolchain and its flags]

For other questions about lifetimes, see `regions --help`.
";

fn main() -> ExitCode {
    let mut arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    // cargo passes the subcommand's name on.
    if arguments.first().is_some_and(|first| first == "regions") {
        arguments.remove(0);
    }
    let has = |short: &str, long: &str| arguments.iter().any(|argument| argument == short || argument == long);
    match &arguments[..] {
        [flag, .., unit] if flag == EXPLAIN_FAILURE => {
            signals::clean_up_on_interrupt();
            let mut options = region_rustc::Options::default();
            options.fixes = !has(NO_FIXES, NO_FIXES);
            region_rustc::explain_failure_with(Path::new(unit), &options)
                .map_or(ExitCode::from(FAILED), |messages| print(&messages))
        }
        _ if has("-h", "--help") => print(HELP),
        _ if has("-V", "--version") => print(&format!("cargo-regions {}\n", env!("CARGO_PKG_VERSION"))),
        _ => match take_checker(&mut arguments) {
            Ok(loan_rule) => check(arguments, loan_rule),
            Err(value) => fail(&format!("`--checker` takes `nll` or `alpha`, not `{value}`"), None),
        },
    }
}

fn print(text: &str) -> ExitCode {
    if io::stdout().write_all(text.as_bytes()).is_ok() { ExitCode::SUCCESS } else { ExitCode::from(FAILED) }
}

/// Removes the one option that is not cargo's. The error is a value that names no rule.
fn take_checker(arguments: &mut Vec<OsString>) -> Result<Option<LoanRule>, String> {
    let is_checker = |argument: &OsString| argument.to_string_lossy().split('=').next() == Some("--checker");
    let Some(position) = arguments.iter().position(is_checker) else { return Ok(None) };
    let option = arguments.remove(position).to_string_lossy().into_owned();
    let value = match option.split_once('=') {
        Some((_, value)) => value.to_owned(),
        None if position < arguments.len() => arguments.remove(position).to_string_lossy().into_owned(),
        None => String::new(),
    };
    match &value[..] {
        "nll" => Ok(Some(LoanRule::Nll)),
        "alpha" => Ok(Some(LoanRule::Alpha)),
        _ => Err(value),
    }
}

/// Removes a flag of ours, and says whether it was there.
fn take_flag(arguments: &mut Vec<OsString>, flag: &str) -> bool {
    let count = arguments.len();
    arguments.retain(|argument| argument != flag);
    arguments.len() < count
}

fn check(mut arguments: Vec<OsString>, loan_rule: Option<LoanRule>) -> ExitCode {
    let this_program = match std::env::current_exe() {
        Ok(path) => path,
        Err(error) => return fail(&format!("cannot find this program's own path: {error}"), None),
    };
    signals::clean_up_on_interrupt();
    let mut explainer = vec![this_program.into(), EXPLAIN_FAILURE.into()];
    let (wants_none, wants_them_applied) = (take_flag(&mut arguments, NO_FIXES), take_flag(&mut arguments, "--fix"));
    if wants_none && wants_them_applied {
        return fail("`--fix` and `--no-fixes` contradict each other", None);
    }
    if wants_none {
        explainer.push(NO_FIXES.into());
    }
    if wants_them_applied {
        let [dirty, staged, no_vcs] =
            ["--allow-dirty", "--allow-staged", "--allow-no-vcs"].map(|flag| take_flag(&mut arguments, flag));
        match fix::run(&arguments, loan_rule, fix::Allowed { dirty, staged, no_vcs }) {
            Ok(()) => {}
            Err(fix::Refusal::Tools(error)) => return fail_with(&error),
            Err(fix::Refusal::Ours(cause, help)) => return fail(&cause, Some(help)),
        }
    }
    match region_rustc::cargo_check(&arguments, loan_rule, &explainer) {
        Ok(status) => match status.code() {
            Some(code) => ExitCode::from(code as u8),
            None => fail(&format!("cargo was killed ({status})"), None),
        },
        Err(error) => fail_with(&error),
    }
}

fn fail_with(error: &region_rustc::Error) -> ExitCode {
    if let region_rustc::Error::NotChecked { output, .. } = error {
        let _ = io::stderr().write_all(region_report::text::printable_lines(output.lines()).as_bytes());
    }
    fail(&error.to_string(), error.help())
}

fn fail(cause: &str, help: Option<String>) -> ExitCode {
    let help = help.map(|help| format!("help: {help}\n")).unwrap_or_default();
    let _ = write!(io::stderr(), "error: {}\n{help}", printable(cause));
    ExitCode::from(FAILED)
}
