//! The notation, the commands and the links in the manual.

use std::path::{Path, PathBuf};
use std::process::Command;

use region_ir::formats::notation;
use tests::Folder;
use tests::cli::{Run, binary};

fn pages() -> Vec<PathBuf> {
    [
        ["README.md", "CONTRIBUTING.md", "CHANGELOG.md"].map(|page| tests::root().join(page)).into(),
        tests::files("docs", ".md"),
    ]
    .concat()
}

/// Each fenced block, as what follows its fence and its text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// A line `…` stands for any lines.
fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"…", rest)) => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        Some((line, rest)) => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

/// The parts of the checkout that the manual's commands read.
fn checkout() -> Folder {
    let folder = Folder::with(&[]);
    for directory in ["examples", "examples/causes", "tests/cases", "tests/dumps/1.95"] {
        for file in tests::files(directory, "").into_iter().filter(|path| path.is_file()) {
            folder.write(file.strip_prefix(tests::root()).unwrap().to_str().unwrap(), tests::read(&file));
        }
    }
    folder
}

fn run(line: &str, directory: &Path) -> String {
    let script = format!("regions() {{ \"$0\" \"$@\"; }}; {} 2>&1", line.replace("cargo run -q --", "regions"));
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).arg(binary()).current_dir(directory).env_remove("RUST_LOG").env("NO_COLOR", "1");
    let run = Run::of(&mut shell);
    assert!(matches!(run.code, Some(0 | 1)), "{line}: {run:?}");
    run.stdout
}

#[test]
fn the_notation_is_read_and_the_commands_print_what_is_shown() {
    let mut commands = 0;
    for page in pages() {
        let folder = checkout();
        for (heading, text) in blocks(&tests::read(&page)) {
            let (language, file) = heading.split_once(' ').unwrap_or((heading, ""));
            if language == "regions" {
                notation::read(text).unwrap_or_else(|errors| panic!("{page:?}: {errors:?} in\n{text}"));
            }
            if folder.path().join(file).is_file() {
                assert_eq!(tests::read(folder.path().join(file)), text);
            } else if !file.is_empty() {
                folder.write(file, text);
            }
            for session in format!("\n{text}").split("\n$ ").skip(1).filter(|_| language == "console") {
                let shown: Vec<&str> = session.lines().collect();
                let printed = run(shown[0], folder.path());
                assert!(
                    matches(&shown[1..], &Vec::from_iter(printed.trim_end().lines())),
                    "{page:?}: {session}\nprints\n{printed}"
                );
                commands += 1;
            }
        }
    }
    assert!(commands >= 20, "{commands}");
}

#[test]
fn every_link_leads_somewhere_and_the_readme_lists_every_page() {
    for page in pages() {
        for link in tests::read(&page).split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            assert!(page.with_file_name(link).exists(), "{page:?}: {link}");
        }
    }
    let readme = tests::read("README.md");
    assert!(
        pages()[1..].iter().all(|page| readme.contains(page.strip_prefix(tests::root()).unwrap().to_str().unwrap()))
    );
}

/// The words and the arrows of a picture. Where they stand depends on the version of Graphviz.
fn content(svg: &str) -> Vec<&str> {
    let mut texts: Vec<&str> =
        svg.split(['<']).filter(|tag| tag.starts_with("text") || tag.starts_with("title")).collect();
    texts.iter_mut().for_each(|tag| *tag = tag.split_once('>').unwrap().1);
    texts.sort();
    texts
}

#[test]
#[ignore = "needs Graphviz"]
fn the_pictures_are_what_their_commands_draw() {
    let mut count = 0;
    for page in ["docs/guide.md", "docs/commands.md"].map(tests::read) {
        let folder = checkout();
        for line in page.lines().filter_map(|line| line.strip_prefix("$ ")) {
            let Some(name) = line.strip_suffix(".dot").and_then(|rest| rest.rsplit(' ').next()) else {
                line.ends_with("> open.regions").then(|| run(line, folder.path()));
                continue;
            };
            run(&line.replace(".dot", ".svg"), folder.path());
            let [made, kept] =
                [folder.path(), "docs/pictures".as_ref()].map(|it| tests::read(it.join(name).with_extension("svg")));
            assert_eq!(content(&made), content(&kept), "{line}");
            count += 1;
        }
    }
    assert_eq!(count, tests::files("docs/pictures", ".svg").len());
}
