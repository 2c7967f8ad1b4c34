//! What cargo makes of the user's configuration, found by asking cargo.
//!
//! cargo tells a build script which rustc and which wrapper it uses. So it is given a package whose build script is
//! our own wrapper. That also gets the wrapper built with the user's linker and flags.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::control::Control;
use crate::error::Error;
use crate::toolchain::invocation::joined;
use crate::toolchain::process::Tool;

const PROGRAM: &str = include_str!("wrapper/program.rs");

const MANIFEST: &str = "[package]\nname = \"regions-wrapper\"\nversion = \"0.0.0\"\nedition = \"2021\"\n\
    [lib]\npath = \"lib.rs\"\n[workspace]\n";

/// The user's flags may deny any lint.
const NO_LINTS: &str = "#![allow(warnings, unused, missing_docs, unreachable_pub, rust_2018_idioms)]\n";

pub(super) struct Configuration {
    pub(super) rustc: PathBuf,
    pub(super) user_wrapper: Option<PathBuf>,
}

pub(super) struct Question<'a> {
    /// `cargo check` with the user's `--config` options, in the user's directory.
    pub(super) cargo: Command,
    /// Where the wrapper is to be put.
    pub(super) directory: &'a Path,
    /// Whether an earlier answer will not do.
    pub(super) is_urgent: bool,
    pub(super) control: &'a Control,
}

/// `--config KEY="PATH"`. A string of JSON is one of TOML too.
pub(super) fn path_setting(key: &str, path: &Path) -> String {
    format!("--config={key}={}", serde_json::Value::from(path.to_string_lossy()))
}

/// A hash of all that the answer can depend on. `None` if a file includes others, which only cargo can find.
fn fingerprint(cargo: &Command) -> Option<String> {
    let mut hasher = DefaultHasher::new();
    let directory = cargo.get_current_dir()?;
    let arguments: Vec<&str> = cargo.get_args().filter_map(|argument| argument.to_str()).collect();
    let variables = ["RUSTC", "RUSTC_WRAPPER", "CARGO_BUILD_RUSTC", "CARGO_BUILD_RUSTC_WRAPPER"].map(std::env::var_os);
    (PROGRAM, directory, &arguments, variables).hash(&mut hasher);

    let home = std::env::var_os("CARGO_HOME").map(PathBuf::from).or_else(|| Some(std::env::home_dir()?.join(".cargo")));
    let folders = directory.ancestors().map(|ancestor| ancestor.join(".cargo")).chain(home);
    let found = folders.flat_map(|folder| [folder.join("config"), folder.join("config.toml")]);
    let given = arguments.iter().filter_map(|argument| Some(directory.join(argument.strip_prefix("--config=")?)));
    for text in found.chain(given).filter_map(|file| std::fs::read_to_string(file).ok()) {
        if text.lines().any(|line| line.trim_start_matches(['[', ' ', '"']).starts_with("include")) {
            return None;
        }
        text.hash(&mut hasher);
    }
    Some(hasher.finish().to_string()).filter(|_| !arguments.iter().any(|argument| argument.contains("include")))
}

impl Question<'_> {
    pub(super) fn ask(mut self) -> Result<Configuration, Error> {
        let (answer, asked) = (self.directory.join("configuration"), self.directory.join("asked"));
        let fingerprint = fingerprint(&self.cargo);
        let is_known = fingerprint.is_some() && std::fs::read_to_string(&asked).ok() == fingerprint;
        if self.is_urgent || !is_known || !answer.exists() {
            let _ = std::fs::remove_file(&answer);
            let package = self.write_package()?;
            self.cargo.args(["--quiet", "--color=never"]).arg(joined("--manifest-path=", &package.join("Cargo.toml")));
            self.cargo.arg(joined("--target-dir=", &package.join("target")));
            self.cargo.arg(path_setting("build.build-dir", &package.join("target")));
            let mut output = Tool::Cargo.run_within(&mut self.cargo, self.control, None)?;
            if !answer.exists() && output.status.code().is_some() {
                // Some flags suit the user's crates and no build script.
                output = Tool::Cargo.run_within(self.cargo.env("CARGO_ENCODED_RUSTFLAGS", ""), self.control, None)?;
            }
            if !answer.exists() {
                return Err(Error::NotChecked {
                    cause: format!(
                        "cargo cannot build the small program through which it is run{}",
                        how_it_ended(output.status)
                    ),
                    output: String::from_utf8_lossy(&output.stderr).into_owned(),
                    help: Some("that needs a linker for this machine, as any build script does".to_owned()),
                });
            }
            std::fs::write(&asked, fingerprint.unwrap_or_default()).map_err(Error::writing(&asked))?;
        }
        let text = std::fs::read_to_string(&answer).map_err(Error::reading(&answer))?;
        let (rustc, wrapper) = text.split_once('\0').unwrap_or((&text, ""));
        Ok(Configuration { rustc: rustc.into(), user_wrapper: (!wrapper.is_empty()).then(|| wrapper.into()) })
    }

    fn write_package(&self) -> Result<PathBuf, Error> {
        let package = self.directory.join("package");
        std::fs::create_dir_all(&package).map_err(Error::writing(&package))?;
        let files = [("Cargo.toml", MANIFEST.to_owned()), ("build.rs", format!("{NO_LINTS}{PROGRAM}"))];
        for (name, text) in files.into_iter().chain([("lib.rs", format!("{NO_LINTS}#![no_std]"))]) {
            let path = package.join(name);
            // To write the same text again would have it compiled again.
            if std::fs::read_to_string(&path).ok().as_ref() != Some(&text) {
                std::fs::write(&path, text).map_err(Error::writing(&path))?;
            }
        }
        Ok(package)
    }
}

/// Nothing for an ordinary failure, which cargo's own words explain.
pub(super) fn how_it_ended(status: std::process::ExitStatus) -> String {
    if status.code().is_some() { String::new() } else { format!(": it was killed ({status})") }
}
