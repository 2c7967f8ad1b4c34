//! One crate through rustc, with the flags that make it dump.
//!
//! Those flags change rustc's messages, so the errors come from a run without them. Facts are large,
//! and take a further run only where a loan has to be checked.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::OnceLock;

use region_infer::LoanRule;

use super::invocation::{Invocation, joined, listed_sources};
use super::messages::{Messages, Phase, RustcError};
use super::process::{Scratch, Tool};
use crate::error::Error;
use crate::options::Loans;
use crate::source::Sources;

/// Most file systems allow names of 255 bytes, and a closure's dump has about 12 more than its parent's.
const NEARLY_TOO_LONG: usize = 255 - 16;

/// What rustc left of one crate.
#[derive(Debug)]
pub(crate) struct Compilation {
    /// The crate's root file, as it is shown.
    pub(crate) name: String,
    pub(crate) is_test: bool,
    pub(crate) edition: u32,
    pub(crate) loans: Loans,
    /// The rule by which rustc checked loans. It is found out only if some body gets its loans.
    pub(crate) loan_rule: LoanRule,
    pub(crate) sources: Sources,
    pub(crate) errors: Vec<RustcError>,
    /// What rustc said, if it failed without a proper error.
    pub(crate) crash: Option<String>,
    /// Whether rustc was asked for every body.
    pub(crate) is_complete: bool,
    pub(crate) written: Written,
    invocation: Invocation,
    under_alpha: OnceLock<Option<Vec<RustcError>>>,
}

impl Compilation {
    /// The errors that rustc finds with `-Zpolonius=next`; `None` if it does not get that far. It is run on first need.
    pub(crate) fn errors_under_alpha(&self) -> Option<&[RustcError]> {
        let ask = || {
            let (mut invocation, scratch) = (self.invocation.clone(), Scratch::new().ok()?);
            invocation.apply(LoanRule::Alpha).ok()?;
            let arguments = invocation.arguments_for(scratch.path(), false);
            let output = run_rustc(invocation.bare_command(), &arguments, &scratch).ok()?;
            let errors = Messages::read(&output.stderr).errors;
            (output.status.code() == Some(i32::from(!errors.is_empty()))).then_some(errors)
        };
        self.under_alpha.get_or_init(ask).as_deref()
    }
}

/// The files of one run.
#[derive(Debug)]
pub(crate) struct Written {
    scratch: Scratch,
    has_facts: bool,
}

/// The `PATH` in `CRATE.PATH.-------.nll.0.mir`, which also names the body's facts.
pub(crate) fn body_path(dump: &Path) -> Option<&str> {
    dump.file_name()?.to_str()?.strip_suffix(".nll.0.mir")?.split('.').nth(1)
}

fn entries(directory: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    // A crate without bodies leaves no directory.
    std::fs::read_dir(directory).into_iter().flatten().flatten().map(|entry| entry.path())
}

impl Written {
    pub(crate) fn dump_directory(&self) -> PathBuf {
        self.scratch.path().join("dumps")
    }

    fn facts_directory(&self) -> PathBuf {
        self.scratch.path().join("facts")
    }

    pub(crate) fn dumps(&self) -> Vec<PathBuf> {
        entries(&self.dump_directory()).filter(|file| body_path(file).is_some()).collect()
    }

    /// A directory for each body, if facts were written.
    pub(crate) fn facts(&self) -> Vec<PathBuf> {
        entries(&self.facts_directory()).collect()
    }

    pub(crate) fn facts_of(&self, dump: &Path) -> Option<PathBuf> {
        self.has_facts.then_some(self.facts_directory().join(body_path(dump)?))
    }

    fn sources(&self) -> Vec<PathBuf> {
        let dep_info =
            entries(self.scratch.path()).find(|file| file.extension().is_some_and(|extension| extension == "d"));
        dep_info.map(|file| listed_sources(&file)).unwrap_or_default()
    }

    /// rustc leaves out a dump whose name is too long without a word. Its facts have a shorter name.
    fn may_lack_bodies(&self) -> bool {
        self.dumps().iter().any(|dump| dump.file_name().unwrap_or_default().len() > NEARLY_TOO_LONG)
    }

    /// rustc cannot be asked for less than all facts. Most of their bytes are in `subset_base`, which a
    /// dump makes needless, so that goes to the null device. If this fails, it costs only space.
    fn discard_subsets_of(&self, dumps: &[PathBuf]) {
        for directory in dumps.iter().filter_map(|dump| self.facts_of(dump)) {
            let _ = std::fs::create_dir_all(&directory);
            #[cfg(unix)]
            let _ = std::os::unix::fs::symlink("/dev/null", directory.join("subset_base.facts"));
        }
    }
}

/// What is to be dumped of one crate.
pub(crate) struct Request<'a> {
    pub(crate) invocation: &'a Invocation,
    /// The crate's root file, as it is shown.
    pub(crate) name: String,
    /// What rustc said without our flags, if it has been run so.
    pub(crate) verdict: Option<Messages>,
    /// Only the bodies with one of these in their path are needed. All are if it is empty.
    pub(crate) functions: &'a [String],
    pub(crate) loans: Loans,
    /// Whether only the bodies that fail are needed, and the incremental cache holds the others.
    pub(crate) uses_cache: bool,
}

struct Run {
    written: Written,
    output: Output,
    messages: Messages,
}

impl Run {
    fn has_crashed(&self) -> bool {
        !matches!(self.output.status.code(), Some(0 | 1))
    }
}

impl Request<'_> {
    pub(crate) fn compile(mut self) -> Result<Compilation, Error> {
        let mut unstable = self.invocation.clone();
        unstable.allow_unstable_flags()?;
        // With the cache, the facts of the few bodies that are checked again cost less than a further run.
        let wants_facts_at_once = self.uses_cache && self.verdict.as_ref().is_some_and(Messages::have_loan_errors);
        let mut run = self.dump(&unstable, wants_facts_at_once.then_some(&[]))?;
        if !self.functions.is_empty() && run.messages.errors.iter().any(needs_all_bodies) {
            self.functions = &[];
            run = self.dump(&unstable, None)?;
        }

        let mut verdict = match self.verdict.take() {
            Some(verdict) => verdict,
            None if run.output.status.success() => Messages::default(),
            None => self.run_plainly()?,
        };
        verdict.take_phases(&run.messages);
        let mut crash = None;
        if run.has_crashed() || (!run.output.status.success() && verdict.errors.is_empty()) {
            let errors: String = run.messages.errors.iter().map(RustcError::rendered).collect();
            crash = Some(format!("{errors}{}\nrustc ended with {}", run.messages.other, run.output.status));
        }

        let needs_facts = self.loans == Loans::Checked || verdict.have_loan_errors() || run.written.may_lack_bodies();
        if needs_facts && !run.written.has_facts && crash.is_none() {
            let with_facts = self.dump(&unstable, Some(&run.written.dumps()))?;
            if !with_facts.has_crashed() {
                run = with_facts;
            } else if self.loans == Loans::Checked {
                crash = Some("rustc could not write its facts".to_owned());
            }
        }
        let has_loans = run.written.has_facts || self.loans == Loans::Scopes;
        let roots = vec![self.invocation.directory.clone()];
        Ok(Compilation {
            is_test: self.invocation.is_test(),
            edition: self.invocation.edition(),
            loans: self.loans,
            loan_rule: if has_loans { self.invocation.loan_rule()? } else { LoanRule::Nll },
            sources: Sources::new(roots, self.invocation.remappings(), &run.written.sources()),
            errors: verdict.errors,
            crash,
            is_complete: self.functions.is_empty() && !self.uses_cache,
            written: run.written,
            name: self.name,
            invocation: self.invocation.clone(),
            under_alpha: OnceLock::new(),
        })
    }

    fn run_plainly(&self) -> Result<Messages, Error> {
        let scratch = Scratch::new()?;
        let arguments = self.invocation.arguments_for(scratch.path(), false);
        Ok(Messages::read(&run_rustc(self.invocation.bare_command(), &arguments, &scratch)?.stderr))
    }

    /// `facts` asks for facts too, and lists the dumps of an earlier run.
    fn dump(&self, unstable: &Invocation, facts: Option<&[PathBuf]>) -> Result<Run, Error> {
        let written = Written { scratch: Scratch::new()?, has_facts: facts.is_some() };
        let filters: Vec<String> = self.functions.iter().map(|name| format!("nll & {name}")).collect();
        let filter = if filters.is_empty() { "nll".to_owned() } else { filters.join(" | ") };

        let mut arguments = unstable.arguments_for(written.scratch.path(), self.uses_cache);
        arguments.extend(["-Zdump-mir-graphviz", "-Zidentify-regions", "-Ztrack-diagnostics"].map(OsString::from));
        arguments.extend([format!("-Zdump-mir={filter}").into(), joined("-Zdump-mir-dir=", &written.dump_directory())]);
        if let Some(earlier_dumps) = facts {
            written.discard_subsets_of(earlier_dumps);
            arguments.extend(["-Znll-facts".into(), joined("-Znll-facts-dir=", &written.facts_directory())]);
        }
        let output = run_rustc(unstable.bare_command(), &arguments, &written.scratch)?;
        Ok(Run { messages: Messages::read(&output.stderr), written, output })
    }
}

/// Whether an error of unknown phase is the borrow checker's shows only in whether its body is dumped.
/// And the bodies that one macro makes have the same spans, so any of them could take another's error.
fn needs_all_bodies(error: &RustcError) -> bool {
    error.phase == Phase::Unknown || error.primary().len() > 1
}

/// A command line that is too long for the system goes into a file, as it did for cargo.
fn run_rustc(mut command: Command, arguments: &[OsString], scratch: &Scratch) -> Result<Output, Error> {
    const LONGEST_COMMAND_LINE: usize = 30_000;
    if arguments.iter().map(|argument| argument.len() + 1).sum::<usize>() < LONGEST_COMMAND_LINE {
        return Tool::Rustc.run(command.args(arguments));
    }
    let file = scratch.path().join("arguments");
    let lines: Vec<&[u8]> = arguments.iter().map(|argument| argument.as_encoded_bytes()).collect();
    std::fs::write(&file, lines.join(&b'\n')).map_err(Error::writing(&file))?;
    Tool::Rustc.run(command.arg(joined("@", &file)))
}
