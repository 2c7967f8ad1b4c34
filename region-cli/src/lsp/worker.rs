//! The thread that runs the compilers, one question at a time, so that the server goes on listening.

use std::path::PathBuf;

use lsp_types::{
    CodeAction, CodeActionKind, Command, Diagnostic, DocumentHighlight, Position, Range, TextDocumentIdentifier,
    TextDocumentPositionParams,
};
use region_report::Sight;
use region_rustc::{Control, Error};
use serde_json::{Value, json};

use super::analysis::{Analysis, Asking, Build, Explained, Seen};
use super::answers::Style;
use super::documents::{Document, Documents};
use super::progress::Progress;

pub const SHOW: &str = "regions.show";
pub const HIDE: &str = "regions.hide";

pub enum Question {
    Hover(Position),
    Highlight(Position),
    Actions { range: Range, wants_fixes: bool, wants_drawings: bool, is_drawn: bool },
    Drawing(Position),
    Errors,
}

pub struct Job {
    pub number: u64,
    pub question: Question,
    pub path: PathBuf,
    pub document: Document,
    pub documents: Documents,
    pub style: Style,
    pub control: Control,
    pub progress: Progress,
}

pub enum Answer {
    Reply(Value),
    Drawing(Vec<Diagnostic>),
    Errors(Vec<Diagnostic>),
}

pub fn answer(analysis: &mut Analysis, job: &Job) -> Result<Answer, String> {
    let on_compile = || job.progress.begin();
    let asking = Asking {
        documents: &job.documents,
        path: &job.path,
        text: &job.document.text,
        control: &job.control,
        on_compile: &on_compile,
    };
    let answer = Work { analysis, job, asking }.answer();
    job.progress.end();
    if job.control.is_cancelled() {
        analysis.forget(&job.path);
    }
    answer.map_err(|error| match &error {
        Error::NotChecked { output, .. } if !output.is_empty() => format!("{error}\n{output}"),
        _ => error.to_string(),
    })
}

struct Work<'a> {
    analysis: &'a mut Analysis,
    job: &'a Job,
    asking: Asking<'a>,
}

impl Work<'_> {
    fn answer(&mut self) -> Result<Answer, Error> {
        let (style, text) = (self.job.style, self.asking.text);
        Ok(match self.job.question {
            Question::Hover(position) => Answer::Reply(json!(match self.look(position)? {
                Seen::Something(sight, _) => {
                    sight.map(|sight| style.hover(&sight.sentences, Some(style.encoding.range(text, &sight.place))))
                }
                Seen::Unchecked(why) => Some(style.hover(&[format!("No lifetimes: {why}")], None)),
            })),
            Question::Highlight(position) => {
                let ranges = self.sight(position)?.map(|sight| style.stretches(text, &sight)).unwrap_or_default();
                let highlights = ranges.into_iter().map(|range| DocumentHighlight { range, kind: None });
                Answer::Reply(json!(Vec::from_iter(highlights)))
            }
            Question::Actions { range, wants_fixes, wants_drawings, is_drawn } => {
                let (sight, failing) = match self.look(range.start)? {
                    Seen::Something(sight, failing) => (sight, failing),
                    Seen::Unchecked(_) => (None, None),
                };
                let mut actions = Vec::new();
                if let Some(build) = failing.filter(|_| wants_fixes) {
                    actions = self.quick_fixes(range, build)?;
                }
                if wants_drawings {
                    actions.extend(self.drawing_actions(sight, range.start, is_drawn));
                }
                Answer::Reply(json!(actions))
            }
            Question::Drawing(position) => {
                Answer::Drawing(self.sight(position)?.map(|sight| style.drawing(text, &sight)).unwrap_or_default())
            }
            Question::Errors => {
                let errors = self.analysis.errors(&self.asking, Build::Plain)?;
                Answer::Errors(errors.iter().filter_map(|error| style.error(&self.job.documents, error)).collect())
            }
        })
    }

    fn look(&mut self, position: Position) -> Result<Seen, Error> {
        self.analysis.sight(&self.asking, self.job.style.encoding.for_rustc(self.asking.text, position))
    }

    fn sight(&mut self, position: Position) -> Result<Option<Sight>, Error> {
        Ok(if let Seen::Something(sight, _) = self.look(position)? { sight } else { None })
    }

    /// The fixes of the errors that mark one of the lines of `range`.
    fn quick_fixes(&mut self, range: Range, build: Build) -> Result<Vec<CodeAction>, Error> {
        let errors = self.analysis.errors(&self.asking, build)?;
        let is_in_range = |error: &&Explained| {
            let mut places = error.diagnostic.remarks.iter().filter_map(|remark| remark.place.as_ref());
            places.any(|place| {
                let is_on_the_lines =
                    place.line <= range.end.line.saturating_add(1) && range.start.line < place.end_line;
                is_on_the_lines && error.paths.get(&place.file) == Some(&self.job.path)
            })
        };
        let mut actions = Vec::new();
        for error in errors.iter().filter(is_in_range) {
            // A fix for several errors is kept with the first.
            let has_its_cause = |other: &&Explained| other.cause.is_some() && other.cause == error.cause;
            let owner =
                std::iter::once(error).chain(errors.iter().filter(has_its_cause)).find(|it| !it.fixes.is_empty());
            for (owner, (index, fix)) in
                owner.iter().flat_map(|&it| std::iter::repeat(it).zip(it.fixes.iter().enumerate()))
            {
                let action = self.job.style.quick_fix(&self.job.documents, owner, fix, index == 0);
                actions.extend(action.filter(|action| !actions.contains(action)));
            }
        }
        Ok(actions)
    }

    fn drawing_actions(&self, sight: Option<Sight>, position: Position, is_drawn: bool) -> Vec<CodeAction> {
        let at = TextDocumentPositionParams::new(TextDocumentIdentifier::new(self.job.document.uri.clone()), position);
        let action = |title: String, command: &str| CodeAction {
            command: Some(Command::new(title.clone(), command.to_owned(), Some(vec![json!(at)]))),
            title,
            kind: Some(CodeActionKind::EMPTY),
            ..CodeAction::default()
        };
        let show = sight.filter(|it| !it.stretches.is_empty()).map(|it| action(format!("Show {}", it.subject), SHOW));
        show.into_iter().chain(is_drawn.then(|| action("Hide the lifetime".to_owned(), HIDE))).collect()
    }
}
