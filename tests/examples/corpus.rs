//! Holds the solver against rustc on real crates: `cargo run --release --example corpus [CRATE…]`.
//!
//! For each crate, `verify --certify` must find no difference, `check --loans` no error, and
//! `convert` must keep every answer.

use std::process::ExitCode;

use tests::cli::{self, Run};
use tests::{Folder, corpus};

fn main() -> ExitCode {
    let mut names: Vec<String> = std::env::args().skip(1).collect();
    if let Some(unknown) = names.iter().find(|it| !corpus::CRATES.contains(&it.as_str())) {
        eprintln!("`{unknown}` is none of {}", corpus::CRATES.join(", "));
        return ExitCode::from(2);
    }
    if names.is_empty() {
        names.extend(corpus::CRATES.map(String::from));
    }
    let cache = corpus::cache().display().to_string();
    let mut input = vec![corpus::MANIFEST, "--locked", "--target-dir", &cache];
    input.extend(names.iter().flat_map(|it| ["--package", corpus::spec(it)]));
    let on_corpus = |args: &[&str]| {
        println!("regions {}", args.join(" "));
        cli::regions(&[args, &input].concat())
    };
    let passes = |run: Run| {
        print!("{}{}", run.stdout, run.stderr);
        run.code == Some(0)
    };
    let verified = passes(on_corpus(&["verify", "--certify"]));
    let checked = passes(on_corpus(&["check", "--loans", "--certify"]));

    let folder = Folder::with(&[]);
    let converted = folder.write("corpus.regions", on_corpus(&["convert"]).exits(0).stdout);
    let before = on_corpus(&["solve", "--format=json"]).exits(0).stdout;
    let after = cli::regions(&["solve", "--format=json", &converted.to_string_lossy()]).exits(0).stdout;
    let changed = before.lines().zip(after.lines()).filter(|it| answers(it.0) != answers(it.1)).count();
    println!("{} bodies before, {} after: {changed} with other answers", before.lines().count(), after.lines().count());
    let kept = changed == 0 && before.lines().count() == after.lines().count();

    ExitCode::from(u8::from(!(verified && checked && kept)))
}

/// A record without its source and its name, which `convert` makes unique.
fn answers(line: &str) -> &str {
    line.split_once(r#","regions":["#).expect("a record of `solve`").1
}
