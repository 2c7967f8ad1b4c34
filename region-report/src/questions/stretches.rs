//! A set of points as the stretches of source that it covers.

use region_ir::{Loan, PointSet};

use crate::report::Report;
use crate::source::Place;

pub(crate) fn loan_stretches(report: &Report<'_>, loan: Loan) -> Vec<Place> {
    stretches(report, &report.solution.loan_scope(loan))
}

pub(super) fn stretches(report: &Report<'_>, points: &PointSet) -> Vec<Place> {
    let (mut inside, mut outside) = (Vec::new(), Vec::new());
    for point in report.problem.points().all().points() {
        let side = if points.contains(point) { &mut inside } else { &mut outside };
        side.extend(report.front_end.line(point));
    }
    inside.sort();
    outside.sort();
    let has_code_between = |earlier: &Place, later: &Place| {
        let first = outside.partition_point(|it| (&it.file, it.start()) < (&earlier.file, earlier.end()));
        let mut starting = outside[first..].iter().take_while(|it| it.file == later.file && it.start() < later.start());
        starting.any(|place| place.end() <= later.start())
    };
    let mut merged: Vec<Place> = Vec::new();
    for place in inside {
        match merged.last_mut() {
            Some(last) if last.file == place.file && !has_code_between(last, &place) => {
                if place.end() > last.end() {
                    (last.end_line, last.end_column) = (place.end_line, place.end_column);
                }
            }
            _ => merged.push(place),
        }
    }
    merged
}
