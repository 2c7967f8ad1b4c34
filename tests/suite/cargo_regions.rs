//! `cargo regions` beside `cargo check`.

use std::process::Command;

use serde_json::Value;
use tests::Folder;
use tests::cli::Run;
use tests::package::{self, GATE, bad, good};

fn cargo_check(folder: &Folder, args: &[&str]) -> Run {
    Run::of(&mut tests::cli::cargo_check(folder, args))
}

fn errors(run: &Run) -> Vec<Value> {
    let messages = run.records().into_iter().map(|record| record["message"].clone());
    messages.filter(|message| message["level"] == "error").collect()
}

#[test]
fn each_of_three_edits_gives_the_right_error_on_the_right_line() {
    let folder = package::with(&[("src/lib.rs", &good("f"))]);
    folder.cargo_regions(&[]).exits(0);
    for (above, line) in [(good("f"), 8), (good("f") + "\n\n" + &good("g"), 14)] {
        folder.write("src/lib.rs", above + &bad("wrong"));
        let said = folder.cargo_regions(&[]).exits(101).stderr;
        let (borrow, conflict) = (format!("{} |     let r", line - 1), format!("src/lib.rs:{line}:5"));
        assert!(said.contains(&borrow) && said.contains(&conflict) && said.contains("(1) immutable borrow"), "{said}");
    }
    folder.write("src/lib.rs", good("f") + &good("wrong"));
    assert!(!folder.cargo_regions(&[]).exits(0).stderr.contains("error"));
}

#[test]
fn warnings_and_other_errors_are_those_of_cargo_check() {
    let sources = [
        "fn unused() {}",
        "pub fn f() -> u8 { \"\" }",
        "#![feature(never_type)]",
        "pub fn f() -> ! { let _: ! = f(); }",
    ];
    let folder = package::with(&[]);
    for source in sources {
        folder.write("src/lib.rs", source);
        assert_eq!(folder.cargo_regions(&["--quiet"]), cargo_check(&folder, &["--quiet"]));
    }
    assert!(folder.cargo_regions(&[]).stderr.contains("Checking p"));
    assert_eq!(folder.cargo_regions(&["--no-such-option"]).code, cargo_check(&folder, &["--no-such-option"]).code);
    folder.write("Cargo.toml", "[package");
    assert_eq!(folder.cargo_regions(&[]), cargo_check(&folder, &[]));
}

#[test]
fn the_json_is_cargos_with_the_chain_added() {
    let folder = package::with(&[("src/lib.rs", &bad("f"))]);
    let run = folder.cargo_regions(&["--message-format=json"]).exits(101);
    assert!(
        cargo_metadata::Message::parse_stream(run.stdout.as_bytes())
            .all(|message| { !matches!(message, Ok(cargo_metadata::Message::TextLine(_)) | Err(_)) })
    );
    let (mut ours, mut theirs) =
        (errors(&run).remove(0), errors(&cargo_check(&folder, &["--message-format=json"])).remove(0));
    assert!(ours["rendered"].take().as_str().unwrap().contains("(1) immutable borrow"));
    theirs["rendered"].take();
    let added = ours["spans"].as_array_mut().unwrap().split_off(theirs["spans"].as_array().unwrap().len());
    ours["children"].as_array_mut().unwrap().retain(|child| child["spans"][0]["suggested_replacement"].is_null());
    assert_eq!(ours, theirs);
    let bytes =
        |span: &Value| span["byte_start"].as_u64().unwrap() as usize..span["byte_end"].as_u64().unwrap() as usize;
    // The borrow and its later use are rustc's own labels, and appear once.
    assert!(matches!(&added[..], [holder] if &bad("f")[bytes(holder)] == "r"), "{added:#?}");
}

#[test]
fn nothing_is_built_twice_and_what_is_kept_does_not_grow() {
    let counting = GATE.replace("std::fs::write", "println!(\"cargo::rerun-if-changed=build.rs\"); std::fs::write");
    let folder = package::with(&[("src/lib.rs", &good("f")), ("build.rs", &counting), ("go", "")]);
    cargo_check(&folder, &[]).exits(0);
    folder.regions(&["check"]).exits(0);
    let state =
        || (tests::read(folder.path().join("reached")), tests::disk_use(&folder.path().join("target/regions")).0);
    let before = state();
    folder.regions(&["check", "--offline"]).exits(0);
    assert!(!folder.cargo_regions(&["--offline"]).exits(0).stderr.contains("Checking"));
    assert!(!cargo_check(&folder, &[]).exits(0).stderr.contains("Checking"));
    assert_eq!(state(), before);
}

#[test]
fn cargo_run_at_the_root_runs_regions() {
    let mut cargo = Command::new(env!("CARGO"));
    let metadata =
        Run::of(cargo.args(["metadata", "--no-deps", "--format-version=1"]).current_dir(tests::root())).records();
    let defaults =
        metadata[0]["packages"].as_array().unwrap().iter().filter_map(|package| package["default_run"].as_str());
    assert!(defaults.eq(["regions"]));
}
