//! The oracle: the installed rustc, run with none of the product's code in between.

use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::Command;

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};
use region_ir::Problem;
use region_ir::formats::dump::{Header, Mir};
use region_ir::formats::facts;

use crate::Folder;
use crate::cli::Run;

fn command() -> Command {
    let mut command = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    command.current_dir(crate::root());
    command
}

/// As in `1.95.0`.
pub fn version() -> String {
    Run::of(command().arg("--version")).stdout.split(' ').nth(1).expect("a version").to_owned()
}

pub struct Error {
    pub line: usize,
    pub column: usize,
    pub code: Option<String>,
    /// All that rustc says of it.
    pub diagnostic: Diagnostic,
}

/// A library that rustc has checked.
pub struct Checked {
    pub errors: Vec<Error>,
    folder: Folder,
}

impl Checked {
    pub fn new(file: impl AsRef<Path>) -> Self {
        Checked::with_flags(file, |_| Vec::new())
    }

    /// Keeps its dumps and its facts.
    pub fn dumping(file: impl AsRef<Path>) -> Self {
        Checked::with_flags(file, |directory| [dump_flags(directory), fact_flags(directory)].concat())
    }

    /// `flags` is given a directory for what rustc writes.
    pub fn with_flags(file: impl AsRef<Path>, flags: impl Fn(&Path) -> Vec<String>) -> Self {
        let (folder, mut rustc) = (Folder::with(&[]), command());
        let edition = crate::programs::Expected::of(file.as_ref()).edition();
        rustc.args(["--crate-name=subject", "--crate-type=lib", &edition, "--emit=metadata"]);
        rustc.args(["--error-format=json", "-Awarnings", "--out-dir"]).arg(folder.path()).args(flags(folder.path()));
        let run = Run::of(rustc.arg(file.as_ref()).env("RUSTC_BOOTSTRAP", "subject"));
        let diagnostics = run.stderr.lines().map(|line| serde_json::from_str::<Diagnostic>(line).expect(line));
        let mut errors = Vec::new();
        for diagnostic in diagnostics {
            let is_error = diagnostic.level == DiagnosticLevel::Error && !diagnostic.message.starts_with("one or more");
            if let Some(span) = diagnostic.spans.iter().find(|span| is_error && span.is_primary) {
                // rustc shows code of another crate's macro at the call.
                let mut outwards = std::iter::successors(Some(span), |span| Some(&span.expansion.as_ref()?.span));
                let span = outwards.find(|span| Path::new(&span.file_name) == file.as_ref()).unwrap_or(span);
                let code = diagnostic.code.as_ref().map(|code| code.code.clone());
                errors.push(Error {
                    line: span.line_start,
                    column: span.column_start,
                    code,
                    diagnostic: diagnostic.clone(),
                });
            }
        }
        assert_eq!(run.code, Some(i32::from(!errors.is_empty())), "{}", run.stderr);
        Checked { errors, folder }
    }

    pub fn dumps(&self) -> PathBuf {
        self.folder.path().join("dumps")
    }

    pub fn facts(&self) -> PathBuf {
        self.folder.path().join("facts")
    }
}

pub fn dump_flags(directory: &Path) -> Vec<String> {
    let directory = format!("-Zdump-mir-dir={}", directory.join("dumps").display());
    vec!["-Zdump-mir=nll".into(), "-Zdump-mir-graphviz".into(), directory]
}

/// The dumps, and beside each the graph of its loans in scope.
pub fn dataflow_flags(directory: &Path) -> Vec<String> {
    [dump_flags(directory), vec!["-Zdump-mir=nll|borrows".into(), "-Zdump-mir-dataflow".into()]].concat()
}

pub fn fact_flags(directory: &Path) -> Vec<String> {
    vec!["-Znll-facts".into(), format!("-Znll-facts-dir={}", directory.join("facts").display())]
}

/// The problem of a dump that has its graphs beside it.
pub fn read_dump(path: &Path) -> Problem {
    let (text, graph) = (crate::read(path), crate::read(path.with_extension("regioncx.all.dot")));
    let mut header = Header::read(&text).unwrap();
    header.read_regions_graph(&graph).unwrap();
    header.finish().unwrap().0
}

pub fn open_relation(directory: &Path, relation: &str) -> std::io::Result<Option<BufReader<File>>> {
    Ok(File::open(directory.join(format!("{relation}.facts"))).ok().map(BufReader::new))
}

/// The problem of a dump, with the loans of the same body's facts.
pub fn read_joined(dump: &Path, directory: &Path) -> Problem {
    facts::join(&read_dump(dump), &Mir::read(&crate::read(dump)), |relation| open_relation(directory, relation))
        .unwrap()
}
