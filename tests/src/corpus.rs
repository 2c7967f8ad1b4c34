//! Ten real crates, pinned by `tests/corpus/Cargo.lock`. What rustc writes of them is made on first
//! need and kept under `target/corpus`.

use std::path::PathBuf;
use std::process::Command;

use region_ir::Problem;

use crate::rustc;

pub const CRATES: [&str; 10] = [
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

/// A directory of the crate's facts directories.
pub fn facts(name: &str) -> PathBuf {
    written(name, "facts", rustc::fact_flags)
}

pub fn problems(name: &str) -> Vec<Problem> {
    crate::files(dumps(name), ".nll.0.mir").iter().map(|it| rustc::read_dump(it)).collect()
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
        std::fs::rename(draft.path().join(what), &kept).unwrap();
    }
    kept
}
