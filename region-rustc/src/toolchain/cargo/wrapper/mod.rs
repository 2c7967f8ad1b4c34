//! Our side of the wrapper in `program.rs`: giving it orders, and reading its records.

use std::collections::hash_map::DefaultHasher;
use std::ffi::OsString;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use crate::control::Control;
use crate::error::Error;
use crate::toolchain::invocation::{listed_sources, listed_variables};
use crate::toolchain::{Invocation, Messages, Overlay, Scratch};

/// It is never called from here. Being a module gets it formatted and linted.
#[cfg(test)]
#[allow(dead_code, reason = "the user's cargo builds it as a program")]
mod program;

/// How the names of the variables start that cargo and rustup set. Those are recorded even if we have inherited the
/// same, since the run that reads the record may not have.
const SET_BY_CARGO: [&str; 7] =
    ["CARGO_PKG_", "CARGO_MANIFEST_", "CARGO_HOME", "OUT_DIR", "RUSTUP_", "LD_LIBRARY", "DYLD_"];

/// What the wrapper is to do besides calling rustc.
pub(super) struct Orders<'a> {
    /// cargo's target directory. A crate that is built anywhere else is not ours.
    pub(super) target: &'a Path,
    /// The user's own `rustc-wrapper`.
    pub(super) user_wrapper: Option<PathBuf>,
    /// Further flags for the selected crates.
    pub(super) flags: &'a [OsString],
    /// If a loan rule was asked for, the flag that takes the place of any `-Zpolonius`. It may need none.
    pub(super) rule_flag: Option<Option<&'static str>>,
    /// Whether rustc takes that flag only with `RUSTC_BOOTSTRAP`.
    pub(super) needs_bootstrap: bool,
    /// A command that rewrites the messages of a crate that fails.
    pub(super) explainer: &'a [OsString],
}

/// The wrapper's directory, which has the program, its orders and its records.
pub(super) struct Wrapper {
    directory: PathBuf,
}

/// One crate that cargo compiled, in this run or an earlier one.
pub(crate) struct Unit {
    pub(crate) invocation: Invocation,
    /// What rustc said, if it failed in this run.
    pub(crate) failure: Option<Vec<u8>>,
    /// When rustc began to read its files, or cargo found them fresh.
    pub(crate) judged_at: SystemTime,
    /// Where its overlay keeps its caches.
    overlay_home: PathBuf,
    /// The build that it belongs to, if that is temporary.
    pub(super) build: Option<Arc<Scratch>>,
    /// The dep-info file of its last compilation.
    pub(super) dep_info: PathBuf,
}

fn write(path: &Path, content: &str) -> Result<(), Error> {
    std::fs::write(path, content).map_err(Error::writing(path))
}

impl Wrapper {
    /// Gives the program in `directory` its orders.
    pub(super) fn install(directory: PathBuf, orders: &Orders<'_>) -> Result<Self, Error> {
        let wrapper = Wrapper { directory };
        let _ = std::fs::remove_dir_all(wrapper.directory.join("failed"));
        for records in ["units", "failed"].map(|name| wrapper.directory.join(name)) {
            std::fs::create_dir_all(&records).map_err(Error::writing(&records))?;
        }
        wrapper.give_orders(orders)?;
        Ok(wrapper)
    }

    pub(super) fn program(&self) -> PathBuf {
        self.directory.join(format!("regions-wrapper{}", std::env::consts::EXE_SUFFIX))
    }

    fn give_orders(&self, orders: &Orders<'_>) -> Result<(), Error> {
        let mut words = vec![format!("target={}", orders.target.display())];
        words.extend(orders.user_wrapper.iter().map(|wrapper| format!("wrapper={}", wrapper.display())));
        words.extend(orders.flags.iter().map(|flag| format!("flag={}", flag.display())));
        words.extend(orders.rule_flag.map(|flag| format!("rule={}", flag.unwrap_or_default())));
        words.extend(orders.explainer.iter().map(|word| format!("explainer={}", word.display())));
        if orders.needs_bootstrap {
            words.push("stable=".to_owned());
        }
        words.extend(std::env::var_os("RUSTC_WRAPPER").map(|value| format!("hidden-wrapper={}", value.display())));
        if std::env::var_os("NUM_JOBS").is_some() {
            words.push("within-build-script=".to_owned());
        }
        for (name, value) in std::env::vars_os() {
            let name = name.to_string_lossy();
            if name != "CARGO" && !SET_BY_CARGO.iter().any(|prefix| name.starts_with(prefix)) {
                let mut hasher = DefaultHasher::new();
                (name, value.to_string_lossy()).hash(&mut hasher);
                words.push(format!("inherited={}", hasher.finish()));
            }
        }
        write(&self.directory.join("orders"), &words.join("\0"))
    }

    /// The names of the units that failed in this run.
    pub(super) fn failed_units(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.directory.join("failed")).into_iter().flatten().flatten();
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect()
    }

    pub(super) fn record_of(&self, unit: &str) -> PathBuf {
        self.directory.join("units").join(unit)
    }
}

#[cfg(unix)]
fn os_string(bytes: &[u8]) -> OsString {
    std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec())
}

#[cfg(not(unix))]
fn os_string(bytes: &[u8]) -> OsString {
    String::from_utf8_lossy(bytes).into_owned().into()
}

fn split_at_equals(word: &[u8]) -> Option<(&[u8], &[u8])> {
    let equals = word.iter().position(|&byte| byte == b'=')?;
    Some((&word[..equals], &word[equals + 1..]))
}

impl Unit {
    pub(crate) fn read(record: &Path) -> Result<Unit, Error> {
        let bytes = std::fs::read(record).map_err(Error::reading(record))?;
        let mut invocation = Invocation::default();
        for (key, value) in bytes.split(|&byte| byte == 0).filter_map(split_at_equals) {
            match (key, split_at_equals(value)) {
                (b"directory", _) => invocation.directory = os_string(value).into(),
                (b"program", _) => invocation.programs.push(os_string(value)),
                (b"argument", _) => invocation.arguments.push(os_string(value)),
                (b"variable", Some((name, value))) => invocation.environment.push((os_string(name), os_string(value))),
                _ => {}
            }
        }
        // cargo names the root file just before it asks for JSON.
        let position = invocation.arguments.iter().position(|argument| argument == "--error-format=json");
        let root_file = position.and_then(|position| invocation.arguments.get(position.checked_sub(1)?));
        let Some(root_file) = root_file.filter(|_| !invocation.programs.is_empty()) else {
            return Err(Error::Malformed(format!("{} is damaged; delete its directory", record.display())));
        };
        invocation.root_file = root_file.into();

        let name = record.file_name().unwrap_or_default();
        let failure = record.parent().and_then(|units| std::fs::read(units.with_file_name("failed").join(name)).ok());
        let dep_info = Path::new(invocation.value_of("--out-dir").unwrap_or_default()).join(name).with_extension("d");
        if failure.is_none() {
            invocation.environment.splice(0..0, listed_variables(&dep_info));
        }
        let judged_at = record.metadata().and_then(|metadata| metadata.modified()).map_err(Error::reading(record))?;
        let overlay_home = record.ancestors().nth(3).unwrap_or(record).join("overlay").join(name);
        Ok(Unit { invocation, failure, judged_at, overlay_home, build: None, dep_info })
    }

    /// cargo compiles a member of the workspace in the workspace's root, which may have moved since.
    pub(super) fn move_to(&mut self, workspace_root: &Path) {
        if self.invocation.root_file.is_absolute() {
            return;
        }
        let old_root = std::mem::replace(&mut self.invocation.directory, workspace_root.to_owned());
        for (name, value) in &mut self.invocation.environment {
            let within = Path::new(value).strip_prefix(&old_root).ok();
            if let Some(within) = within.filter(|_| name.to_string_lossy().starts_with("CARGO_MANIFEST_")) {
                *value = workspace_root.components().chain(within.components()).collect::<PathBuf>().into();
            }
        }
    }

    /// Its files as they are now.
    pub(crate) fn overlay(&self, control: &Control) -> Overlay {
        let overlay = Overlay::new(self.invocation.clone(), &listed_sources(&self.dep_info), control.clone());
        overlay.at_home(self.overlay_home.clone(), self.build.clone())
    }

    /// What rustc said of it.
    pub(crate) fn verdict(&self) -> Messages {
        Messages::read(self.failure.as_deref().unwrap_or_default())
    }
}
