//! Plants single lifetime mistakes in real crates: `cargo run --release --example planted SEED [COUNT [CRATE]...]`.
//!
//! A mistake counts if all the errors that it causes are about borrows or lifetimes. For `cargo regions` and for
//! `cargo check` it is then seen whether a message marks the planted line, not counting suggestions, and whether the
//! first suggestion makes the crate compile. The planted files, and what we print, are kept in `target/planted`.

#![allow(unreachable_pub, reason = "a binary exports nothing")]

mod draw;
mod mistakes;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use cargo_metadata::diagnostic::Diagnostic;
use draw::{Draw, Site};
use tests::cli::{self, Run};
use tests::{Folder, corpus, suggestions};

/// Those that are used unless others of the corpus are named.
const CRATES: [&str; 10] = [
    "async-lock",
    "clap_builder",
    "html5ever",
    "itertools",
    "nom",
    "rayon",
    "regex-syntax",
    "serde_json",
    "syn",
    "winnow",
];
const USAGE: &str = "SEED [COUNT [CRATE]...]";
const CODES: &str = "E0309 E0310 E0311 E0373 E0499 E0500 E0501 E0502 E0503 E0505 E0506 E0515 E0521 E0597 E0621 \
    E0700 E0712 E0713 E0716";
const JSON: [&str; 2] = ["--message-format=json", "--lib"];

#[derive(Default)]
struct Score {
    count: usize,
    /// Ours, and then rustc's.
    shown: [usize; 2],
    fixed: [usize; 2],
}

impl Score {
    fn add(&mut self, outcome: &Outcome) {
        self.count += 1;
        for side in 0..2 {
            self.shown[side] += usize::from(outcome.shown[side]);
            self.fixed[side] += usize::from(outcome.fixed[side]);
        }
    }
}

/// What came of a mistake that counts.
struct Outcome {
    /// Whether its errors are all in other functions.
    is_elsewhere: bool,
    /// Ours, and then rustc's.
    shown: [bool; 2],
    fixed: [bool; 2],
}

fn main() {
    let mut arguments = std::env::args().skip(1);
    let mut number = || arguments.next().map(|argument| argument.parse::<usize>().expect(USAGE));
    let (seed, wanted) = (number().expect(USAGE), number().unwrap_or(100));
    let in_corpus =
        |name: String| corpus::all().into_iter().find(|known| *known == name).expect("a crate of the corpus");
    let mut names: Vec<&str> = arguments.map(in_corpus).collect();
    if names.is_empty() {
        names = CRATES.into();
    }
    let copies: Vec<Folder> = names.iter().map(|name| corpus::copy(name)).collect();
    let mut sites = Vec::new();
    for (name, folder) in names.into_iter().zip(&copies) {
        for file in built_files(folder) {
            for mistake in mistakes::all_in(&tests::read(folder.path().join(&file))) {
                sites.push(Site { name, folder, file: file.clone(), mistake });
            }
        }
    }

    let kept = tests::root().join(format!("target/planted/{seed}"));
    std::fs::create_dir_all(&kept).unwrap();
    let mut draw = Draw::new(sites, seed);
    let mut scores = BTreeMap::<String, Score>::new();
    for number in 0..wanted {
        let Some((site, outcome)) = draw.next(|site| try_out(site, &kept.join(number.to_string()))) else { break };
        let Site { name, file, mistake, .. } = &site;
        let Outcome { is_elsewhere, shown, fixed } = outcome;
        let (kind, file, line) = (mistake.kind, file.display(), mistake.line);
        println!("{number} {kind:?} {name} {file}:{line} shown {shown:?} fixed {fixed:?} elsewhere {is_elsewhere}");
        let elsewhere = is_elsewhere.then(|| "errors only in other functions".to_owned());
        for row in [format!("{kind:?}"), "all".to_owned()].into_iter().chain(elsewhere) {
            scores.entry(row).or_default().add(&outcome);
        }
    }
    println!("{:32} mistakes  line shown (rustc)  first fix compiles (rustc)", "");
    for (row, Score { count, shown, fixed }) in scores {
        println!("{row:32} {count:8}  {:10} ({:5})  {:18} ({:5})", shown[0], shown[1], fixed[0], fixed[1]);
    }
}

/// The files of the library, with its default features.
fn built_files(folder: &Folder) -> Vec<PathBuf> {
    Run::of(&mut cli::cargo_check(folder, &JSON)).exits(0);
    let lists = tests::files(folder.path().join("target/debug/deps"), ".d").into_iter().map(tests::read);
    let own =
        lists.flat_map(|list| Vec::from_iter(list.lines().filter_map(|it| it.strip_suffix(".rs:")).map(str::to_owned)));
    own.filter(|stem| stem.starts_with("src/")).map(|stem| PathBuf::from(stem + ".rs")).collect()
}

fn is_about_lifetimes(error: &Diagnostic) -> bool {
    match &error.code {
        Some(code) => CODES.contains(&code.code),
        None => ["lifetime may not live", "cannot escape"].iter().any(|words| error.message.contains(words)),
    }
}

/// `None` if the mistake does not count. `kept` names the files that are left of one that does.
fn try_out(Site { folder, file, mistake, .. }: &Site<'_>, kept: &Path) -> Option<Outcome> {
    let path = folder.path().join(file);
    let (original, mut planted) = (tests::read(&path), tests::read(&path));
    for (bytes, new) in &mistake.edits {
        planted.replace_range(bytes.clone(), new);
    }
    std::fs::write(&path, &planted).unwrap();
    let theirs = suggestions::errors(&Run::of(&mut cli::cargo_check(folder, &JSON)).stdout);
    let result = (!theirs.is_empty() && theirs.iter().all(is_about_lifetimes)).then(|| {
        let ours = suggestions::errors(&folder.cargo_regions(&JSON).stdout);
        assert_eq!(ours.len(), theirs.len());
        let line = planted.lines().nth(mistake.line - 1).unwrap();
        let rendered: String = ours.iter().filter_map(|error| error.rendered.clone()).collect();
        let report = format!("{:?} {}:{}\n{line}\n{rendered}", mistake.kind, file.display(), mistake.line);
        std::fs::write(kept.with_extension("txt"), report).unwrap();
        std::fs::write(kept.with_extension("rs"), &planted).unwrap();

        let mut primary = theirs.iter().flat_map(|error| &error.spans).filter(|span| span.is_primary);
        let is_elsewhere =
            primary.all(|it| Path::new(&it.file_name) != file || !mistake.function.contains(&it.line_start));
        let sides = [ours, theirs];
        let shown = sides.each_ref().map(|errors| marks(errors, file, mistake.line));
        Outcome { is_elsewhere, shown, fixed: sides.each_ref().map(|errors| is_fixed(folder, errors)) }
    });
    std::fs::write(&path, original).unwrap();
    result
}

fn marks(errors: &[Diagnostic], file: &Path, line: usize) -> bool {
    let parts = errors.iter().flat_map(|error| error.children.iter().chain([error]));
    let mut spans = parts.flat_map(|part| &part.spans).filter(|span| span.suggested_replacement.is_none());
    spans.any(|span| Path::new(&span.file_name) == file && [span.line_start, span.line_end].contains(&line))
}

fn is_fixed(folder: &Folder, errors: &[Diagnostic]) -> bool {
    let Some(first) = errors.iter().flat_map(suggestions::of).next() else { return false };
    let files = first.spans.iter().filter(|it| Path::new(&it.file_name).is_relative()).map(|it| &it.file_name);
    let before: Vec<(&String, String)> = files.map(|file| (file, tests::read(folder.path().join(file)))).collect();
    suggestions::apply(folder.path(), first);
    let compiles = Run::of(&mut cli::cargo_check(folder, &JSON)).code == Some(0);
    for (file, text) in before {
        folder.write(file, text);
    }
    compiles
}
