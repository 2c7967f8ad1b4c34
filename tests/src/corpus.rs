//! Real crates, pinned by `tests/corpus/Cargo.lock`. What rustc writes of them is made on first
//! need and kept under `target/corpus`.

use std::path::PathBuf;
use std::process::Command;

use region_ir::Problem;

use crate::{Folder, rustc};

/// The ten crates that speed is measured on.
pub const BENCHMARKED: [&str; 10] = [
    "clap_builder",
    "html5ever",
    "itertools",
    "markup5ever",
    "nom",
    "rayon",
    "regex-syntax",
    "serde_json",
    "syn",
    "tokio",
];

/// Crates that are heavy in `async`, `impl Trait` and generic associated types.
const WITH_OPAQUE_TYPES: [&str; 5] = ["async-lock", "axum", "chumsky", "futures-concurrency", "winnow"];

pub fn all() -> Vec<&'static str> {
    [&BENCHMARKED[..], &WITH_OPAQUE_TYPES].concat()
}

pub const MANIFEST: &str = "tests/corpus/Cargo.toml";

/// What cargo calls a crate. The lock file has two versions of syn.
pub fn spec(name: &str) -> &str {
    if name == "syn" { "syn@2" } else { name }
}

pub fn cache() -> PathBuf {
    crate::root().join("target/corpus").join(rustc::version())
}

/// A directory of the crate's dumps and graphs.
pub fn dumps(name: &str) -> PathBuf {
    written(name, "dumps", rustc::dump_flags)
}

/// The crate's own directory, as cargo has fetched it.
pub fn sources(name: &str) -> PathBuf {
    let metadata = cargo_metadata::MetadataCommand::new().manifest_path(crate::root().join(MANIFEST)).exec().unwrap();
    let package = metadata.packages.into_iter().find(|package| package.name == name).unwrap();
    package.manifest_path.parent().unwrap().into()
}

/// A copy of the crate that can be edited and built by itself.
pub fn copy(name: &str) -> Folder {
    let folder = Folder::with(&[]);
    let (original, mut pending) = (sources(name), vec![PathBuf::new()]);
    while let Some(within) = pending.pop() {
        for path in crate::files(original.join(&within), "") {
            let within = within.join(path.file_name().unwrap());
            if path.is_dir() {
                pending.push(within);
            } else {
                folder.write(within.to_str().unwrap(), std::fs::read(path).unwrap());
            }
        }
    }
    folder
}

/// The dumps with types in full, as `regions` has them written.
pub fn verbose_dumps(name: &str) -> PathBuf {
    written(name, "verbose", |directory| {
        [rustc::dump_flags(directory), vec!["-Zverbose-internals".into(), "-Zidentify-regions".into()]].concat()
    })
}

/// A directory of the crate's dumps, each with the graph of rustc's loans in scope beside it.
pub fn dataflow(name: &str) -> PathBuf {
    written(name, "dataflow", rustc::dataflow_flags)
}

/// A directory of the crate's facts directories.
pub fn facts(name: &str) -> PathBuf {
    written(name, "facts", rustc::fact_flags)
}

pub fn problems(name: &str) -> Vec<Problem> {
    crate::files(dumps(name), ".nll.0.mir").iter().map(|dump| rustc::read_dump(dump)).collect()
}

/// A fresh directory makes new flags, so cargo never takes the crate for fresh. It is moved into
/// place only when it is whole.
fn written(name: &str, what: &str, flags: fn(&std::path::Path) -> Vec<String>) -> PathBuf {
    let kept = cache().join(what).join(name);
    if !kept.exists() {
        eprintln!("writing the {what} of {name}");
        std::fs::create_dir_all(cache().join(what)).unwrap();
        let draft = tempfile::tempdir_in(cache()).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["rustc", "--quiet", "--locked", "--profile=check", "--lib", "--manifest-path", MANIFEST]);
        cargo.args(["--package", spec(name), "--target-dir"]).arg(cache().join("build"));
        cargo.arg("--").args(flags(draft.path())).current_dir(crate::root());
        assert!(cargo.env("RUSTC_BOOTSTRAP", name.replace('-', "_")).status().unwrap().success());
        // The flags name one directory.
        std::fs::rename(crate::files(draft.path(), "").remove(0), &kept).unwrap();
    }
    kept
}
