//! Messages on standard input and output. Unlike the transport of `lsp-server`, it goes on after a malformed one.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, Notification};
use serde_json::{Value, json};

/// What could not be understood.
pub struct Malformed {
    id: Value,
    code: ErrorCode,
    cause: String,
}

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let malformed = |id: Value, code: ErrorCode, cause: String| Some(Err(Malformed { id, code, cause }));
    let (mut length, mut has_headers) = (None, false);
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_headers {
            break;
        }
        has_headers |= !line.is_empty();
        // The content of a message that had no length runs into the next header.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length else {
        return malformed(Value::Null, ErrorCode::ParseError, "a message has no valid Content-Length".to_owned());
    };
    let mut content = Vec::new();
    input.take(length).read_to_end(&mut content).ok().filter(|&count| count as u64 == length)?;
    let value: Value = match serde_json::from_slice(&content) {
        Ok(value) => value,
        Err(error) => return malformed(Value::Null, ErrorCode::ParseError, format!("a message is not JSON: {error}")),
    };
    let id = value.get("id").cloned().unwrap_or_default();
    let is_a_reply = value.get("result").or(value.get("error")).is_some();
    match serde_json::from_value(value) {
        Ok(message) if is_a_reply || !matches!(message, Message::Response(_)) => Some(Ok(message)),
        _ => malformed(id, ErrorCode::InvalidRequest, "a message is no request, notification or response".to_owned()),
    }
}

/// A client that is gone also closes our input, which ends the server. So a failure to write needs no handling.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

pub fn notify<N: lsp_types::notification::Notification>(parameters: N::Params) {
    send(Notification::new(N::METHOD.to_owned(), parameters));
}

/// Its id may be `null`, which a [`lsp_server::Response`] cannot have.
pub fn refuse(Malformed { id, code, cause }: Malformed) {
    let reply = json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": cause } }).to_string();
    let mut output = io::stdout().lock();
    let _ = write!(output, "Content-Length: {}\r\n\r\n{reply}", reply.len()).and_then(|()| output.flush());
}
