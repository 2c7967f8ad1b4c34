//! One crate through rustc, with the flags that make it dump. Facts take a second run, since they
//! are large and only a borrow error needs them.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde::{Deserialize, Serialize};

use super::{Class, RustcError};

/// What rustc left of one crate.
#[derive(Debug, Serialize, Deserialize)]
pub struct Compilation {
    /// The crate's root file, as it is shown.
    pub source: String,
    /// Whether it was compiled as a test harness.
    pub is_test: bool,
    /// Where rustc ran, which its spans are relative to.
    pub root: PathBuf,
    pub dumps: PathBuf,
    pub facts: Option<PathBuf>,
    pub errors: Vec<RustcError>,
    /// What rustc said, if it failed without a proper error.
    pub crash: Option<String>,
}

impl Compilation {
    /// The directory of facts that goes with a dump, whether or not rustc wrote it.
    pub fn facts_of(&self, dump: &Path) -> Option<PathBuf> {
        Some(self.facts.as_ref()?.join(Self::body_path(dump)?))
    }

    /// The `PATH` in `CRATE.PATH.-------.nll.0.mir`, which is unique within a crate.
    pub fn body_path(dump: &Path) -> Option<&str> {
        dump.file_name()?.to_str()?.strip_suffix(".nll.0.mir")?.split('.').nth(1)
    }
}

pub struct Invocation<'a> {
    pub rustc: &'a OsStr,
    /// They must ask for errors as JSON.
    pub args: &'a [OsString],
    pub crate_name: &'a str,
    pub source: String,
    /// An empty directory to fill.
    pub directory: &'a Path,
    pub loans_everywhere: bool,
    pub run: fn(&mut Command) -> io::Result<Output>,
}

impl Invocation<'_> {
    /// Also returns what rustc printed.
    pub fn compile(&self) -> io::Result<(Compilation, Output)> {
        let (dumps, flags) = (self.directory.join("dumps"), self.toolchain_flags()?);
        let output = (self.run)(self.dumping_to(&dumps).args(&flags))?;
        let (errors, other) = RustcError::read_all(&String::from_utf8_lossy(&output.stderr));
        let crashed = |output: &Output| !matches!(output.status.code(), Some(0 | 1));
        let unexplained = crashed(&output) || (!output.status.success() && errors.is_empty());
        let mut compilation = Compilation {
            source: self.source.clone(),
            is_test: self.args.iter().any(|it| it == "--test"),
            root: std::env::current_dir()?,
            dumps,
            facts: None,
            errors,
            crash: unexplained.then(|| format!("{other}\nrustc ended with {}", output.status)),
        };
        let is_borrow_error = |it: &RustcError| matches!(it.class(), Class::Loan | Class::Escape);
        if !unexplained && (self.loans_everywhere || compilation.errors.iter().any(is_borrow_error)) {
            let (dumps, facts) = (self.directory.join("dumps-with-facts"), self.directory.join("facts"));
            compilation.facts = Some(facts.clone());
            discard_subsets(&compilation);
            let mut command = self.dumping_to(&dumps);
            let second = (self.run)(command.args(&flags).arg("-Znll-facts").arg(flag("-Znll-facts-dir=", &facts)))?;
            if crashed(&second) {
                compilation.facts = None;
                compilation.crash = self.loans_everywhere.then(|| "rustc could not write its facts".to_owned());
            } else {
                let _ = std::fs::remove_dir_all(std::mem::replace(&mut compilation.dumps, dumps));
            }
        }
        Ok((compilation, output))
    }

    fn unstable(&self) -> Command {
        let mut command = Command::new(self.rustc);
        // For this crate alone: build scripts probe the variable, and would turn on other features.
        command.env("RUSTC_BOOTSTRAP", self.crate_name).env("RUSTC_ICE", "0");
        command
    }

    fn dumping_to(&self, dumps: &Path) -> Command {
        let mut command = self.unstable();
        command.args(self.args).args(["-Zdump-mir=nll", "-Zdump-mir-graphviz", "-Zidentify-regions"]);
        command.arg(flag("-Zdump-mir-dir=", dumps));
        command
    }

    /// The flags that make this toolchain judge the code as its stable NLL checker would.
    fn toolchain_flags(&self) -> io::Result<Vec<&'static str>> {
        let version = (self.run)(Command::new(self.rustc).arg("--version"))?.stdout;
        let version = String::from_utf8_lossy(&version);
        let allows_features = ["nightly", "dev"].iter().any(|it| version.contains(it))
            || std::env::var_os("RUSTC_BOOTSTRAP").is_some_and(|it| !it.is_empty());
        // Asking for dumps must not let `#![feature]` through where the user's own build refuses it.
        let mut flags = if allows_features { vec![] } else { vec!["-Zallow-features="] };
        // Later toolchains may default to Polonius, and only those know this value.
        let minor = version.split('.').nth(1).and_then(|it| it.parse::<u32>().ok());
        let probe = ["--crate-name", self.crate_name, "-Zpolonius=off", "--print=sysroot"];
        if minor > Some(96) && (self.run)(self.unstable().args(probe))?.status.success() {
            flags.push("-Zpolonius=off");
        }
        Ok(flags)
    }
}

fn flag(name: &str, path: &Path) -> OsString {
    [OsStr::new(name), path.as_os_str()].into_iter().collect()
}

/// rustc cannot be asked for less than all facts. Most of their bytes are in `subset_base`, which
/// the dumps make needless, so that goes to the null device. If this fails, it costs only space.
fn discard_subsets(compilation: &Compilation) {
    let dumps = std::fs::read_dir(&compilation.dumps).into_iter().flatten().flatten();
    for directory in dumps.filter_map(|it| compilation.facts_of(&it.path())) {
        let _ = std::fs::create_dir_all(&directory);
        #[cfg(unix)]
        let _ = std::os::unix::fs::symlink("/dev/null", directory.join("subset_base.facts"));
    }
}
