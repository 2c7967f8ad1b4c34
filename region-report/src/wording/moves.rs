//! A move error: the move, and the access that comes after it.

use region_ir::{MovePath, MovePathFacts, Point};

use super::names;
use crate::diagnostic::Diagnostic;
use crate::front_end::Item;
use crate::report::Report;

pub(crate) fn move_path_facts<'a>(report: &Report<'a>, path: MovePath) -> &'a MovePathFacts {
    report.problem.flow().expect("a body with a move path has control flow").move_path(path)
}

fn move_path_name(report: &Report<'_>, path: MovePath) -> String {
    let facts = move_path_facts(report, path);
    let own_name = || format!("`{}`", facts.label.as_ref().unwrap_or(&facts.name));
    report.front_end.name(Item::Move(path)).unwrap_or_else(own_name)
}

pub(crate) fn move_title(report: &Report<'_>, path: MovePath, point: Point) -> String {
    format!(
        "{} is used {}, where it may have been moved",
        move_path_name(report, path),
        names::whereabouts(report, point)
    )
}

pub(crate) fn explain_move_error(report: &Report<'_>, diagnostic: &mut Diagnostic, path: MovePath, point: Point) {
    if let Some(moved) = report.solution.explain_move(path, point) {
        let text = format!("{} is moved {}", move_path_name(report, path), names::here(report, moved));
        diagnostic.add_chain([names::remark_at(report, moved, Item::Move(path), text)]);
    }
    let text = format!("it is used {}, and is not assigned on the way", names::here(report, point));
    diagnostic.remarks.push(names::remark_at(report, point, Item::Access(path), text).primary(true));
}
