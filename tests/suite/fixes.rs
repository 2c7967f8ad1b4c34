//! The fixes that are offered, and `cargo regions --fix`.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};
use tests::cli::{self, Run};
use tests::lsp::{Client, edited, uri};
use tests::programs::Expected;
use tests::rustc::Checked;
use tests::{Folder, package, suggestions};

const LEXER: &str = "\
pub struct Lexer<'a>(pub &'a str);
impl<'a> Lexer<'a> {
    pub fn bump(&'a mut self) {
        self.0 = &self.0[1..];
    }
}
pub fn twice(mut lexer: Lexer<'_>) {
    lexer.bump();
    lexer.bump();
}
";

fn repaired(text: &str) -> String {
    text.replace("&'a mut self", "&mut self")
}

/// `text` with the edits of a fix in our JSON.
fn with_fix(text: &str, fix: &Value) -> String {
    let position = |span: &Value, line: &str, column: &str| {
        let start: usize =
            text.split_inclusive('\n').take(span[line].as_u64().unwrap() as usize - 1).map(str::len).sum();
        start
            + text[start..].chars().take(span[column].as_u64().unwrap() as usize - 1).map(char::len_utf8).sum::<usize>()
    };
    let mut edits: Vec<_> = fix["edits"].as_array().unwrap().iter().collect();
    edits.sort_by_key(|edit| position(&edit["span"], "line", "column"));
    let mut result = text.to_owned();
    for edit in edits.into_iter().rev() {
        let bytes = position(&edit["span"], "line", "column")..position(&edit["span"], "end_line", "end_column");
        result.replace_range(bytes, edit["replacement"].as_str().unwrap());
    }
    result
}

fn output_of(folder: &Folder, file: &Path) -> String {
    let program = folder.path().join("program");
    Run::of(Command::new("rustc").args(["--edition=2021", "-o"]).arg(&program).arg(file)).exits(0);
    Run::of(&mut Command::new(program)).stdout
}

#[test]
fn every_fix_compiles_and_most_questions_get_one_that_keeps_what_they_print() {
    let (mut offered, mut questions, mut unanswered) = (0, 0, Vec::new());
    let directories = ["agreement", "causes", "explanations", "mistakes", "questions", "repairs"];
    let programs = directories.into_iter().flat_map(|it| tests::files(format!("tests/programs/{it}"), ".rs"));
    for file in programs.chain(tests::files("examples/causes", ".rs")) {
        let (text, expected, folder) = (tests::read(&file), Expected::of(&file), Folder::with(&[]));
        let errors = cli::regions(&["check", file.to_str().unwrap(), &expected.edition(), "--format=json"]).errors();
        let fixes: Vec<&Value> = errors.iter().filter_map(|(_, error)| error["fixes"].as_array()).flatten().collect();
        for fix in &fixes {
            let left = Checked::new(folder.write("fixed.rs", with_fix(&text, fix))).errors.len() as u64;
            assert!(left + fix["removes"].as_u64().unwrap() <= errors.len() as u64, "{file:?}: {fix:#}");
            offered += 1;
        }
        for wanted in expected.values("repaired") {
            let first = fixes.first().filter(|fix| fix["removes"] == errors.len()).expect(&text);
            let (code, _) = text.split_once("//@").unwrap();
            assert!(with_fix(code, first).contains(wanted), "{file:?}: {first:#}");
        }
        let prints: String = expected.values("prints").map(|line| format!("{line}\n")).collect();
        if !prints.is_empty() {
            questions += 1;
            match fixes.first().filter(|fix| fix["removes"] == errors.len()) {
                Some(fix) => {
                    assert_eq!(output_of(&folder, &folder.write("fixed.rs", with_fix(&text, fix))), prints, "{file:?}")
                }
                None => unanswered.push(file),
            }
        }
    }
    println!("{offered} fixes; of {questions} questions, these have none: {unanswered:#?}");
    assert!(questions == 24 && questions - unanswered.len() >= 15 && offered > 60);
}

#[test]
fn cargos_json_has_a_suggestion_that_fits_the_file_as_it_is_saved() {
    let text = format!("\u{feff}// é\n{LEXER}").replace('\n', "\r\n");
    let folder = package::with(&[("src/lib.rs", &text)]);
    let errors = |options: &[&str]| {
        suggestions::errors(&folder.cargo_regions(&[&["--message-format=json"], options].concat()).stdout)
    };
    assert_eq!(errors(&["--no-fixes"]).iter().flat_map(suggestions::of).count(), 0);
    let errors = errors(&[]);
    let fix = suggestions::of(&errors[0]).next().unwrap();
    assert_eq!(format!("{:?}", fix.spans[0].suggestion_applicability), "Some(MachineApplicable)");
    suggestions::apply(folder.path(), fix);
    assert_eq!(tests::read(folder.path().join("src/lib.rs")), repaired(&text));
}

fn git(folder: &Folder, arguments: &str) {
    let identity = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
    Run::of(Command::new("git").args(identity).args(arguments.split(' ')).current_dir(folder.path())).exits(0);
}

#[track_caller]
fn is_refused(folder: &Folder, options: &[&str], words: &str) {
    let before = tests::read(folder.path().join("src/lib.rs"));
    let run = folder.cargo_regions(&[&["--fix"], options].concat()).exits(101);
    assert!(run.stderr.contains(words), "{}", run.stderr);
    assert_eq!(tests::read(folder.path().join("src/lib.rs")), before);
}

#[test]
fn fix_wants_a_clean_repository_or_the_flag_for_what_it_finds() {
    let folder = package::with(&[("src/lib.rs", LEXER), (".gitignore", "target\nCargo.lock\n")]);
    let library = folder.path().join("src/lib.rs");
    let is_fixed = |options: &[&str]| {
        let before = tests::read(&library);
        let run = folder.cargo_regions(&[&["--fix"], options].concat()).exits(0);
        assert!(
            run.stderr.contains("Fixed src/lib.rs:3") && run.stderr.contains("signature of `bump`"),
            "{}",
            run.stderr
        );
        assert_eq!(tests::read(&library), repaired(&before));
        folder.write("src/lib.rs", before);
    };
    is_refused(&folder, &[], "--allow-no-vcs");
    is_refused(&folder, &["--no-fixes"], "contradict");
    is_fixed(&["--allow-no-vcs"]);
    git(&folder, "init --quiet");
    is_refused(&folder, &["--allow-staged"], "(dirty)");
    is_fixed(&["--allow-dirty"]);
    git(&folder, "add .");
    is_refused(&folder, &[], "src/lib.rs (staged)");
    is_fixed(&["--allow-staged"]);
    git(&folder, "commit --quiet --message=first");
    is_fixed(&[]);
}

#[test]
fn fix_goes_on_through_the_workspace_and_keeps_links_modes_and_edits_of_code() {
    let user = LEXER.replace('\n', "\r\n");
    let folder = Folder::with(&[
        ("Cargo.toml", &package::manifest("p", "[dependencies]\nbase.path = \"base\"\n[workspace]")),
        ("base/Cargo.toml", &package::manifest("base", "")),
        ("base/src/lib.rs", &(LEXER.to_owned() + &LEXER.replace("Lexer", "Other").replace("twice", "again"))),
        ("src/lib.rs", "pub mod linked;"),
        ("real.rs", &user),
    ]);
    let real = folder.path().join("real.rs");
    std::os::unix::fs::symlink(&real, folder.path().join("src/linked.rs")).unwrap();
    std::fs::set_permissions(&real, std::fs::Permissions::from_mode(0o750)).unwrap();
    let run = folder.cargo_regions(&["--fix", "--allow-no-vcs"]).exits(0);
    assert_eq!(run.stderr.matches("Fixed").count(), 3, "{}", run.stderr);
    assert_eq!((tests::read(&real), real.metadata().unwrap().permissions().mode() & 0o777), (repaired(&user), 0o750));
    assert!(folder.path().join("src/linked.rs").is_symlink());
    Run::of(&mut cli::cargo_check(&folder, &["--workspace"])).exits(0);

    folder.write("src/lib.rs", package::bad("f"));
    is_refused(&folder, &["--allow-no-vcs"], "E0502");
}

#[test]
fn fix_leaves_a_signature_that_unsafe_code_may_rely_on() {
    let text = include_str!("../programs/repairs/signature_that_unsafe_code_needs.rs");
    let folder = package::with(&[("src/lib.rs", text)]);
    is_refused(&folder, &["--allow-no-vcs"], "if the `unsafe` code in `first` allows it");
}

#[test]
fn fix_edits_nothing_outside_the_workspace() {
    let folder = Folder::with(&[
        ("outside.rs", LEXER),
        ("p/Cargo.toml", &package::manifest("p", "[workspace]")),
        ("p/src/lib.rs", "#[path = \"../../outside.rs\"]\npub mod outside;"),
    ]);
    folder.cargo_regions(&["--fix", "--allow-no-vcs", "--manifest-path", "p/Cargo.toml"]).exits(101);
    assert_eq!(tests::read(folder.path().join("outside.rs")), LEXER);
}

#[test]
fn fix_writes_nothing_if_another_target_would_break() {
    let library = "pub fn pick<'a>(wanted: &'a str, other: &str) -> &'a str {\n    if wanted.is_empty() { other } else { wanted }\n}\n";
    let test =
        "#[test]\nfn short() {\n    let picked = p::pick(\"a\", &String::new());\n    assert_eq!(picked, \"a\");\n}\n";
    let folder = package::with(&[("src/lib.rs", library), ("tests/t.rs", test)]);
    is_refused(&folder, &["--allow-no-vcs"], "tests/t.rs:3");
    // Nor is what was built from the edits taken for the user's text afterwards.
    Run::of(&mut cli::cargo_check(&folder, &[])).exits(101);
    folder.cargo_regions(&[]).exits(101);
}

/// The build script waits only in the run that has the edits.
fn waiting_with_the_edits() -> (Folder, std::process::Child) {
    let folder = package::with(&[("src/lib.rs", LEXER)]);
    let condition = format!(
        "fn main() {{ if std::fs::read_to_string(\"src/lib.rs\").unwrap().contains(\"'a mut\") {{ return }} \
         std::env::set_current_dir({:?}).unwrap();",
        folder.path()
    );
    folder.write("build.rs", package::GATE.replace("fn main() {", &condition));
    let mut command = cli::cargo_regions(&["--fix", "--allow-no-vcs"]);
    let child = command.current_dir(folder.path()).stderr(std::process::Stdio::piped()).spawn().unwrap();
    package::wait_for_gate(&folder);
    (folder, child)
}

#[test]
fn fix_leaves_alone_a_file_that_was_saved_meanwhile() {
    let (folder, child) = waiting_with_the_edits();
    let library = folder.write("src/lib.rs", format!("{LEXER}// Newer.\n"));
    folder.write("go", "");
    assert!(String::from_utf8_lossy(&child.wait_with_output().unwrap().stderr).contains("was saved while"));
    assert!(tests::read(library).ends_with(&format!("{LEXER}// Newer.\n")));
    assert_eq!(tests::files(folder.path().join("src"), "").len(), 1);
}

#[test]
fn a_fix_that_is_killed_loses_nothing_and_the_next_one_finishes() {
    let (folder, mut child) = waiting_with_the_edits();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(tests::read(folder.path().join("src/lib.rs")), LEXER);
    folder.write("go", "");
    folder.cargo_regions(&["--fix", "--allow-no-vcs"]).exits(0);
    assert_eq!(tests::read(folder.path().join("src/lib.rs")), repaired(LEXER));
}

#[test]
#[ignore = "needs rust-analyzer"]
fn rust_analyzer_offers_a_fix_of_ours_as_a_quick_fix() {
    let folder = package::with(&[("src/lib.rs", LEXER)]);
    let path = folder.path().join("src/lib.rs");
    let program = std::env::var_os("RUST_ANALYZER").unwrap_or("rust-analyzer".into());
    let mut client = Client::start(Command::new(program).current_dir(folder.path()).env_remove("CARGO_TARGET_DIR"));
    let check = json!({ "overrideCommand": [cli::binary().with_file_name("cargo-regions"), "--message-format=json"] });
    let actions = json!({ "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } });
    client.initialize(json!({
        "rootUri": uri(folder.path()),
        "capabilities": { "textDocument": { "codeAction": actions } },
        "initializationOptions": { "check": check, "cargo": { "sysroot": null, "buildScripts": { "enable": false } } },
    }));
    client.open(&path, LEXER);
    client.wait_for(|message| message["params"]["diagnostics"].to_string().contains("E0499"));
    // It has no actions until it has loaded the workspace.
    let client = std::cell::RefCell::new(client);
    let actions = || client.borrow_mut().actions(&path, LEXER, "'a mut self");
    tests::wait_until(|| actions().iter().any(|action| action["kind"] == "quickfix"));
    let actions = actions();
    let ours = actions.iter().find(|action| action["kind"] == "quickfix").unwrap_or_else(|| panic!("{actions:#?}"));
    assert_eq!(edited(LEXER, &ours["edit"]["changes"][uri(&path)]), repaired(LEXER));
}
