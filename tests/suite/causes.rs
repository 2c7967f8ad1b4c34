//! Each kind of cause is found in its example, and not in a program that comes near to it.

use std::collections::BTreeSet;
use std::path::Path;

use tests::cli::regions;
use tests::programs::Expected;
use tests::rustc::Checked;

fn kinds(file: &Path) -> Vec<String> {
    let errors = regions(&["check", "--no-fixes", "--format=json", file.to_str().unwrap()]).exits(1).errors();
    errors.iter().filter_map(|(_, error)| Some(error["cause"]["kind"].as_str()?.replace('-', "_"))).collect()
}

#[test]
fn each_kind_has_an_example_on_the_page_and_a_near_miss() {
    let (examples, page) = (tests::files("examples/causes", ".rs"), tests::read("docs/causes.md"));
    assert_eq!(examples.len(), tests::files("region-rustc/src/causes/kinds", ".rs").len() - 1);
    for example in examples {
        let kind = example.file_stem().unwrap().to_str().unwrap();
        assert!(page.contains(&format!("$ regions check examples/causes/{kind}.rs")), "{kind}");
        let near_miss = tests::root().join(format!("tests/programs/causes/not_{kind}.rs"));
        if kind == "next_round" {
            // It is a note beside whichever cause is told.
            let is_told =
                |file: &Path| regions(&["check", file.to_str().unwrap()]).stdout.contains("of the loop on line");
            assert!(is_told(&example) && !is_told(&near_miss));
        } else {
            assert_eq!(kinds(&example).first().map(String::as_str), Some(kind));
            assert!(kinds(&near_miss).iter().all(|found| found != kind), "{kind}");
        }
    }
}

#[test]
fn of_two_declarations_on_a_chain_one_is_called_the_cause_only_when_its_fix_has_compiled() {
    let file = tests::root().join("tests/programs/repairs/invariant_result.rs");
    let told = |options: &[&str]| regions(&[&["check", file.to_str().unwrap()], options].concat()).exits(1).stdout;
    let (confirmed, unconfirmed) = (told(&[]), told(&["--no-fixes"]));
    assert!(confirmed.contains(&format!("these 2 errors have one cause, at {}:7", file.display())), "{confirmed}");
    assert!(unconfirmed.contains("these 2 errors rest on one declaration") && !unconfirmed.contains("one cause"));
}

/// The lines of the errors in `output`, up to the first `help` of each that shows code.
fn without_help(output: &str) -> Vec<&str> {
    let mut is_in_an_error = false;
    let mut lines = Vec::new();
    for line in output.lines() {
        if line.starts_with(|first: char| first.is_alphabetic()) || line.is_empty() {
            is_in_an_error = line.starts_with("error") || line.starts_with("note");
        }
        lines.extend(Some(line).filter(|line| is_in_an_error && !line.trim_start().starts_with("= help")));
    }
    lines
}

#[test]
fn the_lines_of_each_questions_cause_are_shown_in_little_more_room_than_rustc_takes() {
    let (mut ratios, mut unshown) = (Vec::new(), Vec::new());
    for file in tests::files("tests/programs/questions", ".rs") {
        let expected = Expected::of(&file);
        let Some(cause) = expected.value("cause") else { continue };
        let output = regions(&["check", &expected.edition(), file.to_str().unwrap()]).exits(1).stdout;
        let ours = without_help(&output);
        let shown: BTreeSet<&str> = ours.iter().filter_map(|line| Some(line.split_once('|')?.0.trim())).collect();
        unshown.extend(cause.split(',').any(|line| !shown.contains(line.trim())).then(|| file.clone()));
        let theirs: String = Checked::new(&file).errors.into_iter().filter_map(|it| it.diagnostic.rendered).collect();
        ratios.push(ours.len() as f64 / without_help(&theirs).len() as f64);
    }
    ratios.sort_by(f64::total_cmp);
    let median = (ratios[11] + ratios[12]) / 2.0;
    println!("median length {median:.2} times rustc's; a line of the cause is not shown in {unshown:?}");
    assert!(ratios.len() == 24 && unshown.len() <= 2 && median <= 1.4);
}
