//! The command line by which one crate is compiled, so that it can be run again with other flags.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::process::Tool;
use super::sources::Remapping;
use crate::error::Error;

#[derive(Clone, Debug, Default)]
pub(crate) struct Invocation {
    /// rustc, after any wrappers around it.
    pub(crate) programs: Vec<OsString>,
    /// They ask for errors as JSON, and any `@file` among them is expanded.
    pub(crate) arguments: Vec<OsString>,
    /// What cargo adds to the environment.
    pub(crate) environment: Vec<(OsString, OsString)>,
    pub(crate) directory: PathBuf,
    /// The file that the crate starts at, relative to `directory`.
    pub(crate) root_file: PathBuf,
}

/// The values of `FLAG VALUE` and `FLAG=VALUE`. A short flag such as `-C` needs no `=`.
pub(crate) fn values_of<'a>(arguments: &'a [OsString], flag: &'a str) -> impl Iterator<Item = &'a str> {
    arguments.iter().enumerate().filter_map(move |(index, argument)| match argument.to_str()?.strip_prefix(flag)? {
        "" => arguments.get(index + 1)?.to_str(),
        rest if flag.starts_with("--") => rest.strip_prefix('='),
        rest => Some(rest),
    })
}

/// Removes each `FLAG VALUE` whose value starts with `prefix`, however it is spelled.
pub(crate) fn remove_flag(arguments: &mut Vec<OsString>, flag: &str, prefix: &str) {
    let mut index = 0;
    while index < arguments.len() {
        let length = if arguments[index] == flag { 2 } else { 1 };
        let words = index..arguments.len().min(index + length);
        if values_of(&arguments[words.clone()], flag).next().is_some_and(|value| value.starts_with(prefix)) {
            arguments.drain(words);
        } else {
            index += 1;
        }
    }
}

impl Invocation {
    pub(crate) fn value_of<'a>(&'a self, flag: &'a str) -> Option<&'a str> {
        values_of(&self.arguments, flag).next()
    }

    pub(crate) fn variable(&self, name: &str) -> Option<OsString> {
        let set_by_cargo = self.environment.iter().rfind(|(key, _)| key == name).map(|(_, value)| value.clone());
        set_by_cargo.or_else(|| std::env::var_os(name))
    }

    pub(crate) fn root_path(&self) -> PathBuf {
        self.directory.join(&self.root_file)
    }

    pub(crate) fn is_test(&self) -> bool {
        self.arguments.iter().any(|argument| argument == "--test")
    }

    /// What is linked is a build script, or serves one or a procedural macro.
    pub(crate) fn is_linked(&self) -> bool {
        self.value_of("--emit").is_some_and(|outputs| outputs.contains("link"))
    }

    pub(crate) fn edition(&self) -> u32 {
        self.value_of("--edition").and_then(|year| year.parse().ok()).unwrap_or(2015)
    }

    pub(crate) fn remappings(&self) -> Vec<Remapping> {
        let pairs = values_of(&self.arguments, "--remap-path-prefix").filter_map(|pair| pair.rsplit_once('='));
        pairs.map(|(real, shown)| Remapping { real: real.into(), shown: shown.into() }).collect()
    }

    /// rustc in the crate's directory and environment, without any arguments.
    pub(crate) fn bare_command(&self) -> Command {
        let mut command = Command::new(&self.programs[0]);
        command.args(&self.programs[1..]).current_dir(&self.directory).envs(self.environment.iter().cloned());
        // The job server of the cargo that recorded this is gone, or its descriptors are not passed on.
        command.env_remove("CARGO_MAKEFLAGS").env("RUSTC_ICE", "0");
        command
    }

    /// Lets rustc take `-Z` flags, but no `#![feature]` that the user's own build refuses.
    pub(super) fn allow_unstable_flags(&mut self) -> Result<(), Error> {
        let crate_name = self.value_of("--crate-name").unwrap_or("1").to_owned();
        let bootstrap = self.variable("RUSTC_BOOTSTRAP").unwrap_or_default().to_string_lossy().into_owned();
        if bootstrap == "1" || bootstrap.split(',').any(|name| name == crate_name) {
            return Ok(());
        }
        let version = Tool::Rustc.run(self.bare_command().arg("--version"))?.stdout;
        if !is_nightly(&String::from_utf8_lossy(&version)) || bootstrap == "-1" {
            self.arguments.push("-Zallow-features=".into());
        }
        self.environment.push(("RUSTC_BOOTSTRAP".into(), crate_name.into()));
        Ok(())
    }

    /// Makes it write only to `output`, and use no incremental cache of the user's.
    pub(super) fn write_only_to(&mut self, output: &Path) {
        for flag in ["--out-dir", "--emit", "-o"] {
            remove_flag(&mut self.arguments, flag, "");
        }
        remove_flag(&mut self.arguments, "-C", "incremental=");
        remove_flag(&mut self.arguments, "--codegen", "incremental=");
        self.arguments.extend(["--emit=dep-info,metadata".into(), joined("--out-dir=", output)]);
    }

    /// Removes the user's own flags that would move our dumps or change their form.
    pub(super) fn drop_flags_for_dumps(&mut self) {
        for name in ["dump-mir", "mir-include-spans", "nll-facts", "span-free-formats", "verbose-internals"] {
            remove_flag(&mut self.arguments, "-Z", name);
            remove_flag(&mut self.arguments, "-Z", &name.replace('-', "_"));
        }
    }

    /// The values of `--cfg`, and `test` for a test.
    pub(crate) fn settings(&self) -> Vec<String> {
        values_of(&self.arguments, "--cfg").chain(self.is_test().then_some("test")).map(str::to_owned).collect()
    }
}

pub(crate) fn joined(flag: &str, path: &Path) -> OsString {
    [OsStr::new(flag), path.as_os_str()].into_iter().collect()
}

/// The source files that a dep-info file lists. Each has a line of its own, as a rule without prerequisites.
pub(crate) fn listed_sources(dep_info: &Path) -> Vec<PathBuf> {
    let text = std::fs::read_to_string(dep_info).unwrap_or_default();
    let paths = text.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.strip_suffix(':'));
    paths.map(|path| PathBuf::from(path.replace("\\ ", " "))).collect()
}

/// The environment variables that the crate has read, by the same file.
pub(crate) fn listed_variables(dep_info: &Path) -> Vec<(OsString, OsString)> {
    let text = std::fs::read_to_string(dep_info).unwrap_or_default();
    let settings = text.lines().filter_map(|line| line.strip_prefix("# env-dep:")?.split_once('='));
    // A value with a backslash is escaped. It is left to the record, or to our own environment.
    settings.filter(|(_, value)| !value.contains('\\')).map(|(name, value)| (name.into(), value.into())).collect()
}

pub(crate) fn is_nightly(version: &str) -> bool {
    version.contains("-nightly") || version.contains("-dev")
}
