//! What keeps an input from being read, or a command from being done.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::sync::Arc;

use region_ir::formats::notation::SyntaxError;

use crate::source::SourceFile;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    Message {
        cause: String,
        help: Option<String>,
    },
    Syntax {
        file: Arc<SourceFile>,
        errors: Vec<SyntaxError>,
    },
    /// What another program said, and what that means for us.
    Tool {
        said: String,
        cause: String,
    },
    /// The independent checker refused a solution. Unlike the others, this is a finding.
    Uncertified(String),
    /// Nobody reads the output any more.
    ClosedPipe,
}

impl Failure {
    pub fn new(cause: impl Display) -> Self {
        Failure::Message { cause: cause.to_string(), help: None }
    }

    pub fn with_help(cause: impl Display, help: impl Display) -> Self {
        Failure::Message { cause: cause.to_string(), help: Some(help.to_string()) }
    }

    pub fn reading(path: &Path, error: &io::Error) -> Self {
        Failure::new(format_args!("cannot read {}: {error}", path.display()))
    }

    pub fn writing(path: &Path, error: &io::Error) -> Self {
        Failure::new(format_args!("cannot write {}: {error}", path.display()))
    }

    /// `name` is none of the `known` ones; the help has the nearest of those.
    pub fn unknown(cause: impl Display, name: &str, known: impl IntoIterator<Item = String>) -> Self {
        let bare = |text: &str| -> String {
            let last = text.rsplit("::").next().unwrap_or(text);
            last.trim_start_matches('\'').chars().take(64).collect()
        };
        let typed = bare(name);
        let mut ranked: Vec<_> = known.into_iter().map(|it| (strsim::osa_distance(&typed, &bare(&it)), it)).collect();
        ranked.sort();
        ranked.dedup();
        let nearest: Vec<_> = ranked.iter().take(4).map(|it| format!("`{}`", it.1)).collect();
        let help = (!nearest.is_empty()).then(|| format!("the nearest names are {}", nearest.join(", ")));
        Failure::Message { cause: cause.to_string(), help }
    }
}
