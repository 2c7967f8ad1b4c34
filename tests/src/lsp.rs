//! A client that speaks to a language server.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

const PATIENCE: Duration = Duration::from_secs(180);

pub struct Client {
    pub server: Child,
    input: Option<ChildStdin>,
    messages: Receiver<Value>,
    /// What the server has sent and nobody has waited for.
    pub unread: Vec<Value>,
    last_number: u64,
}

pub fn uri(path: &Path) -> String {
    format!("file://{}", path.display()).replace(' ', "%20")
}

/// The document and the position of the first `needle` in `text`, in UTF-16.
pub fn at(path: &Path, text: &str, needle: &str) -> Value {
    let before = &text[..text.find(needle).expect(needle)];
    let (line, character) = (before.matches('\n').count(), before.rsplit('\n').next().unwrap().encode_utf16().count());
    json!({ "textDocument": { "uri": uri(path) }, "position": { "line": line, "character": character } })
}

/// `text` with the protocol's edits, whose positions are in UTF-16.
pub fn edited(text: &str, edits: &Value) -> String {
    let mut units: Vec<u16> = text.encode_utf16().collect();
    let offset = |position: &Value| {
        let lines = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
        lines.map(|line| line.encode_utf16().count()).sum::<usize>() + position["character"].as_u64().unwrap() as usize
    };
    let mut edits: Vec<&Value> = edits.as_array().unwrap().iter().collect();
    edits.sort_by_key(|edit| offset(&edit["range"]["start"]));
    for edit in edits.into_iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        units.splice(range, edit["newText"].as_str().unwrap().encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let headers = output.lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let length = headers.filter_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok()).last()?;
    Some(serde_json::from_reader(output.take(length)).unwrap())
}

impl Client {
    pub fn start(command: &mut Command) -> Client {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) = (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            while let Some(message) = read_message(&mut output) {
                let _ = sender.send(message);
            }
        });
        Client { input: server.stdin.take(), server, messages, unread: Vec::new(), last_number: 0 }
    }

    /// Gives the server's capabilities.
    pub fn initialize(&mut self, mut parameters: Value) -> Value {
        if parameters["capabilities"].is_null() {
            parameters["capabilities"] = json!({});
        }
        let capabilities = self.ask("initialize", parameters)["capabilities"].take();
        self.notify("initialized", json!({}));
        capabilities
    }

    pub fn send_bytes(&mut self, bytes: &str) {
        self.input.as_mut().unwrap().write_all(bytes.as_bytes()).unwrap();
    }

    pub fn send_text(&mut self, content: &str) {
        self.send_bytes(&format!("Content-Length: {}\r\n\r\n{content}", content.len()));
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send_text(&json!({ "jsonrpc": "2.0", "method": method, "params": parameters }).to_string());
    }

    /// Gives the request's id.
    pub fn request(&mut self, method: &str, parameters: Value) -> u64 {
        self.last_number += 1;
        let id = self.last_number;
        self.send_text(&json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": parameters }).to_string());
        id
    }

    pub fn wait_for(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_it) {
                return self.unread.remove(index);
            }
            let message = self.messages.recv_timeout(PATIENCE);
            self.unread.push(message.unwrap_or_else(|error| panic!("{error}, after {:#?}", self.unread)));
        }
    }

    pub fn reply(&mut self, id: u64) -> Value {
        self.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    /// The result of a request that must succeed.
    pub fn ask(&mut self, method: &str, parameters: Value) -> Value {
        let id = self.request(method, parameters);
        let mut reply = self.reply(id);
        assert!(reply["error"].is_null(), "{reply:#}");
        reply["result"].take()
    }

    pub fn open(&mut self, path: &Path, text: &str) {
        let document = json!({ "uri": uri(path), "languageId": "rust", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, path: &Path, text: &str) {
        self.last_number += 1;
        let document = json!({ "uri": uri(path), "version": self.last_number });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
    }

    /// The text of the hover at `needle`, or nothing.
    pub fn hover(&mut self, path: &Path, text: &str, needle: &str) -> String {
        self.ask("textDocument/hover", at(path, text, needle))["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    pub fn actions(&mut self, path: &Path, text: &str, needle: &str) -> Vec<Value> {
        let mut parameters = at(path, text, needle);
        parameters["range"] = json!({ "start": parameters["position"], "end": parameters["position"] });
        parameters["context"] = json!({ "diagnostics": [] });
        self.ask("textDocument/codeAction", parameters).as_array().cloned().unwrap_or_default()
    }

    /// The next diagnostics that the server publishes.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        let message = self.wait_for(|message| message["method"] == "textDocument/publishDiagnostics");
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.close_input();
        let _ = self.server.wait();
    }
}
