//! `explain --at`: the borrows that are alive on a line, and why.

use std::path::Path;

use region_infer::Chain;
use region_ir::{Loan, Point, PointName, PointSet};

use super::json;
use crate::args::{Format, Style};
use crate::failure::{Failure, Outcome};
use crate::output::{Console, count, json_line};
use crate::session::{Session, Solved};
use crate::words::{Diagnostic, Level, Scene};

pub struct Alive {
    pub loan: Loan,
    /// The last of the points at which it is in scope.
    pub point: Point,
    pub chain: Chain,
}

enum Answer {
    Elsewhere,
    NoLoansKnown,
    Text(String),
}

pub fn run(session: &Session, at: &str, style: Style, console: &mut Console) -> Outcome {
    let color = console.color;
    let work = |solved: &Solved<'_>| {
        let scene = Scene::new(solved).unfolded(style.full);
        let points = points_at(&scene, at);
        match (points.is_empty(), scene.problem.flow(), style.format) {
            (true, ..) => Answer::Elsewhere,
            (_, None, _) => Answer::NoLoansKnown,
            (.., Format::Json) => Answer::Text(json_line(&json::OfLine::new(&scene, at, &alive(&scene, &points)))),
            (.., Format::Text) => Answer::Text(text(&scene, at, &alive(&scene, &points), color)),
        }
    };
    let answers = session.collect(console, work)?;
    let texts: Vec<&str> =
        answers.iter().filter_map(|it| if let Answer::Text(text) = it { Some(text.as_str()) } else { None }).collect();
    if !texts.is_empty() || (answers.is_empty() && console.has_failed()) {
        console.print(&texts.concat())
    } else if answers.iter().any(|it| matches!(it, Answer::NoLoansKnown)) {
        let cause = format!("the body at {at} has no loans to ask about: a dump alone does not say where they end");
        Err(Failure::with_help(cause, "give the `.rs` file or the Cargo package, or ask with `--region`"))
    } else {
        let help = "give FILE:LINE of a line with a statement on it, or the name of a point";
        Err(Failure::with_help(format_args!("no body has code at {at}"), help))
    }
}

/// `FILE:LINE`, with or without a column, or a point.
fn points_at(scene: &Scene<'_>, at: &str) -> PointSet {
    if let Some(run) = scene.problem.points().find(PointName::parse(at)) {
        return PointSet::from_iter([run]);
    }
    let split = |text| str::rsplit_once(text, ':').and_then(|(file, line)| Some((file, line.parse::<u32>().ok()?)));
    let Some((file, line)) = split(at).map(|last| split(last.0).unwrap_or(last)).filter(|_| scene.is_rust()) else {
        return PointSet::new();
    };
    let file = Path::new(file).strip_prefix(".").unwrap_or(Path::new(file));
    let is_there =
        |(name, number): (&str, u32)| number == line && (Path::new(name).ends_with(file) || file.ends_with(name));
    scene.problem.points().all().points().filter(|&it| scene.line_of(it).is_some_and(is_there)).collect()
}

fn alive(scene: &Scene<'_>, points: &PointSet) -> Vec<Alive> {
    let loans = scene.problem.flow().into_iter().flat_map(|it| it.loans());
    let alive = loans.filter_map(|(loan, _)| {
        let scope = scene.solution.loan_scope(loan);
        let point = points.points().filter(|&it| scope.contains(it)).last()?;
        Some(Alive { loan, point, chain: scene.keeper(loan, point)? })
    });
    alive.collect()
}

fn text(scene: &Scene<'_>, at: &str, alive: &[Alive], color: bool) -> String {
    let explained = alive.iter().map(|Alive { loan, chain, .. }| {
        let mut it = Diagnostic::new(Level::Note, format!("{} is alive at {at}", scene.loan_name(*loan)));
        let story = scene.story(chain, "the borrow").into_iter().map(|it| it.primary(false));
        it.chain(scene.issue(*loan).map(|it| it.primary(true)).into_iter().chain(story));
        scene.render(&it, color) + "\n"
    });
    let number =
        if alive.is_empty() { "no borrow is".to_owned() } else { count(alive.len(), "borrow is", "borrows are") };
    let summary = Diagnostic::new(Level::Note, format!("in `{}`, {number} alive at {at}", scene.problem.name()));
    explained.chain([scene.render(&summary, color)]).collect()
}
