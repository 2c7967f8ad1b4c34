//! The state of a session: what is open, what has been asked, and what has been published.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::mpsc::Sender;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{LogMessage, PublishDiagnostics};
use lsp_types::{
    CancelParams, CodeActionKind, CodeActionParams, Diagnostic, DidChangeTextDocumentParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, ExecuteCommandParams, InitializeParams, LogMessageParams,
    MarkupKind, MessageType, NumberOrString, PublishDiagnosticsParams, TextDocumentPositionParams, Uri,
};
use region_rustc::Control;
use serde_json::{Value, from_value, json};

use super::answers::Style;
use super::documents::Documents;
use super::positions::{Encoding, path_of};
use super::progress::Progress;
use super::transport::{notify, send};
use super::worker::{Answer, HIDE, Job, Question, SHOW};

pub enum Event {
    Message(Message),
    /// The answer to the job with this number.
    Done(u64, Result<Answer, String>),
    ClientGone,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Serving,
    ShutDown,
}

struct Pending {
    request: Option<RequestId>,
    uri: Uri,
    control: Control,
}

/// The diagnostics that the client has of one document.
struct Published {
    uri: Uri,
    drawing: Vec<Diagnostic>,
    errors: Vec<Diagnostic>,
}

struct Refusal(ErrorCode, String);

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Self {
        Refusal(ErrorCode::InvalidParams, error.to_string())
    }
}

pub struct Server {
    jobs: Sender<Job>,
    events: Sender<Event>,
    stage: Stage,
    style: Style,
    shows_progress: bool,
    publishes_errors: bool,
    documents: Documents,
    job_count: u64,
    pending: BTreeMap<u64, Pending>,
    published: BTreeMap<PathBuf, Published>,
}

impl Server {
    pub fn new(jobs: Sender<Job>, events: Sender<Event>) -> Self {
        Server {
            jobs,
            events,
            stage: Stage::Starting,
            style: Style::default(),
            shows_progress: false,
            publishes_errors: false,
            documents: Documents::default(),
            job_count: 0,
            pending: BTreeMap::new(),
            published: BTreeMap::new(),
        }
    }

    /// Gives the exit code once the session is over.
    pub fn handle(&mut self, event: Event) -> Option<i32> {
        let exit_code = i32::from(self.stage != Stage::ShutDown);
        match event {
            Event::ClientGone => return Some(exit_code),
            Event::Message(Message::Notification(it)) if it.method == "exit" => return Some(exit_code),
            Event::Message(Message::Notification(notification)) if self.stage == Stage::Serving => {
                let method = notification.method.clone();
                if let Err(error) = self.on_notification(notification) {
                    log(format!("`{method}` was not understood: {error}"));
                }
            }
            Event::Message(Message::Request(request)) => {
                let id = request.id.clone();
                match self.on_request(request) {
                    Ok(Some(result)) => send(Response::new_ok(id, result)),
                    Ok(None) => {}
                    Err(Refusal(code, cause)) => send(Response::new_err(id, code as i32, cause)),
                }
            }
            Event::Message(_) => {}
            Event::Done(number, answer) => self.on_answer(number, answer),
        }
        None
    }

    /// `None` if the worker will answer.
    fn on_request(&mut self, Request { id, method, params }: Request) -> Result<Option<Value>, Refusal> {
        let (uri, question) = match (self.stage, method.as_str()) {
            (Stage::Starting, "initialize") => return Ok(Some(self.initialize(from_value(params)?))),
            (Stage::Starting, _) => {
                return Err(Refusal(ErrorCode::ServerNotInitialized, "`initialize` comes first".to_owned()));
            }
            (Stage::ShutDown, _) | (_, "initialize") => {
                return Err(Refusal(ErrorCode::InvalidRequest, format!("`{method}` comes too late")));
            }
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                self.drop_work(ErrorCode::RequestCanceled, |_| true);
                return Ok(Some(Value::Null));
            }
            (_, "textDocument/hover") => {
                let at: TextDocumentPositionParams = from_value(params)?;
                (at.text_document.uri, Question::Hover(at.position))
            }
            (_, "textDocument/documentHighlight") => {
                let at: TextDocumentPositionParams = from_value(params)?;
                (at.text_document.uri, Question::Highlight(at.position))
            }
            (_, "textDocument/codeAction") => {
                let CodeActionParams { text_document, range, context, .. } = from_value(params)?;
                let wants = |kind: CodeActionKind| context.only.as_ref().is_none_or(|only| only.contains(&kind));
                let is_drawn =
                    self.published.get(&path_of(&text_document.uri)).is_some_and(|it| !it.drawing.is_empty());
                let (wants_fixes, wants_drawings) = (wants(CodeActionKind::QUICKFIX), wants(CodeActionKind::EMPTY));
                (text_document.uri, Question::Actions { range, wants_fixes, wants_drawings, is_drawn })
            }
            (_, "workspace/executeCommand") => {
                let ExecuteCommandParams { command, mut arguments, .. } = from_value(params)?;
                if command == HIDE {
                    self.withdraw(|published| published.drawing.clear());
                    return Ok(Some(Value::Null));
                } else if command != SHOW {
                    return Err(Refusal(ErrorCode::InvalidParams, format!("there is no command `{command}`")));
                }
                let at: TextDocumentPositionParams = from_value(arguments.pop().unwrap_or_default())?;
                (at.text_document.uri, Question::Drawing(at.position))
            }
            _ => return Err(Refusal(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        };
        self.ask(Some(id), uri, question).map(|()| None)
    }

    fn initialize(&mut self, parameters: InitializeParams) -> Value {
        let client = parameters.capabilities;
        let encodings = client.general.and_then(|general| general.position_encodings).unwrap_or_default();
        let formats = client.text_document.and_then(|it| it.hover?.content_format).unwrap_or_default();
        let reads_markdown = formats.first().is_none_or(|format| *format == MarkupKind::Markdown);
        self.style = Style { encoding: Encoding::among(&encodings), reads_markdown };
        self.shows_progress = client.window.and_then(|window| window.work_done_progress).unwrap_or(false);
        self.configure(&parameters.initialization_options.unwrap_or_default());
        self.stage = Stage::Serving;
        if let Some(process) = parameters.process_id {
            let events = self.events.clone();
            super::client::when_gone(process, move || _ = events.send(Event::ClientGone));
        }
        json!({
            "serverInfo": { "name": "regions", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": self.style.encoding.kind(),
                "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::INCREMENTAL, "save": true },
                "hoverProvider": true,
                "documentHighlightProvider": true,
                "codeActionProvider": true,
                "executeCommandProvider": { "commands": [SHOW, HIDE] },
            },
        })
    }

    /// Some clients send the settings under the server's name.
    fn configure(&mut self, settings: &Value) {
        if let Some(is_on) = settings.get("regions").unwrap_or(settings)["errorsOnSave"].as_bool() {
            self.publishes_errors = is_on;
        }
        if !self.publishes_errors {
            self.withdraw(|published| published.errors.clear());
        }
    }

    fn on_notification(&mut self, Notification { method, params }: Notification) -> serde_json::Result<()> {
        match method.as_str() {
            "textDocument/didOpen" => {
                let opened = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                let known = self.documents.get(&path_of(&opened.uri));
                self.documents.set(opened.uri.clone(), &opened.text, opened.version);
                if known.is_none_or(|known| *known.text != opened.text) {
                    self.on_change(&opened.uri);
                }
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document: changed, content_changes } = from_value(params)?;
                let mut text =
                    self.documents.get(&path_of(&changed.uri)).map(|it| it.text.to_string()).unwrap_or_default();
                for change in content_changes {
                    let offset = |position| self.style.encoding.offset(&text, position);
                    let (start, end) = change.range.map_or((0, text.len()), |it| (offset(it.start), offset(it.end)));
                    text.replace_range(start..end.max(start), &change.text);
                }
                self.documents.set(changed.uri.clone(), &text, changed.version);
                self.on_change(&changed.uri);
            }
            "textDocument/didClose" => {
                let uri = from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri;
                self.documents.close(&uri);
                self.on_change(&uri);
            }
            // Another crate may now see another text. No buffer has changed, so what is pending stays right.
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.documents.generation += 1;
                let open: Vec<Uri> = self.documents.open().map(|(_, document)| document.uri.clone()).collect();
                for uri in open.into_iter().filter(|_| self.publishes_errors).collect::<Vec<_>>() {
                    let _ = self.ask(None, uri, Question::Errors);
                }
            }
            "workspace/didChangeConfiguration" => self.configure(&params["settings"]),
            "$/cancelRequest" => {
                let id: RequestId = match from_value::<CancelParams>(params)?.id {
                    NumberOrString::Number(number) => number.into(),
                    NumberOrString::String(text) => text.into(),
                };
                self.drop_work(ErrorCode::RequestCanceled, |pending| pending.request.as_ref() == Some(&id));
            }
            _ => {}
        }
        Ok(())
    }

    /// A signature in one file decides a lifetime in another, so every drawing goes.
    fn on_change(&mut self, uri: &Uri) {
        self.documents.generation += 1;
        self.drop_work(ErrorCode::ContentModified, |_| true);
        self.withdraw(|published| {
            published.drawing.clear();
            if published.uri == *uri {
                published.errors.clear();
            }
        });
    }

    fn ask(&mut self, request: Option<RequestId>, uri: Uri, question: Question) -> Result<(), Refusal> {
        let path = path_of(&uri);
        let unknown = || Refusal(ErrorCode::InvalidParams, format!("{} is not open, and cannot be read", uri.as_str()));
        let document = self.documents.get(&path).ok_or_else(unknown)?;
        self.job_count += 1;
        let (number, progress) = (self.job_count, Progress::new(self.job_count, self.shows_progress));
        let reporter = progress.clone();
        let control = Control::with_listener(move |news| reporter.report(news));
        self.pending.insert(number, Pending { request, uri, control: control.clone() });
        let (documents, style) = (self.documents.clone(), self.style);
        let _ = self.jobs.send(Job { number, question, path, document, documents, style, control, progress });
        Ok(())
    }

    fn drop_work(&mut self, code: ErrorCode, is_dropped: impl Fn(&Pending) -> bool) {
        self.pending.retain(|_, pending| {
            if !is_dropped(pending) {
                return true;
            }
            pending.control.cancel();
            if let Some(id) = pending.request.take() {
                send(Response::new_err(id, code as i32, "the answer is no longer wanted, or outdated".to_owned()));
            }
            false
        });
    }

    fn on_answer(&mut self, number: u64, answer: Result<Answer, String>) {
        let Some(Pending { request, uri, .. }) = self.pending.remove(&number) else { return };
        let result = answer.map(|answer| {
            match answer {
                Answer::Reply(result) => return result,
                Answer::Drawing(drawing) => self.publish(uri, |published| published.drawing = drawing),
                Answer::Errors(errors) if self.publishes_errors => self.publish(uri, |it| it.errors = errors),
                Answer::Errors(_) => {}
            }
            Value::Null
        });
        match (request, result) {
            (Some(id), Ok(result)) => send(Response::new_ok(id, result)),
            (Some(id), Err(cause)) => send(Response::new_err(id, ErrorCode::RequestFailed as i32, cause)),
            (None, Ok(_)) => {}
            (None, Err(cause)) => log(cause),
        }
    }

    fn publish(&mut self, uri: Uri, change: impl FnOnce(&mut Published)) {
        let empty = Published { uri: uri.clone(), drawing: Vec::new(), errors: Vec::new() };
        let published = self.published.entry(path_of(&uri)).or_insert(empty);
        change(published);
        published.send(&self.documents);
    }

    /// Tells the client of each document from which `remove` takes something.
    fn withdraw(&mut self, remove: impl Fn(&mut Published)) {
        for published in self.published.values_mut() {
            let count = published.all().len();
            remove(published);
            if published.all().len() < count {
                published.send(&self.documents);
            }
        }
        self.published.retain(|_, published| !published.all().is_empty());
    }
}

impl Published {
    fn all(&self) -> Vec<Diagnostic> {
        [&self.errors[..], &self.drawing].concat()
    }

    fn send(&self, documents: &Documents) {
        let version = documents.get(&path_of(&self.uri)).and_then(|document| document.version);
        notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(self.uri.clone(), self.all(), version));
    }
}

fn log(message: String) {
    notify::<LogMessage>(LogMessageParams { typ: MessageType::ERROR, message });
}
