//! Holds the solver against rustc on real crates: `cargo run --release --example corpus [CRATE…]`.
//!
//! For each crate, `verify --loans --certify` must find no difference, Polonius Alpha no error, and `convert` must
//! keep every answer. On serde_json, loan scopes must be rustc's and move errors those of `polonius-engine`.

use std::collections::BTreeMap;
use std::process::ExitCode;

use serde_json::Value;
use tests::cli::{self, Run};
use tests::dataflow::{self, Tally};
use tests::peers::polonius::{Algorithm, Facts};
use tests::{Folder, corpus};

/// The crate whose facts are small enough to keep.
const WITH_FACTS: &str = "serde_json";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let names = if arguments.is_empty() { corpus::all() } else { arguments.iter().map(String::as_str).collect() };
    if let Some(unknown) = names.iter().find(|name| !corpus::all().contains(name)) {
        eprintln!("`{unknown}` is none of {}", corpus::all().join(", "));
        return ExitCode::from(2);
    }
    agrees_with_rustc(&names);
    types_print_back(&names);
    no_error_under_alpha(&names);
    conversion_keeps_the_answers(&names);
    if names.contains(&WITH_FACTS) {
        let mut tally = Tally::default();
        dataflow::compare_all(&corpus::dataflow(WITH_FACTS), &corpus::facts(WITH_FACTS), &mut tally);
        println!("loan scopes of {WITH_FACTS} against rustc's dataflow: {tally:?}");
        assert!(tally.skipped * 20 < tally.equal);
        moves_are_those_of_polonius(WITH_FACTS);
    }
    ExitCode::SUCCESS
}

fn on_crates(names: &[&str], args: &[&str]) -> Run {
    println!("regions {}", args.join(" "));
    let cache = corpus::cache().display().to_string();
    let mut input = vec![corpus::MANIFEST, "--locked", "--target-dir", &cache];
    for name in names {
        input.extend(["--package", corpus::spec(name)]);
    }
    cli::regions(&[args, &input].concat())
}

fn agrees_with_rustc(names: &[&str]) {
    let run = on_crates(names, &["verify", "--loans", "--certify", "--format=json"]);
    let differing: Vec<&str> = run.stdout.lines().filter(|line| !line.contains(r#""differences":[]"#)).collect();
    assert!(run.code == Some(0), "{}\n{}", differing.join("\n"), run.stderr);
    let records = run.records();
    let (mut regions, mut with_members, mut members_unknown) = (0, 0, 0);
    for record in &records {
        regions += record["compared"].as_u64().unwrap();
        with_members += usize::from(record["members"].as_u64().is_some_and(|count| count > 0));
        members_unknown += usize::from(record["not_compared"].as_array().unwrap().contains(&"members".into()));
    }
    println!("{} bodies, {regions} regions: no differences", records.len());
    println!(
        "members recovered in {with_members} of the {} bodies that have open ones",
        with_members + members_unknown
    );
    print_loans(&records);
    assert!(members_unknown * 49 <= with_members, "fewer than 98%");
}

fn print_loans(records: &[Value]) {
    let (mut equal, mut unequal, mut ways) = (0, 0, BTreeMap::<&str, usize>::new());
    for loans in records.iter().map(|record| &record["loans"]).filter(|loans| loans.is_object()) {
        equal += loans["equal"].as_u64().unwrap();
        for loan in loans["unequal"].as_array().unwrap() {
            unequal += 1;
            for way in loan.as_array().unwrap() {
                *ways.entry(way.as_str().unwrap()).or_default() += 1;
            }
        }
    }
    println!("{equal} loans are as in rustc's facts, and {unequal} are not: {ways:#?}");
    assert!(equal > 0);
}

/// The type of every local, in both ways in which rustc prints types.
fn types_print_back(names: &[&str]) {
    let declaration =
        regex_lite::Regex::new(r"^ +let (?:mut )?_\d+: (.*?)(?: as UserTypeProjection.*)?; +// ").unwrap();
    let (mut count, mut unknown) = (0, Vec::new());
    let directories = names.iter().flat_map(|name| [corpus::dumps(name), corpus::verbose_dumps(name)]);
    for dump in directories.flat_map(|directory| tests::files(directory, ".nll.0.mir")) {
        for line in tests::read(dump).lines().filter(|line| line.trim_start().starts_with("let ")) {
            let written = &declaration.captures(line).expect(line)[1];
            count += 1;
            match region_rustc::reprint_type(written) {
                Some(printed) => assert_eq!(printed, written),
                None => unknown.push(written.to_owned()),
            }
        }
    }
    unknown.sort_by_key(String::len);
    println!(
        "of {count} types, {} have an unknown part, such as {:#?}",
        unknown.len(),
        &unknown[..unknown.len().min(5)]
    );
    assert!(unknown.len() * 1000 < count);
}

fn no_error_under_alpha(names: &[&str]) {
    print!("{}", on_crates(names, &["check", "--loans", "--checker=alpha"]).exits(0).stdout);
}

fn conversion_keeps_the_answers(names: &[&str]) {
    let folder = Folder::with(&[]);
    let converted = folder.write("corpus.regions", on_crates(names, &["convert"]).exits(0).stdout);
    let before = on_crates(names, &["solve", "--format=json"]).exits(0).stdout;
    let after = cli::regions(&["solve", "--format=json", &converted.to_string_lossy()]).exits(0).stdout;
    assert_eq!(before.lines().count(), after.lines().count());
    for (before, after) in before.lines().zip(after.lines()) {
        assert!(answers(before) == answers(after), "{before}\n{after}");
    }
    println!("{} bodies have the same answers as notation", before.lines().count());
}

/// A record without its source and its name, which `convert` makes unique.
fn answers(line: &str) -> &str {
    let (_, answers) = line.split_once(r#","regions":["#).expect("a record of `solve`");
    answers
}

fn moves_are_those_of_polonius(name: &str) {
    let mut count = 0;
    for directory in tests::files(corpus::facts(name), "") {
        let whole = Facts::read(&directory);
        for facts in [whole.with_lost_assignments(), whole] {
            let ours = facts.our_answers().moves;
            assert_eq!(ours, facts.their_answers(Algorithm::LocationInsensitive).moves, "{}", directory.display());
            count += ours.len();
        }
    }
    println!("move errors in {name}, with and without some assignments: the same {count} as polonius-engine finds");
    assert!(count > 0);
}
