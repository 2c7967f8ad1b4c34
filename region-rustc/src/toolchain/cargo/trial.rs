//! `cargo check` of a workspace as it would be if some files had another text.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use region_infer::LoanRule;

use super::check::{CheckCommand, on_the_terminal};
use super::workspace::{Build, BuildOptions};
use super::wrapper::Unit;
use crate::error::Error;
use crate::toolchain::mirror::{Mirror, normalized};
use crate::toolchain::process::Tool;
use crate::toolchain::{Texts, remove_flag, scratch};

/// Which targets are checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    /// Those that the user's arguments select.
    Selected,
    /// All targets of all members.
    Workspace,
}

pub(crate) struct Trial {
    /// The crates that have errors.
    pub(crate) failed: Vec<Unit>,
    /// What cargo said, if it failed for a reason that is not one of those.
    pub(crate) other_failure: Option<String>,
    mirror: Option<Mirror>,
    _build: Build,
    _lock: Option<std::fs::File>,
}

impl Trial {
    /// The user's own file, for one that a crate of this trial has read.
    pub(crate) fn original_of(&self, path: &Path) -> PathBuf {
        let path = normalized(path);
        self.mirror.as_ref().map_or(path.clone(), |mirror| mirror.original_of(&path))
    }
}

impl CheckCommand {
    pub(crate) fn workspace_root(&self) -> &Path {
        self.workspace.metadata.workspace_root.as_std_path()
    }

    fn target_directory(&self) -> PathBuf {
        normalized(self.target_dir.as_deref().unwrap_or(self.workspace.metadata.target_directory.as_std_path()))
    }

    /// Whether `file` is the workspace's own source, also when links are followed.
    pub(crate) fn owns(&self, file: &Path) -> bool {
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let file = real(file);
        let is_built = file.starts_with(real(&self.target_directory()));
        // The nearest manifest tells a member from a dependency that only lies among them.
        let mut manifests = self.workspace.metadata.packages.iter().map(|it| real(it.manifest_path.as_std_path()));
        let nearest = file.parent().and_then(super::find_manifest);
        let is_of_a_member = manifests.any(|manifest| Some(manifest) == nearest);
        is_of_a_member && !is_built && file.starts_with(real(self.workspace_root()))
    }

    /// With any `texts`, it builds a mirror of the workspace in a target directory of its own, so that nothing
    /// that is built from them is ever taken for the user's.
    pub(crate) fn try_with(&self, texts: &Texts, reach: Reach, loan_rule: Option<LoanRule>) -> Result<Trial, Error> {
        let mut options = BuildOptions { loan_rule, control: on_the_terminal(), ..BuildOptions::default() };
        let home = self.target_directory().join("regions").join("fix");
        let (mut mirror, mut lock) = (None, None);
        let mut build = if texts.is_empty() {
            options.target_dir = self.target_dir.as_deref();
            self.workspace.build(&options)?
        } else {
            lock = Some(scratch::lock(&home, "another `cargo regions --fix`", &options.control)?);
            let manifest = self.workspace.manifest();
            let root = home.join("mirror");
            let built = Mirror::build(root.clone(), manifest.parent().unwrap_or(&manifest), &self.with_roots(texts));
            let mirror = mirror.insert(built.map_err(Error::writing(&root))?);
            options.target_dir = Some(&home);
            self.workspace.with_manifest(&mirror.path_of(&manifest)).build(&options)?
        };
        build.check.args(self.arguments_for(reach));
        let output = Tool::Cargo.run(&mut build.check)?;
        let records = build.wrapper.failed_units().into_iter().map(|name| build.wrapper.record_of(&name));
        let mut failed = records.map(|record| Unit::read(&record)).collect::<Result<Vec<Unit>, Error>>()?;
        failed.sort_by_key(|unit| (unit.invocation.root_path(), unit.invocation.is_test()));
        let is_unexplained = !output.status.success() && failed.is_empty();
        let other_failure = is_unexplained.then(|| String::from_utf8_lossy(&output.stderr).into_owned());
        Ok(Trial { failed, other_failure, mirror, _build: build, _lock: lock })
    }

    /// cargo goes by the times of files. With each root file written anew, it cannot take a crate for fresh that an
    /// earlier trial has built from another text.
    fn with_roots(&self, texts: &Texts) -> Texts {
        let mut all = Texts::new();
        for target in self.workspace.metadata.packages.iter().flat_map(|package| &package.targets) {
            let path = normalized(target.src_path.as_std_path());
            all.extend(std::fs::read_to_string(&path).ok().map(|text| (path, text.into())));
        }
        all.extend(texts.clone());
        all
    }

    fn arguments_for(&self, reach: Reach) -> Vec<OsString> {
        let mut arguments = self.own_arguments.clone();
        let mut added = vec!["--keep-going"];
        if reach == Reach::Workspace {
            remove_flag(&mut arguments, "--exclude", "");
            arguments.retain(|argument| argument != "--all");
            added.extend(["--workspace", "--all-targets"]);
        }
        arguments.retain(|argument| !added.iter().any(|flag| argument == flag));
        arguments.extend(added.into_iter().map(OsString::from));
        arguments
    }
}
