//! Which packages and targets the options of `cargo check` select.

use std::path::Path;

use cargo_metadata::{Metadata, Package, Target, TargetKind};
use wildmatch::WildMatch;

use super::modules::crate_includes;

pub(super) struct Selection<'a> {
    pub(super) metadata: &'a Metadata,
    /// Each option as one word.
    pub(super) flags: &'a [String],
}

/// Each kind of target with the option that selects one by name, and the one that selects all.
const TARGET_OPTIONS: [(TargetKind, &str, &str); 4] = [
    (TargetKind::Bin, "--bin", "--bins"),
    (TargetKind::Example, "--example", "--examples"),
    (TargetKind::Test, "--test", "--tests"),
    (TargetKind::Bench, "--bench", "--benches"),
];

/// Whether a package has the specification `NAME`, `NAME@VERSION`, or a URL that ends with one of them.
fn has_specification(name: &str, version: &str, specification: &str) -> bool {
    let (url, last_part) = specification.rsplit_once('#').unwrap_or(("", specification));
    let (pattern, wanted_version) = match last_part.split_once(['@', ':']) {
        _ if last_part.contains("://") => (last_part.rsplit('/').next().unwrap_or_default(), ""),
        Some(both) => both,
        None if last_part.starts_with(|first: char| first.is_ascii_digit()) && !url.is_empty() => {
            (url.rsplit('/').next().unwrap_or_default(), last_part)
        }
        None => (last_part, ""),
    };
    let has_version =
        version.strip_prefix(wanted_version).is_some_and(|rest| !rest.starts_with(|next: char| next.is_ascii_digit()));
    WildMatch::new(pattern).matches(name) && (wanted_version.is_empty() || has_version)
}

/// Whether `flags` ask for particular packages or targets.
pub(super) fn selects_targets(flags: &[String]) -> bool {
    let is_target_option = |option: &str| TARGET_OPTIONS.iter().any(|&(_, one, all)| option == one || option == all);
    let mut options = flags.iter().filter_map(|flag| flag.split('=').next());
    options.any(|option| option == "--lib" || option == "--all-targets" || is_target_option(option))
}

impl<'a> Selection<'a> {
    fn has(&self, flag: &str) -> bool {
        self.flags.iter().any(|given| given == flag)
    }

    fn values(&self, option: &'a str) -> impl Iterator<Item = &'a str> + use<'a> {
        self.flags.iter().filter_map(move |flag| flag.strip_prefix(option)?.strip_prefix('='))
    }

    pub(super) fn has_package(&self, name: &str, version: &str) -> bool {
        let is_named_by =
            |option| self.values(option).any(|specification| has_specification(name, version, specification));
        let is_it = |package: &&Package| package.name.as_str() == name && package.version.to_string() == version;
        if self.has("--workspace") {
            self.metadata.workspace_packages().iter().any(is_it) && !is_named_by("--exclude")
        } else if self.values("--package").next().is_some() {
            is_named_by("--package")
        } else {
            self.metadata.workspace_default_packages().iter().any(is_it)
        }
    }

    /// The targets of the workspace that cargo checks if nothing fails, and if their features are on.
    pub(super) fn targets(&self) -> Vec<(&'a Package, &'a Target)> {
        let mut targets = Vec::new();
        for package in self.metadata.workspace_packages() {
            if self.has_package(&package.name, &package.version.to_string()) {
                targets.extend(
                    package.targets.iter().filter(|target| self.has_target(target)).map(|target| (package, target)),
                );
            }
        }
        targets
    }

    fn has_target(&self, target: &Target) -> bool {
        if target.is_custom_build() {
            return false;
        }
        let options = TARGET_OPTIONS.iter().find(|(kind, ..)| target.is_kind(kind.clone()));
        if !selects_targets(self.flags) {
            return options.is_none() || target.is_bin();
        }
        let is_selected = match options {
            Some(&(_, one, all)) => {
                self.has(all) || self.values(one).any(|name| WildMatch::new(name).matches(&target.name))
            }
            None => self.has("--lib"),
        };
        is_selected || self.has("--all-targets") || (self.has("--tests") && target.test)
    }
}

/// The options that make cargo check the target which the canonical path `file` belongs to, if there is one.
pub(super) fn flags_for_file(package: &Package, file: &Path) -> Option<Vec<String>> {
    let is_root = |target: &&Target| target.src_path.canonicalize().is_ok_and(|root| root == file);
    let has_module = |target: &&Target| crate_includes(target.src_path.as_std_path(), file);
    let target = package.targets.iter().find(is_root).or_else(|| package.targets.iter().find(has_module))?;
    let mut flags = Vec::new();
    match TARGET_OPTIONS.iter().find(|(kind, ..)| target.is_kind(kind.clone())) {
        Some((_, option, _)) => flags.push(format!("{option}={}", target.name)),
        None if target.is_custom_build() => {}
        None => flags.push("--lib".to_owned()),
    }
    flags.extend(target.required_features.iter().map(|feature| format!("--features={feature}")));
    Some(flags)
}
