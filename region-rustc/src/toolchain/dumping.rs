//! One crate through rustc, with the flags that make it dump.
//!
//! Those flags change rustc's messages and what the code can see, so the errors come from a run without them.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use region_infer::LoanRule;

use super::invocation::joined;
use super::messages::{Messages, Phase, RustcError};
use super::overlay::{Manner, Overlay, Run};
use super::scratch::Scratch;
use super::sources::Sources;
use crate::error::Error;

/// A run that is quicker than this gains nothing from a fresher cache.
const QUICK: Duration = Duration::from_secs(1);

/// What rustc left of one crate.
#[derive(Debug)]
pub(crate) struct Compilation {
    /// The crate's root file, as it is shown.
    pub(crate) name: String,
    pub(crate) overlay: Overlay,
    pub(crate) sources: Arc<Sources>,
    pub(crate) errors: Vec<RustcError>,
    /// What rustc said, if it failed without a proper error.
    pub(crate) crash: Option<String>,
    /// Whether rustc was asked for every body.
    pub(crate) is_complete: bool,
    written: Scratch,
    has_facts: bool,
    loan_rule: OnceLock<LoanRule>,
    under_alpha: OnceLock<Option<Messages>>,
}

/// The `PATH` in `CRATE.PATH.-------.nll.0.mir`, which also names the body's facts.
pub(crate) fn body_path(dump: &Path) -> Option<&str> {
    dump.file_name()?.to_str()?.strip_suffix(".nll.0.mir")?.split('.').nth(1)
}

fn entries(directory: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    // A crate without bodies leaves no directory.
    std::fs::read_dir(directory).into_iter().flatten().flatten().map(|entry| entry.path())
}

fn dumps_in(written: &Path) -> Vec<PathBuf> {
    entries(&written.join("dumps")).filter(|file| body_path(file).is_some()).collect()
}

impl Compilation {
    pub(crate) fn dump_directory(&self) -> PathBuf {
        self.written.path().join("dumps")
    }

    pub(crate) fn dumps(&self) -> Vec<PathBuf> {
        dumps_in(self.written.path())
    }

    /// A directory for each body, if facts were written.
    pub(crate) fn facts(&self) -> Vec<PathBuf> {
        entries(&self.written.path().join("facts")).collect()
    }

    pub(crate) fn facts_of(&self, dump: &Path) -> Option<PathBuf> {
        self.has_facts.then_some(self.written.path().join("facts").join(body_path(dump)?))
    }

    /// The rule by which rustc checked loans. It is found out on first need.
    pub(crate) fn loan_rule(&self) -> LoanRule {
        *self.loan_rule.get_or_init(|| self.overlay.invocation.loan_rule().unwrap_or_default())
    }

    /// The errors that rustc finds with `-Zpolonius=next`; `None` if it does not get that far. It is run on first need.
    pub(crate) fn errors_under_alpha(&self) -> Option<&[RustcError]> {
        Some(&self.under_alpha.get_or_init(|| self.overlay.check_under_alpha()).as_ref()?.errors)
    }
}

/// How to dump a few functions with the incremental cache, which rustc checks again only if they have changed.
pub(crate) struct Shortcut {
    /// The crate with a harmless change to each function that is wanted and that compiles.
    pub(crate) touched: Overlay,
    /// The crate with empty bodies for those that fail. Only a run without errors fills the cache.
    pub(crate) stubbed: Option<Overlay>,
}

/// What is to be dumped of one crate.
pub(crate) struct Request<'a> {
    pub(crate) overlay: &'a Overlay,
    pub(crate) sources: &'a Arc<Sources>,
    /// The crate's root file, as it is shown.
    pub(crate) name: String,
    /// What rustc said of this text without our flags, if it has been run so.
    pub(crate) verdict: Option<Messages>,
    /// Only the bodies with one of these in their path are needed. All are if it is empty.
    pub(crate) functions: &'a [String],
    pub(crate) shortcut: Option<Shortcut>,
    pub(crate) wants_facts: bool,
    /// Whether the verdict will be shown. If not, the words of the run for dumps will do.
    pub(crate) is_shown: bool,
}

impl Request<'_> {
    pub(crate) fn compile(mut self) -> Result<Compilation, Error> {
        let mut run = self.dump_quickly()?;
        if !self.functions.is_empty() && run.messages.errors.iter().any(needs_all_bodies) {
            self.functions = &[];
            run = self.dump_quickly()?;
        }
        let mut verdict = match self.verdict.take() {
            Some(verdict) => verdict,
            None if !self.is_shown || (run.output.status.success() && !self.overlay.is_as_saved()) => {
                run.messages.clone()
            }
            None => self.overlay.run(Manner::Plain, !self.overlay.is_as_saved(), |_| Vec::new())?.messages,
        };
        verdict.take_phases(&run.messages);
        let mut crash = None;
        if run.has_crashed() || (!run.output.status.success() && verdict.errors.is_empty()) {
            let errors: String = run.messages.errors.iter().map(RustcError::rendered).collect();
            crash = Some(format!("{errors}{}\nrustc ended with {}", run.messages.other, run.output.status));
        }

        let mut has_facts = false;
        if self.wants_facts && crash.is_none() {
            let with_facts = self.dump(self.overlay, false, Some(&dumps_in(run.scratch.path())))?;
            has_facts = !with_facts.has_crashed();
            if has_facts {
                run = with_facts;
            }
        }
        let (mut overlay, mut sources) = (self.overlay.clone(), self.sources.clone());
        if !overlay.has_files(&run.files) {
            overlay = overlay.with_files(&run.files);
            sources = Arc::new(overlay.sources());
        }
        Ok(Compilation {
            name: self.name,
            overlay,
            sources,
            errors: verdict.errors,
            crash,
            is_complete: self.functions.is_empty() && self.shortcut.is_none(),
            written: run.scratch,
            has_facts,
            loan_rule: OnceLock::new(),
            under_alpha: OnceLock::new(),
        })
    }

    /// The cache is filled once, and again when a run shows that it has fallen far behind the source.
    fn dump_quickly(&self) -> Result<Run, Error> {
        let (Some(shortcut), Some(home)) = (&self.shortcut, self.overlay.home()) else {
            return self.dump(self.overlay, false, None);
        };
        let marker = home.join("milliseconds-to-fill");
        let read_marker = || std::fs::read_to_string(&marker).ok()?.parse().ok().map(Duration::from_millis);
        if let Some(stubbed) = shortcut.stubbed.as_ref().filter(|_| read_marker().is_none()) {
            let duration = stubbed.run(Manner::Unstable, true, |_| Vec::new())?.duration;
            std::fs::write(&marker, duration.as_millis().to_string()).map_err(Error::writing(&marker))?;
        }
        let run = self.dump(&shortcut.touched, true, None)?;
        if read_marker().is_some_and(|to_fill| run.duration > QUICK.max(to_fill / 2)) {
            let _ = std::fs::remove_file(&marker);
        }
        Ok(run)
    }

    /// `facts` asks for facts too, and lists the dumps of an earlier run.
    fn dump(&self, overlay: &Overlay, uses_cache: bool, facts: Option<&[PathBuf]>) -> Result<Run, Error> {
        let filters: Vec<String> = self.functions.iter().map(|name| format!("nll & {name}")).collect();
        let filter = if filters.is_empty() { "nll".to_owned() } else { filters.join(" | ") };
        overlay.run(Manner::Unstable, uses_cache, |written| {
            let mut flags: Vec<OsString> = vec!["-Zdump-mir-graphviz".into(), format!("-Zdump-mir={filter}").into()];
            flags.push(joined("-Zdump-mir-dir=", &written.join("dumps")));
            if let Some(earlier_dumps) = facts {
                discard_subsets(&written.join("facts"), earlier_dumps);
                flags.extend(["-Znll-facts".into(), joined("-Znll-facts-dir=", &written.join("facts"))]);
            }
            flags
        })
    }
}

/// rustc cannot be asked for less than all facts. Most of their bytes are in `subset_base`, which a
/// dump makes needless, so that goes to the null device. If this fails, it costs only space.
fn discard_subsets(facts: &Path, dumps: &[PathBuf]) {
    for directory in dumps.iter().filter_map(|dump| Some(facts.join(body_path(dump)?))) {
        let _ = std::fs::create_dir_all(&directory);
        #[cfg(unix)]
        let _ = std::os::unix::fs::symlink("/dev/null", directory.join("subset_base.facts"));
    }
}

/// Whether an error of unknown phase is the borrow checker's shows only in whether its body is dumped.
/// And the bodies that one macro makes have the same spans, so any of them could take another's error.
fn needs_all_bodies(error: &RustcError) -> bool {
    error.phase == Phase::Unknown || error.primary().len() > 1
}
