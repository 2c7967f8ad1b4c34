//! Cargo packages through the installed cargo.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use tests::Folder;
use tests::cli::{Run, command};
use tests::package::manifest;

const WRONG: &str = "pub fn wrong<'a, 'b>(x: &'a u8) -> &'b u8 { x }\n";

/// A library and a binary of one name, which both have a function `shared`.
fn twins() -> Folder {
    let library = format!("pub fn shared(x: &u8) -> &u8 {{ x }}\n#[cfg(feature = \"wrong\")]\n{WRONG}");
    Folder::with(&[
        ("Cargo.toml", &manifest("twin", "[features]\nwrong = []\n[workspace]")),
        ("src/lib.rs", &(library + "#[test]\nfn only_in_tests() {}")),
        ("src/main.rs", "fn shared() {}\nfn main() { shared(); twin::shared(&1); }"),
    ])
}

fn workspace(first: &str) -> Folder {
    Folder::with(&[
        ("Cargo.toml", "[workspace]\nmembers = [\"first\", \"second\"]\nresolver = \"2\""),
        ("first/Cargo.toml", &manifest("first", "")),
        ("first/src/lib.rs", first),
        ("second/Cargo.toml", &manifest("second", "[dependencies]\nfirst.path = \"../first\"")),
        ("second/build.rs", "fn main() { assert!(std::env::var_os(\"RUSTC_BOOTSTRAP\").is_none()); }"),
        ("second/src/lib.rs", "pub fn two() {}"),
    ])
}

fn bodies(folder: &Folder, options: &[&str]) -> Vec<String> {
    let records = folder.regions(&[&["check", "--format=json"], options].concat()).exits(0).records();
    records
        .iter()
        .map(|record| format!("{} {}", record["source"].as_str().unwrap(), record["body"].as_str().unwrap()))
        .collect()
}

/// Every file but those of our own build.
fn contents(directory: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    if directory.ends_with("target/regions") {
        return BTreeMap::new();
    }
    let of = |path: PathBuf| {
        if path.is_dir() { contents(&path) } else { [(path.clone(), std::fs::read(path).unwrap())].into() }
    };
    tests::files(directory, "").into_iter().flat_map(of).collect()
}

#[test]
fn a_library_and_a_binary_of_one_name_are_both_solved_twice_and_left_as_they_were() {
    let folder = twins();
    let mut cargo = std::process::Command::new(env!("CARGO"));
    Run::of(cargo.arg("generate-lockfile").current_dir(folder.path())).exits(0);
    // A target directory that we had to make would get a tag.
    std::fs::create_dir(folder.path().join("target")).unwrap();
    let before = contents(folder.path());
    assert_eq!(bodies(&folder, &["."]), ["src/lib.rs shared", "src/main.rs shared", "src/main.rs main"]);
    assert_eq!(folder.regions(&["solve", "."]).exits(0), folder.regions(&["solve", "Cargo.toml"]));
    folder.regions(&["verify", "."]).exits(0).prints(&["3 bodies", "no differences"]);
    assert_eq!(contents(folder.path()), before);
}

#[test]
fn a_fresh_build_cache_is_neither_used_nor_touched() {
    let folder = twins();
    let mut cargo = std::process::Command::new(env!("CARGO"));
    Run::of(cargo.args(["check", "--target-dir=target"]).current_dir(folder.path())).exits(0);
    let before = contents(folder.path());
    assert_eq!(bodies(&folder, &["."]).len(), 3);
    assert_eq!(contents(folder.path()), before);
}

#[test]
fn a_kept_target_directory_still_gives_every_body() {
    let (folder, options) = (workspace("pub fn one() {}"), [".", "--target-dir=kept"]);
    assert_eq!([bodies(&folder, &options).len(), bodies(&folder, &options).len()], [2, 2]);
}

#[test]
fn targets_and_features_are_selected_as_in_cargo() {
    let folder = twins();
    assert_eq!(bodies(&folder, &[".", "--lib"]), ["src/lib.rs shared"]);
    assert!(bodies(&folder, &[".", "--all-targets"]).contains(&"src/lib.rs only_in_tests".to_owned()));
    let errors = folder.regions(&["check", ".", "--all-targets", "-F", "wrong", "--format=json"]).errors();
    assert!(errors.len() == 1 && errors[0].1["kind"] == "universal", "{errors:?}");
    folder.regions(&["check", ".", "--features", "wrong"]).exits(1).prints(&["src/lib.rs:3", "'a: 'b"]);
    folder.regions(&["check", ".", "--features", "absent"]).refuses(&["absent"]);
}

#[test]
fn packages_are_selected_as_in_cargo() {
    let folder = workspace("pub fn one() {}");
    assert_eq!(bodies(&folder, &["."]), ["first/src/lib.rs one", "second/src/lib.rs two"]);
    assert_eq!(bodies(&folder, &["second"]), ["second/src/lib.rs two"]);
    assert_eq!(bodies(&folder, &["second", "-p", "first"]), ["first/src/lib.rs one"]);
}

#[test]
fn a_loan_error_in_a_package_is_ours() {
    let folder = workspace(&tests::read("examples/first_word.rs"));
    folder.regions(&["check", "first"]).exits(1).prints(&["E0505", "first/src/lib.rs:4", "drop(line)"]);
    assert_eq!(folder.regions(&["check", "first", "--format=json"]).errors()[0].1["kind"], "loan");
}

#[test]
fn what_cargo_cannot_build_is_refused_in_its_words() {
    workspace(WRONG).regions(&["check", "second"]).refuses(&["lifetime may not live long enough", "cannot build"]);
    workspace("pub fn one() -> u8 { \"\" }").regions(&["check", "."]).refuses(&["E0308"]);
    Folder::with(&[("Cargo.toml", "[package")]).regions(&["check", "."]).refuses(&["Cargo.toml", "cannot build"]);
}

#[test]
fn a_missing_cargo_is_named() {
    let folder = twins();
    let mut without = command(&["check", "."]);
    without.current_dir(folder.path()).env("PATH", "").env_remove("CARGO");
    Run::of(&mut without).refuses(&["cannot run `cargo`", "install Rust"]);
}
