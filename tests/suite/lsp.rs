//! `regions lsp`, over the protocol.

use std::path::{Path, PathBuf};
use std::process::Command;

use nix::sys::signal::kill;
use nix::unistd::Pid;
use serde_json::{Value, json};
use tests::Folder;
use tests::cli::{self, Run};
use tests::lsp::{Client, at, edited, uri};
use tests::package::{self, GATE, good};
use tests::rustc::Checked;

const WORDS: &str = "\
pub fn count<'t>(fallback: &'t str) -> (usize, &'t str) {
    let mut line = String::from(\"é😀\"); let first = line.trim();
    let length = first.len();
    line.clear();
    let length = length + line.len();
    (length, fallback.trim())
}

pub fn other(numbers: &mut Vec<u8>) -> u8 {
    let last = &numbers[0];
    *last
}
";

fn server(folder: &Folder) -> Command {
    let mut command = cli::command(&["lsp"]);
    command.current_dir(folder.path());
    command
}

fn started(command: &mut Command, parameters: Value, path: &Path) -> Client {
    let mut client = Client::start(command);
    client.initialize(parameters);
    client.open(path, &tests::read(path));
    client
}

fn on_lone_file(text: &str, parameters: Value) -> (Client, PathBuf, Folder) {
    let folder = Folder::with(&[]);
    let path = folder.write("my words.rs", text);
    (started(&mut server(&folder), parameters, &path), path, folder)
}

fn lines(diagnostics: &[Value]) -> Vec<(u64, u64)> {
    let line = |position: &Value| position["line"].as_u64().unwrap() + 1;
    diagnostics.iter().map(|it| (line(&it["range"]["start"]), line(&it["range"]["end"]))).collect()
}

fn run_action(client: &mut Client, actions: &[Value], start: &str) {
    let action = actions.iter().find(|action| action["title"].as_str().unwrap().starts_with(start)).expect(start);
    client.ask("workspace/executeCommand", action["command"].clone());
}

#[test]
fn hovers_tell_of_variables_parameters_borrows_and_lifetimes() {
    let (mut client, path, _folder) = on_lone_file(WORDS, json!({}));
    let needles =
        ["first =", "first.len", "line =", "fallback:", "'t>", "&numbers", "length + ", "pub fn other", "\n\npub"];
    let hovers = needles.map(|needle| format!("at {needle:?}:\n{}\n\n", client.hover(&path, WORDS, needle)));
    insta::assert_snapshot!(hovers.concat());
}

#[test]
fn positions_are_in_the_encoding_that_was_agreed_and_plain_text_is_plain() {
    let line = WORDS.lines().nth(1).unwrap();
    let before = &line[..line.find("first").unwrap()];
    let columns = [
        (None, before.encode_utf16().count()),
        (Some("utf-8"), before.len()),
        (Some("utf-32"), before.chars().count()),
    ];
    for (encoding, column) in columns {
        let general = json!({ "positionEncodings": Vec::from_iter(encoding) });
        let capabilities =
            json!({ "general": general, "textDocument": { "hover": { "contentFormat": ["plaintext"] } } });
        let (mut client, path, _folder) =
            on_lone_file(&WORDS.replace('\n', "\r\n"), json!({ "capabilities": capabilities }));
        let position = json!({ "line": 1, "character": column });
        let hover =
            client.ask("textDocument/hover", json!({ "textDocument": { "uri": uri(&path) }, "position": position }));
        assert_eq!(hover["range"], json!({ "start": position, "end": { "line": 1, "character": column + 5 } }));
        assert_eq!(hover["contents"]["kind"], "plaintext");
        assert!(!hover["contents"]["value"].as_str().unwrap().contains("\n- "));
    }
}

#[test]
fn a_drawing_is_shown_and_hidden_and_goes_with_an_edit() {
    let (mut client, path, _folder) = on_lone_file(WORDS, json!({}));
    let actions = client.actions(&path, WORDS, "first =");
    assert_eq!(actions.len(), 1);
    run_action(&mut client, &actions, "Show");
    let drawing = client.diagnostics();
    assert!(drawing.iter().all(|hint| hint["severity"] == 4));
    assert_eq!(lines(&drawing), [(2, 3), (3, 3)]);
    assert_eq!(drawing[1]["message"], "the borrow is used later here");
    let highlights = client.ask("textDocument/documentHighlight", at(&path, WORDS, "first ="));
    assert_eq!(highlights[0]["range"], drawing[0]["range"]);

    let actions = client.actions(&path, WORDS, "first =");
    run_action(&mut client, &actions, "Hide");
    assert!(client.diagnostics().is_empty());
    run_action(&mut client, &actions, "Show");
    assert_eq!(client.diagnostics(), drawing);
    client.change(&path, &format!("\n{WORDS}"));
    assert!(client.diagnostics().is_empty());
}

#[test]
fn buffers_are_answered_unsaved_and_a_broken_one_gets_no_old_answer() {
    let folder = package::with(&[("src/lib.rs", "mod words;"), ("src/words.rs", WORDS)]);
    let path = folder.path().join("src/words.rs");
    let mut client = started(&mut server(&folder), json!({}), &path);
    assert!(client.hover(&path, WORDS, "first =").contains("from line 2 to line 3"));
    let start = json!({ "line": 0, "character": 0 });
    let change = json!({ "range": { "start": start, "end": start }, "text": "\n\n" });
    let document = json!({ "uri": uri(&path), "version": 1 });
    client.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [change] }));
    assert!(client.hover(&path, &format!("\n\n{WORDS}"), "first =").contains("from line 4 to line 5"));

    let mistyped = WORDS.replace("line.clear()", "line.no_such_method()");
    client.change(&path, &mistyped);
    let hover = client.hover(&path, &mistyped, "first =");
    assert!(hover.contains("does not compile") && hover.contains("no_such_method"), "{hover}");
    assert!(client.hover(&path, &mistyped, "last =").contains("borrows `numbers`"));
    let unclosed = WORDS.replace("line.clear()", "line.clear(");
    client.change(&path, &unclosed);
    assert!(client.hover(&path, &unclosed, "first =").contains("syntax error"));
    assert_eq!(tests::read(&path), WORDS);

    let never_saved = folder.path().join("new.rs");
    client.open(&never_saved, WORDS);
    assert!(client.hover(&never_saved, WORDS, "first =").contains("borrows `line`"));
    assert!(!never_saved.exists());
}

#[test]
fn members_tests_and_examples_of_a_workspace_are_answered() {
    let with_tests = format!("#[cfg(test)]\nmod tests {{\n{WORDS}}}\n");
    let files = [
        ("m/src/lib.rs", &with_tests[..]),
        ("m/tests/t.rs", WORDS),
        ("m/examples/e.rs", &format!("fn main() {{}}\n{WORDS}")),
    ];
    let folder = Folder::with(&files);
    folder.write("Cargo.toml", "[workspace]\nmembers = [\"m\"]\nresolver = \"2\"");
    folder.write("m/Cargo.toml", package::manifest("m", ""));
    let mut client = Client::start(&mut server(&folder));
    client.initialize(json!({}));
    for (name, text) in files {
        let path = folder.path().join(name);
        client.open(&path, text);
        assert!(client.hover(&path, text, "first =").contains("borrows `line`"), "{name}");
    }
}

#[test]
fn a_fix_is_a_quick_fix_and_errors_are_published_only_if_asked_for() {
    let text = format!("// 😀\n{}", tests::read("examples/lexer.rs")).replace("fn bump", "/* 😀 */ fn bump");
    let (mut client, path, folder) = on_lone_file(&text, json!({}));
    let save = json!({ "textDocument": { "uri": uri(&path) } });
    client.notify("textDocument/didSave", save.clone());
    let actions = client.actions(&path, &text, "lexer.bump");
    assert!(client.unread.is_empty(), "{:?}", client.unread);
    let fix = actions.iter().find(|action| action["kind"] == "quickfix").unwrap();
    let fixed = folder.write("fixed.rs", edited(&text, &fix["edit"]["changes"][uri(&path)]));
    assert!(Checked::new(fixed).errors.is_empty());

    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "regions": { "errorsOnSave": true } } }));
    client.notify("textDocument/didSave", save);
    let errors = client.diagnostics();
    assert_eq!((errors.len(), &errors[0]["code"]), (1, &json!("E0499")));
    assert!(errors[0]["relatedInformation"].to_string().contains("the type's own lifetime"));
    client.change(&path, "");
    assert!(client.diagnostics().is_empty());
}

#[test]
fn a_second_hover_in_a_function_runs_no_rustc_and_edits_leave_nothing_behind() {
    let folder = package::with(&[("src/lib.rs", WORDS), ("scratch/keep", "")]);
    let (path, log) = (folder.path().join("src/lib.rs"), folder.write("logging.log", ""));
    let logging = folder.script("logging", "echo run >> \"$0.log\"; exec rustc \"$@\"");
    let scratch = folder.path().join("scratch");
    let mut client = started(server(&folder).env("RUSTC", logging).env("TMPDIR", &scratch), json!({}), &path);
    client.hover(&path, WORDS, "first =");
    let runs = tests::read(&log);
    assert!(!runs.is_empty() && client.hover(&path, WORDS, "fallback.trim").contains("`fallback`"));
    assert_eq!(tests::read(&log), runs);

    let mut counts = Vec::new();
    for round in 0..6 {
        let text = format!("{WORDS}// {round}\n");
        client.change(&path, &text);
        assert!(client.hover(&path, &text, "last =").contains("`numbers`"));
        counts.push(tests::disk_use(&scratch).0 + tests::disk_use(&folder.path().join("target")).0);
    }
    assert_eq!(counts[2], counts[5], "{counts:?}");
}

#[test]
fn bad_messages_and_a_failing_rustc_get_errors_and_the_server_lives_on() {
    let folder = Folder::with(&[("f.rs", WORDS)]);
    let (path, mut client) = (folder.path().join("f.rs"), Client::start(server(&folder).env("RUSTC", "./missing")));
    let code = |client: &mut Client, method: &str, parameters: Value| {
        let id = client.request(method, parameters);
        client.reply(id)["error"]["code"].as_i64().unwrap()
    };
    assert_eq!(code(&mut client, "textDocument/hover", json!({})), -32002);
    client.initialize(json!({}));
    client.send_text("{ not json");
    client.send_bytes("Content-Length: many\r\n\r\n");
    client.send_text(r#"{"id": 90}"#);
    for expected in [-32700, -32700, -32600] {
        assert_eq!(client.wait_for(|message| message["error"].is_object())["error"]["code"], expected);
    }
    client.notify("textDocument/didOpen", json!(7));
    assert_eq!(code(&mut client, "textDocument/rename", json!({})), -32601);
    assert_eq!(code(&mut client, "textDocument/hover", json!({ "position": 1 })), -32602);
    assert_eq!(code(&mut client, "workspace/executeCommand", json!({ "command": "other" })), -32602);
    assert_eq!(code(&mut client, "textDocument/hover", at(&path, WORDS, "first")), -32803);
    let far = json!({ "textDocument": { "uri": uri(&path) }, "position": { "line": u32::MAX, "character": u32::MAX } });
    assert!(client.ask("textDocument/hover", far).is_null());
    client.ask("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));
}

#[test]
fn a_slow_build_shows_progress_blocks_nobody_and_ends_with_a_cancel_an_edit_or_the_client() {
    let text = good("f");
    let folder = package::with(&[("src/lib.rs", &text), ("build.rs", GATE)]);
    let path = folder.path().join("src/lib.rs");
    let capabilities = json!({ "capabilities": { "window": { "workDoneProgress": true } } });
    let mut client = started(&mut server(&folder), capabilities, &path);
    for way_to_end in ["cancel", "edit", "death"] {
        folder.write("reached", "");
        let id = client.request("textDocument/hover", at(&path, &text, "trimmed"));
        client.wait_for(|message| message["params"]["value"]["kind"] == "begin");
        let build_script = Pid::from_raw(package::wait_for_gate(&folder));
        match way_to_end {
            "cancel" => {
                // This takes the lock of the user's own build.
                Run::of(
                    Command::new(env!("CARGO"))
                        .args(["clean", "-p", "p"])
                        .current_dir(folder.path())
                        .env_remove("CARGO_TARGET_DIR"),
                )
                .exits(0);
                client.notify("$/cancelRequest", json!({ "id": id }));
                assert_eq!(client.reply(id)["error"]["code"], -32800);
                client.wait_for(|message| message["params"]["value"]["kind"] == "end");
            }
            "edit" => {
                client.change(&path, &text);
                assert_eq!(client.reply(id)["error"]["code"], -32801);
            }
            _ => client.close_input(),
        }
        let is_a_zombie =
            || std::fs::read_to_string(format!("/proc/{build_script}/stat")).is_ok_and(|it| it.contains(") Z"));
        tests::wait_until(|| kill(build_script, None).is_err() || is_a_zombie());
    }
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_gets_a_hover_and_a_drawing_and_applies_a_fix() {
    let folder = Folder::with(&[("lexer.rs", &tests::read("examples/lexer.rs"))]);
    let mut neovim = Command::new("nvim");
    neovim
        .args(["--headless", "--clean", "-n", "-i", "NONE", "lexer.rs", "-S"])
        .arg(tests::root().join("tests/suite/neovim.lua"));
    let run = Run::of(
        neovim.env("REGIONS", cli::binary()).env("HOME", folder.path()).envs(homes()).current_dir(folder.path()),
    );
    run.exits(0).prints(&["hover: `lexer` borrows", "hint: alive here"]);
    assert!(Checked::new(folder.path().join("lexer.rs")).errors.is_empty());
}

/// Where the toolchain is, for a program that is given another home.
fn homes() -> [(&'static str, PathBuf); 2] {
    [("RUSTUP_HOME", ".rustup"), ("CARGO_HOME", ".cargo")].map(|(name, default)| {
        (name, std::env::var_os(name).map_or(std::env::home_dir().unwrap().join(default), PathBuf::from))
    })
}
