//! Checking a package with cargo, to learn how its crates are compiled and what rustc says of them.

use std::path::{Path, PathBuf};
use std::process::Output;
use std::time::SystemTime;

use cargo_metadata::Message;

use super::configuration::how_it_ended;
use super::selection::{Selection, flags_for_file, selects_targets};
use super::workspace::{Build, BuildOptions, Workspace, find_manifest};
use super::wrapper::Unit;
use crate::error::Error;
use crate::options::Options;
use crate::toolchain::RustcError;
use crate::toolchain::invocation::listed_sources;
use crate::toolchain::process::Tool;

/// A package, and which of its targets to check.
pub(crate) struct Package {
    workspace: Workspace,
    manifest: PathBuf,
    flags: Vec<String>,
    /// The canonical path of the one file that was asked about.
    pub(crate) file: Option<PathBuf>,
}

/// What `cargo check` made of a package.
pub(crate) struct Checked {
    /// The selected crates, in the order of their root files.
    pub(crate) units: Vec<Unit>,
    /// Why the build failed, if the errors of those crates do not say.
    pub(crate) failure: Option<Error>,
    /// The selected targets that cargo never got to.
    pub(crate) left_out: Vec<String>,
    /// The units' dependencies lie there.
    _build: Build,
}

/// `path` as the user would type it.
pub(crate) fn shown(path: &Path) -> String {
    let current = std::env::current_dir().unwrap_or_default();
    path.strip_prefix(current).unwrap_or(path).display().to_string()
}

impl Unit {
    /// Whether the canonical path `file` is one of the crate's.
    pub(crate) fn includes(&self, file: &Path) -> bool {
        let mut sources = listed_sources(&self.dep_info);
        // After a syntax error there is no list.
        let is_unknown = sources.is_empty();
        sources.push(self.invocation.root_file.clone());
        is_unknown
            || sources
                .iter()
                .any(|source| self.invocation.directory.join(source).canonicalize().is_ok_and(|path| path == file))
    }

    fn package_field(&self, name: &str) -> String {
        self.invocation.variable(name).unwrap_or_default().to_string_lossy().into_owned()
    }
}

impl Package {
    pub(crate) fn open(manifest: &Path, options: &Options) -> Result<Self, Error> {
        let workspace = Workspace::of_manifest(manifest)?;
        Ok(Package { workspace, manifest: manifest.to_owned(), flags: options.cargo_flags.clone(), file: None })
    }

    /// The package that has `file` in one of its targets. A manifest that cargo refuses has no targets.
    pub(crate) fn around(file: &Path, options: &Options) -> Option<Self> {
        let file = file.canonicalize().ok()?;
        let manifest = find_manifest(file.parent()?)?;
        let mut package = Package::open(&manifest, options).ok()?;
        let packages = &package.workspace.metadata.packages;
        let own = packages
            .iter()
            .find(|candidate| candidate.manifest_path.canonicalize().is_ok_and(|path| path == manifest))?;
        let target_flags = flags_for_file(own, &file)?;
        if !selects_targets(&package.flags) {
            package.flags.extend(target_flags);
        }
        if !package.flags.iter().any(|flag| flag == "--workspace" || flag.starts_with("--package=")) {
            package.flags.push(format!("--package={}@{}", own.name, own.version));
        }
        package.manifest = shown(&manifest).into();
        package.file = Some(file);
        Some(package)
    }

    pub(crate) fn check(&self, options: &Options) -> Result<Checked, Error> {
        let mut build = self.workspace.build(&BuildOptions {
            target_dir: options.target_dir.as_deref(),
            rustc_flags: &options.rustc_flags,
            selection: &self.flags,
            explainer: &[],
            loan_rule: options.loan_rule,
            control: options.control.clone(),
        })?;
        build.check.args(["--quiet", "--keep-going", "--color=never", "--message-format=json"]).args(&self.flags);
        let started = SystemTime::now();
        let output = Tool::Cargo.run_within(&mut build.check, &options.control, None)?;

        let selection = Selection { metadata: &self.workspace.metadata, flags: &self.flags };
        let mut names = [built_units(&output), build.wrapper.failed_units()].concat();
        names.sort();
        names.dedup();
        let mut units = Vec::new();
        let mut foreign_errors = String::new();
        for name in names {
            let mut unit = Unit::read(&build.wrapper.record_of(&name))?;
            unit.move_to(self.workspace.metadata.workspace_root.as_std_path());
            (unit.judged_at, unit.build) = (unit.judged_at.max(started), build.temporary.clone());
            if self.wants(&unit, &selection) {
                units.push(unit);
            } else {
                foreign_errors.extend(unit.verdict().errors.iter().map(RustcError::rendered));
            }
        }
        units.sort_by_key(|unit| (unit.invocation.root_path(), unit.invocation.is_test()));

        let failure = self.failure(&output, &units, foreign_errors);
        let left_out =
            if output.status.success() || self.file.is_some() { Vec::new() } else { left_out(&selection, &units) };
        Ok(Checked { units, failure, left_out, _build: build })
    }

    fn wants(&self, unit: &Unit, selection: &Selection<'_>) -> bool {
        let is_selected =
            selection.has_package(&unit.package_field("CARGO_PKG_NAME"), &unit.package_field("CARGO_PKG_VERSION"));
        let is_build_script =
            unit.invocation.value_of("--crate-name").is_some_and(|name| name.starts_with("build_script_"));
        match &self.file {
            Some(file) => is_selected && unit.includes(file) && (is_build_script || !unit.invocation.is_linked()),
            // Any other crate that is linked is also checked without that.
            None => is_selected && (unit.failure.is_some() || !unit.invocation.is_linked()),
        }
    }

    fn failure(&self, output: &Output, units: &[Unit], foreign_errors: String) -> Option<Error> {
        let manifest = self.manifest.display();
        let said = String::from_utf8_lossy(&output.stderr);
        if output.status.success() {
            if !units.is_empty() {
                return None;
            }
            let (cause, help) = match &self.file {
                Some(file) => (
                    format!("{} belongs to {manifest}, but a `#[cfg]` leaves it out of the build", shown(file)),
                    "turn on the features that it needs, or add `--tests`; `--edition` checks the file alone",
                ),
                None => (
                    format!("cargo checked no target of {manifest}"),
                    "select another target, or turn on the features that it needs",
                ),
            };
            return Some(Error::NotChecked { cause, output: String::new(), help: Some(help.to_owned()) });
        }
        let is_cargos_own = |line: &str| line.starts_with("error") && !line.starts_with("error: could not compile");
        let is_explained = units.iter().any(|unit| unit.failure.is_some())
            && output.status.code().is_some()
            && foreign_errors.is_empty()
            && !said.lines().any(is_cargos_own);
        let cause = format!("cargo cannot build {manifest}{}", how_it_ended(output.status));
        (!is_explained).then(|| Error::NotChecked { cause, output: foreign_errors + &said, help: None })
    }
}

/// The wrapper's names for the crates that cargo built or found fresh, and that can be dumped.
fn built_units(output: &Output) -> Vec<String> {
    let mut names = Vec::new();
    for message in Message::parse_stream(&output.stdout[..]) {
        let Ok(Message::CompilerArtifact(artifact)) = message else { continue };
        for file in &artifact.filenames {
            if artifact.target.is_custom_build() {
                // A build script is `PACKAGE-HASH/build-script-NAME`.
                let hash = file.parent().and_then(|directory| directory.file_name()?.rsplit('-').next());
                names.extend(hash.map(|hash| format!("{}-{hash}", artifact.target.name.replace('-', "_"))));
            } else if file.extension() == Some("rmeta") {
                names.extend(file.file_stem().and_then(|stem| stem.strip_prefix("lib")).map(str::to_owned));
            }
        }
    }
    names
}

fn left_out(selection: &Selection<'_>, units: &[Unit]) -> Vec<String> {
    let mut left_out = Vec::new();
    for (package, target) in selection.targets() {
        let of_package = || units.iter().filter(|unit| unit.package_field("CARGO_PKG_NAME") == package.name.as_str());
        let is_off = |feature: &String| {
            let setting = format!("feature=\"{feature}\"");
            of_package().any(|unit| !unit.invocation.arguments.iter().any(|argument| *argument == *setting))
        };
        let was_reached = of_package().any(|unit| unit.invocation.root_path() == target.src_path.as_std_path());
        if !was_reached && !target.required_features.iter().any(is_off) {
            left_out.push(format!("{} of `{}`", shown(target.src_path.as_std_path()), package.name));
        }
    }
    left_out
}
