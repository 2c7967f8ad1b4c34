//! Plants single lifetime mistakes in real crates: `cargo run --release --example planted SEED [COUNT]`.
//!
//! A mistake counts if all the errors that it causes are about borrows or lifetimes. For `cargo regions` and for
//! `cargo check` it is then seen whether a message marks the planted line, not counting suggestions, and whether the
//! first suggestion makes the crate compile. What we print for each is kept in `target/planted`.

#![allow(unreachable_pub, reason = "a binary exports nothing")]

mod mistakes;

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};

use cargo_metadata::diagnostic::Diagnostic;
use mistakes::{Kind, Mistake};
use tests::cli::{self, Run};
use tests::{Folder, corpus, suggestions};

const CRATES: [&str; 6] = ["async-lock", "clap_builder", "itertools", "nom", "regex-syntax", "serde_json"];
const CODES: &str = "E0309 E0310 E0311 E0373 E0499 E0500 E0501 E0502 E0503 E0505 E0506 E0515 E0521 E0597 E0621 \
    E0700 E0712 E0713 E0716";
const JSON: [&str; 2] = ["--message-format=json", "--lib"];

/// Most mistakes of some kinds compile, or are type errors. A kind is given up after so many in a row.
const MOST_MISSES: usize = 25;

struct Site<'c> {
    name: &'static str,
    folder: &'c Folder,
    /// From the crate's directory.
    file: PathBuf,
    mistake: Mistake,
}

#[derive(Default)]
struct Score {
    count: usize,
    /// Ours, and then rustc's.
    shown: [usize; 2],
    fixed: [usize; 2],
}

fn main() {
    let mut numbers = std::env::args().skip(1).map(|argument| argument.parse::<usize>().expect("SEED [COUNT]"));
    let (seed, wanted) = (numbers.next().expect("SEED [COUNT]"), numbers.next().unwrap_or(100));
    let copies: Vec<Folder> = CRATES.iter().map(|name| corpus::copy(name)).collect();
    let mut by_kind: BTreeMap<Kind, (Vec<Site<'_>>, usize)> = BTreeMap::new();
    for (name, folder) in CRATES.into_iter().zip(&copies) {
        for file in built_files(folder) {
            for mistake in mistakes::all_in(&tests::read(folder.path().join(&file))) {
                by_kind.entry(mistake.kind).or_default().0.push(Site { name, folder, file: file.clone(), mistake });
            }
        }
    }
    for (sites, _) in by_kind.values_mut() {
        sites.sort_by_cached_key(|site| {
            let mut hasher = std::hash::DefaultHasher::new();
            (seed, site.name, &site.file, &site.mistake.edits).hash(&mut hasher);
            hasher.finish()
        });
    }

    let kept = tests::root().join(format!("target/planted/{seed}"));
    std::fs::create_dir_all(&kept).unwrap();
    let (mut scores, mut count) = (BTreeMap::<String, Score>::new(), 0);
    while count < wanted && !by_kind.is_empty() {
        for (kind, (sites, misses)) in &mut by_kind {
            let Some(site) = sites.pop().filter(|_| count < wanted) else { continue };
            let Some((is_elsewhere, shown, fixed)) = try_out(&site, &kept.join(format!("{count}.txt"))) else {
                *misses += 1;
                continue;
            };
            let Site { name, file, mistake, .. } = &site;
            println!("{count} {kind:?} {name} {}:{} shown {shown:?} fixed {fixed:?}", file.display(), mistake.line);
            (count, *misses) = (count + 1, 0);
            let elsewhere = is_elsewhere.then(|| "errors only in other functions".to_owned());
            for row in [format!("{kind:?}"), "all".to_owned()].into_iter().chain(elsewhere) {
                let score = scores.entry(row).or_default();
                score.count += 1;
                for side in 0..2 {
                    score.shown[side] += usize::from(shown[side]);
                    score.fixed[side] += usize::from(fixed[side]);
                }
            }
        }
        by_kind.retain(|_, (sites, misses)| !sites.is_empty() && *misses < MOST_MISSES);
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

/// Whether the errors are all in other functions, and for each side whether it shows the line and has a fix.
fn try_out(Site { folder, file, mistake, .. }: &Site<'_>, log: &Path) -> Option<(bool, [bool; 2], [bool; 2])> {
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
        std::fs::write(log, format!("{:?} {}:{}\n{line}\n{rendered}", mistake.kind, file.display(), mistake.line))
            .unwrap();

        let mut primary = theirs.iter().flat_map(|error| &error.spans).filter(|span| span.is_primary);
        let is_elsewhere =
            primary.all(|it| Path::new(&it.file_name) != file || !mistake.function.contains(&it.line_start));
        let sides = [ours, theirs];
        (
            is_elsewhere,
            sides.each_ref().map(|it| marks(it, file, mistake.line)),
            sides.each_ref().map(|it| is_fixed(folder, it)),
        )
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
