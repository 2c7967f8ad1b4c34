//! What the test suite, the benchmark and the corpus run share. It uses only public items.

#![allow(missing_docs, reason = "this crate is never published")]

pub mod browser;
pub mod cli;
pub mod corpus;
pub mod dataflow;
pub mod generate;
pub mod lsp;
pub mod package;
pub mod peers;
pub mod programs;
pub mod rustc;
pub mod shapes;
pub mod suggestions;

use std::path::{Path, PathBuf};

/// The root of the workspace.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("a workspace member")
}

/// The files of a directory whose names end so, in order. A relative one starts at the root.
pub fn files(directory: impl AsRef<Path>, ending: &str) -> Vec<PathBuf> {
    let directory = root().join(directory);
    let entries = std::fs::read_dir(&directory).unwrap_or_else(|error| panic!("{}: {error}", directory.display()));
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.to_string_lossy().ends_with(ending));
    paths.sort();
    paths
}

pub fn read(path: impl AsRef<Path>) -> String {
    let path = root().join(path);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// How many files lie under `path`, and their bytes.
pub fn disk_use(path: &Path) -> (usize, u64) {
    let metadata = path.symlink_metadata().unwrap();
    if !metadata.is_dir() {
        return (1, metadata.len());
    }
    files(path, "").iter().map(|inner| disk_use(inner)).fold((0, 0), |sum, part| (sum.0 + part.0, sum.1 + part.1))
}

/// Waits for something that another process does, for two minutes at most.
pub fn wait_until(is_done: impl Fn() -> bool) {
    for _ in 0..1200 {
        if is_done() {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
    panic!("it did not happen");
}

/// A temporary directory to put inputs in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Folder(tempfile::Builder::new().prefix("test").tempdir().unwrap());
        for (name, text) in files.iter() {
            drop(folder.write(name, text));
        }
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    /// Writes a shell script that can be run.
    #[cfg(unix)]
    pub fn script(&self, name: &str, commands: &str) -> PathBuf {
        // A file that this process wrote could still be open in a child that another test is starting, and
        // then it could not be run. So `install` writes it.
        let (draft, path) = (self.write("script.draft", format!("#!/bin/sh\n{commands}\n")), self.path().join(name));
        cli::Run::of(std::process::Command::new("install").arg(draft).arg(&path)).exits(0);
        path
    }

    /// Runs `cargo regions` in this directory.
    pub fn cargo_regions(&self, args: &[&str]) -> cli::Run {
        cli::Run::of(cli::cargo_regions(args).current_dir(self.path()))
    }

    /// Runs `regions` in this directory.
    pub fn regions(&self, args: &[&str]) -> cli::Run {
        cli::Run::of(cli::command(args).current_dir(self.path()))
    }
}

/// Runs the Rust of the page on using the crates.
#[cfg(doctest)]
#[doc = include_str!("../../docs/crates.md")]
struct Manual;

/// Runs the Rust of the README.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
