//! A solved body together with its MIR and its source: all that wording can draw on.

use std::cell::OnceCell;

use region_infer::Solution;
use region_ir::formats::dump::{Local, Mir, Statement};
use region_ir::formats::notation::Item;
use region_ir::{Point, Problem};

use super::names::Names;
use super::{Diagnostic, Remark, render};
use crate::input::Body;
use crate::mir_text;
use crate::session::Solved;
use crate::source::Place;

pub struct Scene<'a> {
    pub solved: &'a Solved<'a>,
    pub body: &'a Body<'a>,
    pub problem: &'a Problem,
    pub solution: &'a Solution<'a>,
    /// Whether nothing is folded.
    pub full: bool,
    mir: OnceCell<Option<Mir<'a>>>,
    extent: OnceCell<Option<Place>>,
    pub(super) names: OnceCell<Names>,
    pub(super) advice: OnceCell<Option<String>>,
}

impl<'a> Scene<'a> {
    /// It costs nothing until words are asked for.
    pub fn new(solved: &'a Solved<'a>) -> Self {
        let (body, solution) = (solved.body, &solved.solution);
        let (mir, extent, names, advice) = Default::default();
        Scene { solved, body, problem: body.problem(), solution, full: false, mir, extent, names, advice }
    }

    #[must_use]
    pub fn unfolded(self, full: bool) -> Self {
        Scene { full, ..self }
    }

    /// Whether the body comes from Rust code, as opposed to notation or facts.
    pub fn is_rust(&self) -> bool {
        self.body.dump().is_some()
    }

    pub fn mir(&self) -> Option<&Mir<'a>> {
        self.mir.get_or_init(|| self.body.mir()).as_ref()
    }

    pub fn point_name(&self, point: Point) -> String {
        self.problem.points().name(point).to_string()
    }

    pub fn statement(&self, point: Point) -> Option<&Statement<'a>> {
        self.mir()?.statement(self.problem.points().name(point))
    }

    pub fn place_of(&self, point: Point) -> Option<Place> {
        Some(self.statement(point)?.span?.into())
    }

    /// The source of the whole body.
    pub fn extent(&self) -> Option<&Place> {
        self.extent.get_or_init(|| self.body.place(Item::Header).or_else(|| mir_text::extent(self.mir()?))).as_ref()
    }

    /// The file that the body is written in.
    pub fn home(&self) -> Option<String> {
        Some(self.extent()?.file.clone())
    }

    /// The line that a point counts for. Unwinding has none, nor has the glue around a construct of
    /// several lines, which would make all of them look alive.
    pub fn line_of(&self, point: Point) -> Option<(&'a str, u32)> {
        let statement = self.statement(point).filter(|it| !it.is_cleanup)?;
        let span = statement.span?;
        let does_work = mir_text::assignment(statement.text).is_some_and(|it| it.1 != "const ()");
        (does_work || span.start.line == span.end.line).then_some((span.file, span.start.line))
    }

    /// A remark on a point: on its source, or else on the line of notation that states `item`.
    pub fn remark_at(&self, point: Point, item: Item, text: String) -> Remark {
        let code = self.statement(point).map(|it| it.text.to_owned());
        Remark { code, ..Remark::new(text, self.place_of(point).or_else(|| self.body.place(item))) }
    }

    /// `here` in Rust code, and `at P` where points are what the user wrote.
    pub fn here(&self, point: Point) -> String {
        if self.place_of(point).is_some() { "here".to_owned() } else { format!("at {}", self.point_name(point)) }
    }

    pub fn source_text(&self, place: &Place) -> Option<String> {
        Some(self.body.source_file(&place.file)?.text_at(place)?.to_owned())
    }

    /// The variable, captured or local, that a place of the MIR starts from.
    pub fn local_of(&self, place: &str) -> Option<&Local<'a>> {
        let mir = self.mir()?;
        let captured = |field| mir.locals().find(|it| it.name.is_some() && mir_text::capture(it.place) == Some(field));
        let root = mir.local(mir_text::root(place)?)?;
        mir_text::capture(place).filter(|_| root.name.is_none()).and_then(captured).or(Some(root))
    }

    /// What the programmer calls a local. The variables that rustc makes up have no such name.
    pub fn variable_name(&self, local: &Local<'_>) -> Option<String> {
        let name = local.name?;
        let written = local.span.and_then(|it| self.source_text(&it.into()));
        let is_written =
            written.is_none_or(|it| it.split(|c: char| !c.is_alphanumeric() && c != '_').next_back() == Some(name));
        match name {
            _ if name.starts_with("__") || name == "_task_context" => None,
            "iter" if !is_written => Some("the loop's iterator".to_owned()),
            "args" | "val" | "residual" | "result" if !is_written => None,
            _ => Some(format!("`{name}`")),
        }
    }

    pub fn render(&self, diagnostic: &Diagnostic, color: bool) -> String {
        render::diagnostic(diagnostic, |name| self.body.source_file(name), color)
    }
}
