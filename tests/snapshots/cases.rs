//! Two tests for each body of each `.regions` file in `tests/cases`: its snapshot, and the checker's verdict.
//!
//! They are apart so that a wrong answer is always shown as a diff, and cannot be accepted as one.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use libtest_mimic::{Arguments, Failed, Trial};
use region_ir::Problem;
use region_ir::formats::notation;
use snapshots::Mode;

fn main() {
    let mut trials = Vec::new();
    let mut snapshot_names = BTreeSet::new();
    for file in files("../cases", "regions") {
        let topic = file.file_stem().unwrap().to_string_lossy();
        let bodies = notation::read(&std::fs::read_to_string(&file).unwrap());
        for body in bodies.unwrap_or_else(|errors| panic!("{}: {}", file.display(), errors[0])) {
            let problem = body.into_problem();
            let is_plain = |character: char| character.is_alphanumeric() || character == '_';
            let name = format!("{topic}-{}", problem.name().replace(|character| !is_plain(character), "_"));
            assert!(snapshot_names.insert(name.clone()), "two bodies would share the snapshot `{name}`");
            let twin = problem.clone();
            trials.push(Trial::test(format!("cases::certified::{name}"), move || is_certified(&twin)));
            trials.push(Trial::test(format!("cases::answers::{name}"), move || matches_snapshot(&name, &problem)));
        }
    }
    trials.push(Trial::test("cases::every_snapshot_has_its_body", move || has_no_orphan(&snapshot_names)));
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn files(directory: &str, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(directory)).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    paths
}

fn matches_snapshot(name: &str, problem: &Problem) -> Result<(), Failed> {
    insta::with_settings!({ snapshot_path => "answers", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, snapshots::answers(problem));
    });
    Ok(())
}

fn is_certified(problem: &Problem) -> Result<(), Failed> {
    for mode in Mode::all_for(problem) {
        if let Some(flaw) = mode.flaw(problem) {
            return Err(format!("the checker refuses the solution in the mode {mode:?}: {flaw}").into());
        }
    }
    Ok(())
}

fn has_no_orphan(snapshot_names: &BTreeSet<String>) -> Result<(), Failed> {
    for file in files("answers", "snap") {
        if !snapshot_names.contains(&*file.file_stem().unwrap().to_string_lossy()) {
            return Err(format!("{} belongs to no body in tests/cases; delete it", file.display()).into());
        }
    }
    Ok(())
}
