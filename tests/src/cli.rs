//! Running the `regions` binary.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

use cargo_metadata::Message;
use serde_json::Value;

/// The binary of the current sources, in the profile of the caller. Cargo builds it only for the
/// tests of its own package, so this asks for it.
pub fn binary() -> &'static Path {
    static BINARY: OnceLock<PathBuf> = OnceLock::new();
    BINARY.get_or_init(|| {
        let profile = if cfg!(debug_assertions) { "--profile=dev" } else { "--profile=release" };
        let mut build = Command::new(env!("CARGO"));
        build.args(["build", "--quiet", "--package=region-cli", "--message-format=json-render-diagnostics", profile]);
        let output = build.current_dir(crate::root()).stderr(Stdio::inherit()).output().unwrap();
        let built = Message::parse_stream(&output.stdout[..]).find_map(|message| match message {
            Ok(Message::CompilerArtifact(artifact)) if artifact.target.name == "regions" => artifact.executable,
            _ => None,
        });
        built.expect("the binary builds").into()
    })
}

/// `regions ARGS`, in the root of the workspace.
pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(binary());
    command.args(args).current_dir(crate::root());
    for variable in ["RUST_LOG", "NO_COLOR", "CLICOLOR_FORCE", "CARGO_TARGET_DIR"] {
        command.env_remove(variable);
    }
    command
}

/// `cargo regions ARGS`, as cargo would run it.
pub fn cargo_regions(args: &[&str]) -> Command {
    let mut command = Command::new(binary().with_file_name(format!("cargo-regions{}", std::env::consts::EXE_SUFFIX)));
    command.arg("regions").args(args).env_remove("CARGO_TARGET_DIR").env_remove("CARGO_INCREMENTAL");
    command
}

/// `cargo check ARGS` in `folder`, as a user would run it.
pub fn cargo_check(folder: &crate::Folder, args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.arg("check").args(args).current_dir(folder.path());
    command.env_remove("CARGO_TARGET_DIR").env_remove("CARGO_INCREMENTAL");
    command
}

pub fn regions(args: &[&str]) -> Run {
    Run::of(&mut command(args))
}

/// `regions ARGS -`, with `input` on stdin.
pub fn piped(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    Run::fed(command(args).arg("-"), input)
}

#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    /// `None` after a signal.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
        Run { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    pub fn fed(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(input.as_ref()).unwrap();
        file.rewind().unwrap();
        Run::of(command.stdin(file))
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Run {
        let last_lines: Vec<&str> = self.stdout.lines().rev().take(80).collect();
        let stdout = last_lines.into_iter().rev().collect::<Vec<_>>().join("\n");
        assert_eq!(self.code, Some(code), "{stdout}\n{}", self.stderr);
        self
    }

    /// Asserts that stdout has each of the `phrases`.
    #[track_caller]
    pub fn prints(self, phrases: &[&str]) -> Run {
        for phrase in phrases.iter() {
            assert!(self.stdout.contains(phrase), "no {phrase:?} in:\n{}", self.stdout);
        }
        self
    }

    /// Asserts exit code 2, and that stderr has each of the `phrases`.
    #[track_caller]
    pub fn refuses(self, phrases: &[&str]) -> Run {
        for phrase in phrases.iter() {
            assert!(self.stderr.contains(phrase), "no {phrase:?} in:\n{}", self.stderr);
        }
        self.exits(2)
    }

    /// Each line of stdout as JSON.
    pub fn records(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The errors in all records, each with the name of its body.
    pub fn errors(&self) -> Vec<(String, Value)> {
        let of_body = |record: &Value| -> Vec<_> {
            let body = record["body"].as_str().unwrap();
            record["errors"].as_array().unwrap().iter().map(|error| (body.to_owned(), error.clone())).collect()
        };
        self.records().iter().flat_map(of_body).collect()
    }
}
