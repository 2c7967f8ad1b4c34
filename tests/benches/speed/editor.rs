//! The language server on a copy of regex-syntax.

use std::time::Instant;

use serde_json::json;
use tests::lsp::Client;
use tests::{Folder, cli, corpus};

use crate::cargo::{LINES, cargo_check};
use crate::clock::{Clock, median, shown};

const ROUNDS: usize = 5;
const EDITS: usize = 500;

fn elapsed(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn started(folder: &Folder) -> Client {
    folder.write("scratch/keep", "");
    let mut client = Client::start(cli::command(&["lsp"]).env("TMPDIR", folder.path().join("scratch")));
    client.initialize(json!({}));
    client
}

/// The hover on the variable of one of the [`LINES`].
fn hover(client: &mut Client, folder: &Folder, text: &str, (code, variable): (&str, &str)) {
    let mut at = tests::lsp::at(&folder.path().join("src/lib.rs"), text, code);
    at["position"]["character"] =
        (at["position"]["character"].as_u64().unwrap() + code.find(variable).unwrap() as u64).into();
    assert!(client.ask("textDocument/hover", at).to_string().contains(&format!("`{variable}`")));
}

pub fn hovers(clock: &mut Clock) {
    if clock.wants("editor/hover") {
        let (mut other, mut same, mut theirs) = (Vec::new(), Vec::new(), Vec::new());
        for _ in 0..ROUNDS {
            let folder = corpus::copy("regex-syntax");
            let (text, mut client) = (tests::read(folder.path().join("src/lib.rs")), started(&folder));
            theirs.push(elapsed(|| drop(cargo_check(&folder).exits(0))));
            hover(&mut client, &folder, &text, LINES[0]);
            other.push(elapsed(|| hover(&mut client, &folder, &text, LINES[1])));
            same.push(elapsed(|| hover(&mut client, &folder, &text, LINES[1])));
        }
        let [other, same, theirs] = [other, same, theirs].map(median);
        let ratio = format!("{:.2}x the {} of a cold cargo check", other / theirs, shown(theirs));
        clock.row("editor/hover", format!("another function: {}, {ratio}; the same: {}", shown(other), shown(same)));
    }
    if clock.wants("editor/edits") {
        let folder = corpus::copy("regex-syntax");
        let (path, mut client) = (folder.path().join("src/lib.rs"), started(&folder));
        for edit in 1..=EDITS {
            let text = tests::read(&path).replace(LINES[0].0, &format!("let _ = {edit}; {}", LINES[0].0));
            client.change(&path, &text);
            hover(&mut client, &folder, &text, LINES[0]);
            if [EDITS / 10, EDITS].contains(&edit) {
                let status =
                    std::fs::read_to_string(format!("/proc/{}/status", client.server.id())).unwrap_or_default();
                let memory = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap_or("unknown").trim();
                let disk = tests::disk_use(folder.path()).1 / 1_000_000;
                clock.row("editor/edits", format!("after {edit}: {memory} of memory, {disk} MB on disk"));
            }
        }
    }
}
