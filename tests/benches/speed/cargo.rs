//! Processor time beside `cargo check`, on a copy of regex-syntax.

use tests::cli::{self, Run};
use tests::{Folder, corpus};

use crate::child::processor_time;
use crate::clock::{Clock, median, shown};

const ROUNDS: usize = 5;
const WRONG: &str = "(text: &mut String) -> usize {\n    let start = text.trim();\n    text.clear();\n    let length = start.len();\n    length + 1\n}\n";

/// Two lines of `src/lib.rs`, in two functions, and a variable that is on each.
pub const LINES: [(&str, &str); 2] = [("escape_into(text, &mut quoted)", "quoted"), ("buf.push(c)", "buf")];

pub fn cargo_check(folder: &Folder) -> Run {
    Run::of(&mut cli::cargo_check(folder, &[]))
}

fn report(clock: &mut Clock, group: &str, ours: Vec<f64>, theirs: Vec<f64>) {
    let (ours, theirs) = (median(ours), median(theirs));
    clock.row(group, format!("{}, {:.1}x the {} of cargo check", shown(ours), ours / theirs, shown(theirs)));
}

pub fn after_an_edit(clock: &mut Clock) {
    let ways: [(&str, &[&str], &str); 2] =
        [("cargo/edit/no-fixes", &["--no-fixes"], "(1) immutable borrow"), ("cargo/edit/fixes", &[], "help: ")];
    for (group, options, words) in ways {
        if !clock.wants(group) {
            continue;
        }
        let folder = corpus::copy("regex-syntax");
        let library = tests::read(folder.path().join("src/lib.rs"));
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        for round in 0..ROUNDS {
            folder.write("src/lib.rs", &library);
            cargo_check(&folder).exits(0);
            folder.cargo_regions(options).exits(0);
            folder.write("src/lib.rs", format!("{library}\n/// Wrong.\npub fn wrong{round}{WRONG}"));
            theirs.push(processor_time(|| assert!(cargo_check(&folder).stderr.contains("E0502"))));
            ours.push(processor_time(|| assert!(folder.cargo_regions(options).stderr.contains(words))));
        }
        report(clock, &format!("{group}/first"), ours[..1].to_vec(), theirs.clone());
        report(clock, group, ours, theirs);
    }
}

pub fn explain_a_line(clock: &mut Clock) {
    if !clock.wants("cargo/explain") {
        return;
    }
    let (mut ours, mut theirs) = ([Vec::new(), Vec::new()], Vec::new());
    for _ in 0..ROUNDS {
        let folder = corpus::copy("regex-syntax");
        let library = tests::read(folder.path().join("src/lib.rs"));
        theirs.push(processor_time(|| drop(cargo_check(&folder).exits(0))));
        for (times, (code, variable)) in ours.iter_mut().zip(LINES) {
            let at = format!("--at=src/lib.rs:{}", library.lines().position(|line| line.contains(code)).unwrap() + 1);
            times.push(processor_time(|| drop(folder.regions(&["explain", &at]).exits(0).prints(&[variable]))));
        }
    }
    let [first, second] = ours;
    report(clock, "cargo/explain/first-run", first, theirs.clone());
    report(clock, "cargo/explain/second-function", second, theirs);
}

pub fn all_loans(clock: &mut Clock) {
    let group = "cargo/loans";
    if !clock.wants(group) {
        return;
    }
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        let folder = corpus::copy("regex-syntax");
        theirs.push(processor_time(|| drop(cargo_check(&folder).exits(0))));
        ours.push(processor_time(|| drop(folder.regions(&["check", "--loans"]).exits(0).prints(&["no errors"]))));
    }
    report(clock, group, ours, theirs);
}
