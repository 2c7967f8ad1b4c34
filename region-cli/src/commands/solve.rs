//! `solve` and `check`.

use region_report::Report;
use region_report::text::{count, json_line};

use crate::args::{Format, Solve};
use crate::failure::Outcome;
use crate::input::Needs;
use crate::output::Console;
use crate::session::{Session, Solved};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Values,
    Errors,
}

pub fn run(args: &Solve, detail: Detail, needs: Needs, console: &mut Console) -> Outcome {
    let format = console.format(args.style.format);
    let write = |report: &Report<'_>| match (args.style.format, detail) {
        (Format::Json, Detail::Values) => json_line(&report.record()),
        (Format::Json, Detail::Errors) => json_line(&report.record_without_values()),
        (Format::Text, Detail::Values) => format!("{}\n{}", report.solution().answers(), report.errors(format)),
        (Format::Text, Detail::Errors) => report.errors(format),
    };
    let mut session = Session::open(&args.job, needs, console)?;
    session.is_full = Some(args.style.full);
    print_each(&session, args.style.format, write, console)
}

/// Prints each body, and after text a summary of the errors.
pub fn print_each(
    session: &Session,
    format: Format,
    write: impl Fn(&Report<'_>) -> String + Sync,
    console: &mut Console,
) -> Outcome {
    let work =
        |Solved { report, .. }: Solved<'_>| (write(&report), report.findings().len(), report.disagreements().len());
    let (mut bodies, mut failing_bodies, mut errors, mut disagreements) = (0, 0, 0, 0);
    session.run(console, work, |console, (text, error_count, disagreement_count)| {
        disagreements += disagreement_count;
        bodies += 1;
        failing_bodies += usize::from(error_count > 0);
        errors += error_count;
        console.found(error_count > 0);
        console.print(&text)
    })?;
    if format == Format::Json || (bodies == 0 && console.has_failed()) {
        return Ok(());
    }
    let found = format!("{} in {}", count(errors, "error", "errors"), count(failing_bodies, "body", "bodies"));
    let mut verdict = match (errors, console.has_seen_all()) {
        (0, true) => "no errors".to_owned(),
        (0, false) => "no borrow or lifetime error in these, but they are not all of the input".to_owned(),
        (_, true) => found,
        (_, false) => found + ", and these are not all of the input",
    };
    if disagreements > 0 {
        verdict += &format!("; {} with rustc", count(disagreements, "disagreement", "disagreements"));
    }
    console.print(&format!("{}{}: {verdict}\n", count(bodies, "body", "bodies"), session.certified(console)))
}
