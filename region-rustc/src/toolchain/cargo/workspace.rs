//! The workspace around a manifest, and the directory in which we build it.

use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use cargo_metadata::Metadata;
use region_infer::LoanRule;

use super::configuration::{Question, how_it_ended, path_setting};
use super::wrapper::{Orders, Wrapper};
use crate::control::Control;
use crate::error::Error;
use crate::toolchain::invocation::is_nightly;
use crate::toolchain::process::Tool;
use crate::toolchain::{Scratch, joined, loan_rule, normalized, remove_flag, scratch, values_of};

/// It keeps a directory out of backups.
const CACHE_TAG: &str =
    "Signature: 8a477f597d28d172789f06886806bc55\n# This directory holds a build, which can be made again.\n";

/// The nearest `Cargo.toml` in `directory` or above it, as cargo finds it.
pub fn find_manifest(directory: &Path) -> Option<PathBuf> {
    let directory = directory.canonicalize().ok()?;
    directory.ancestors().map(|ancestor| ancestor.join("Cargo.toml")).find(|manifest| manifest.is_file())
}

pub(crate) struct Workspace {
    /// Where cargo runs, which decides whose configuration and toolchain apply.
    directory: PathBuf,
    /// The user's `--manifest-path` and `--config` options.
    common_flags: Vec<OsString>,
    pub(super) metadata: Metadata,
}

/// A target directory of ours, which no other `regions` uses until this is dropped.
pub(super) struct Build {
    pub(super) wrapper: Wrapper,
    /// `cargo check`, ready to build there.
    pub(super) check: Command,
    _lock: File,
    pub(super) temporary: Option<Arc<Scratch>>,
}

/// Where to build, and what the wrapper adds.
#[derive(Default)]
pub(super) struct BuildOptions<'a> {
    pub(super) target_dir: Option<&'a Path>,
    pub(super) rustc_flags: &'a [OsString],
    /// With `rustc_flags`, the options that say which crates get them.
    pub(super) selection: &'a [String],
    pub(super) explainer: &'a [OsString],
    pub(super) loan_rule: Option<LoanRule>,
    pub(super) control: Control,
}

fn cargo(subcommand: &str, directory: &Path, flags: &[OsString]) -> Command {
    let mut command = Command::new(Tool::Cargo.program());
    command.arg(subcommand).args(flags).current_dir(directory);
    if let Some(rustc) = Tool::Rustc.configured_path() {
        command.env("RUSTC", rustc);
    }
    command
}

impl Workspace {
    pub(crate) fn of_manifest(manifest: &Path) -> Result<Self, Error> {
        let absolute = manifest.canonicalize().map_err(Error::reading(manifest))?;
        let directory = absolute.parent().unwrap_or(&absolute).to_owned();
        Workspace::open(directory, vec![joined("--manifest-path=", &absolute)], &manifest.display().to_string())
    }

    /// `name` is what to call it if cargo refuses it.
    pub(super) fn open(directory: PathBuf, common_flags: Vec<OsString>, name: &str) -> Result<Self, Error> {
        // Without dependencies, this neither resolves anything nor writes the lock file.
        let mut command = cargo("metadata", &directory, &common_flags);
        let output = Tool::Cargo.run(command.args(["--no-deps", "--format-version=1", "--color=never"]))?;
        let metadata = serde_json::from_slice(&output.stdout).map_err(|_| Error::NotChecked {
            cause: format!("cargo cannot build {name}{}", how_it_ended(output.status)),
            output: String::from_utf8_lossy(&output.stderr).into_owned(),
            help: None,
        })?;
        Ok(Workspace { directory, common_flags, metadata })
    }

    /// The manifest that cargo starts from.
    pub(super) fn manifest(&self) -> PathBuf {
        let given = values_of(&self.common_flags, "--manifest-path").last().map(|path| self.directory.join(path));
        let manifest = given.or_else(|| find_manifest(&self.directory));
        normalized(&manifest.unwrap_or_else(|| self.metadata.workspace_root.join("Cargo.toml").into()))
    }

    /// A copy of the workspace elsewhere, which is built with the configuration and the toolchain of this one.
    pub(super) fn with_manifest(&self, manifest: &Path) -> Workspace {
        let mut common_flags = self.common_flags.clone();
        remove_flag(&mut common_flags, "--manifest-path", "");
        common_flags.push(joined("--manifest-path=", manifest));
        Workspace { directory: self.directory.clone(), common_flags, metadata: self.metadata.clone() }
    }

    /// Prepares `regions/` under the target directory, or else a temporary directory.
    pub(super) fn build(&self, options: &BuildOptions<'_>) -> Result<Build, Error> {
        let target_dir = options.target_dir.unwrap_or(self.metadata.target_directory.as_std_path());
        let mut home = std::path::absolute(target_dir.join("regions")).map_err(Error::writing(target_dir))?;
        let mut temporary = None;
        let lock = match move_in(&home, &options.control) {
            Ok(lock) => lock,
            Err(error) if options.target_dir.is_some() || matches!(error, Error::Cancelled) => return Err(error),
            Err(_) => {
                home = temporary.insert(Arc::new(Scratch::new()?)).path().to_owned();
                move_in(&home, &options.control)?
            }
        };
        let is_plain = options.rustc_flags.is_empty() && options.loan_rule.is_none();
        let target = if is_plain { home } else { directory_for_flags(&home, options)? };

        let directory = target.join("wrapper");
        let settings = self.common_flags.iter().filter(|flag| flag.to_string_lossy().starts_with("--config"));
        let question = Question {
            cargo: cargo("check", &self.directory, &Vec::from_iter(settings.cloned())),
            directory: &directory,
            // Only then do we run the rustc that it names, which changes with the toolchain.
            is_urgent: options.loan_rule.is_some(),
            control: &options.control,
        };
        let configuration = question.ask()?;
        let rustc = || {
            let mut command = Command::new(&configuration.rustc);
            command.current_dir(&self.directory);
            command
        };
        let rule_flag = options.loan_rule.map(|rule| loan_rule::flag_for(rule, rustc())).transpose()?;
        let needs_bootstrap = rule_flag.flatten().is_some()
            && std::env::var_os("RUSTC_BOOTSTRAP").is_none()
            && !is_nightly(&String::from_utf8_lossy(&Tool::Rustc.run(rustc().arg("--version"))?.stdout));
        let orders = Orders {
            target: &target,
            user_wrapper: configuration.user_wrapper.clone(),
            flags: options.rustc_flags,
            rule_flag,
            needs_bootstrap,
            explainer: options.explainer,
        };
        let wrapper = Wrapper::install(directory, &orders)?;

        // These are arguments, since a build script that runs cargo would inherit variables.
        let mut check = cargo("check", &self.directory, &self.common_flags);
        check.arg(joined("--target-dir=", &target)).arg(path_setting("build.rustc-wrapper", &wrapper.program()));
        check.env_remove("RUSTC_WRAPPER");
        if self.metadata.build_directory.as_ref().is_some_and(|build| *build != self.metadata.target_directory) {
            check.arg(path_setting("build.build-dir", &target));
        }
        Ok(Build { wrapper, check, _lock: lock, temporary })
    }
}

/// Makes `home`, and waits for any other `regions` that builds there, since the two would share the wrapper's orders.
fn move_in(home: &Path, control: &Control) -> Result<File, Error> {
    scratch::sweep();
    if let Some(target_dir) = home.parent().filter(|target_dir| !target_dir.exists()) {
        let tag = || std::fs::write(target_dir.join("CACHEDIR.TAG"), CACHE_TAG);
        std::fs::create_dir_all(target_dir).and_then(|()| tag()).map_err(Error::writing(target_dir))?;
    }
    let lock = scratch::lock(home, "the build directory of regions", control)?;

    // The wrapper's records have absolute paths. cargo would take a build that was copied or moved for fresh.
    let (address, here) = (home.join(".regions-address"), home.canonicalize().map_err(Error::reading(home))?);
    let here = here.as_os_str().as_encoded_bytes();
    if std::fs::read(&address).ok().as_deref() != Some(here) {
        let was_built = home.join("wrapper").exists() || home.join("with-flags").exists();
        for entry in std::fs::read_dir(home).into_iter().flatten().flatten().filter(|_| was_built) {
            let _ = std::fs::remove_dir_all(entry.path());
        }
        std::fs::write(&address, here).map_err(Error::writing(&address))?;
    }
    Ok(lock)
}

/// cargo does not see the flags that the wrapper adds, and would take a crate for fresh when they
/// change. So they get a build of their own, which is kept only while they stay the same.
fn directory_for_flags(home: &Path, options: &BuildOptions<'_>) -> Result<PathBuf, Error> {
    let (directory, label) = (home.join("with-flags"), home.join("with-flags.txt"));
    let selection: Vec<_> = options
        .selection
        .iter()
        .filter(|flag| flag.starts_with("--package") || flag.starts_with("--exclude") || *flag == "--workspace")
        .collect();
    let settings = format!("{:?} {:?} {selection:?}", options.rustc_flags, options.loan_rule);
    if std::fs::read_to_string(&label).ok().as_ref() != Some(&settings) {
        let _ = std::fs::remove_dir_all(&directory);
        std::fs::write(&label, settings).map_err(Error::writing(&label))?;
    }
    Ok(directory)
}
