//! Tells whether a mutant that passes every snapshot changes any answer at all. `tests/mutants/run` runs it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use region_ir::formats::notation;

/// The first run, which is that of the unchanged solver, records the answers. Later ones compare.
#[test]
#[ignore = "it needs the problems that tests/mutants/run generates"]
fn generated_problems_keep_their_answers() {
    let problems = PathBuf::from(std::env::var_os("GENERATED_PROBLEMS").expect("the path of a `.regions` file"));
    let record = problems.with_extension("digests");
    let recorded = std::fs::read_to_string(&record).ok();
    let mut expected = recorded.iter().flat_map(|text| text.lines());
    let mut digests = String::new();
    for body in notation::read(&std::fs::read_to_string(&problems).unwrap()).unwrap() {
        let answers = snapshots::answers(body.problem());
        let mut hasher = DefaultHasher::new();
        answers.hash(&mut hasher);
        let digest = hasher.finish().to_string();
        let is_unchanged = recorded.is_none() || expected.next() == Some(&digest);
        assert!(is_unchanged, "the answers changed to\n{answers}\nfor\n{}", notation::write(body.problem()));
        digests += &format!("{digest}\n");
    }
    if recorded.is_none() {
        std::fs::write(record, digests).unwrap();
    }
}
