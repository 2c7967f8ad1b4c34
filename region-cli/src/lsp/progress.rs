//! Telling the client that a build is going on.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use lsp_server::Request;
use lsp_types::request::{Request as _, WorkDoneProgressCreate};
use lsp_types::{
    NumberOrString, ProgressParams, ProgressParamsValue, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport,
};

use super::transport;

/// The progress of one job. Nothing is sent for a job that compiles nothing.
#[derive(Clone)]
pub struct Progress {
    /// `None` if the client shows no progress.
    token: Option<String>,
    has_begun: Arc<AtomicBool>,
}

impl Progress {
    pub fn new(job: u64, is_wanted: bool) -> Self {
        Progress { token: is_wanted.then(|| format!("regions/{job}")), has_begun: Arc::default() }
    }

    pub fn begin(&self) {
        let Some(token) = self.token.clone().filter(|_| !self.has_begun.swap(true, Ordering::Relaxed)) else { return };
        let parameters = WorkDoneProgressCreateParams { token: NumberOrString::String(token.clone()) };
        transport::send(Request::new(token.into(), WorkDoneProgressCreate::METHOD.to_owned(), parameters));
        self.send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title: "Compiling".to_owned(),
            ..Default::default()
        }));
    }

    pub fn report(&self, news: &str) {
        self.send(WorkDoneProgress::Report(WorkDoneProgressReport {
            message: Some(news.to_owned()),
            ..Default::default()
        }));
    }

    pub fn end(&self) {
        self.send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
    }

    fn send(&self, progress: WorkDoneProgress) {
        if let Some(token) = self.token.clone().filter(|_| self.has_begun.load(Ordering::Relaxed)) {
            let (token, value) = (NumberOrString::String(token), ProgressParamsValue::WorkDone(progress));
            transport::notify::<lsp_types::notification::Progress>(ProgressParams { token, value });
        }
    }
}
