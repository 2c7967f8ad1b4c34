//! `reduce`.

use region_report::{Goal, Report, Unanswered, reduce};

use super::convert::Document;
use super::explain;
use crate::args::Reduce;
use crate::failure::{Failure, Outcome};
use crate::input::Needs;
use crate::output::Console;
use crate::session::{Session, Solved};

/// What is to stay true of a body, with a comment that says so. `None` if it is not true to begin with.
fn goal(args: &Reduce, report: &Report<'_>) -> Result<Option<(Goal, String)>, Unanswered> {
    let (Some(region), Some(element)) = (&args.region, &args.element) else {
        let error =
            report.findings().filter_map(|finding| finding.error).chain(report.disputed()).nth(args.error.get() - 1);
        return Ok(error.map(|error| (Goal::Fails(error), report.title(error))));
    };
    let (regions, element) = (report.find_regions(region)?, report.find_element(element)?);
    let problem = report.solution().problem();
    let holder = regions.into_iter().find(|&region| report.solution().contains(region, element));
    Ok(holder.map(|region| {
        (
            Goal::Holds(region, element),
            format!("{} holds {}", problem.region_name(region), problem.element_name(element)),
        )
    }))
}

pub fn run(args: &Reduce, console: &mut Console) -> Outcome {
    let session = Session::open_for_writing(&args.write, Needs::default(), console)?;
    let work = |Solved { report, .. }: Solved<'_>| -> Result<_, Unanswered> {
        Ok(goal(args, &report)?
            .map(|(goal, comment)| (comment, reduce(report.solution(), goal, &session.solving.solver()))))
    };
    let mut document = Document::default();
    let mut misses = Vec::new();
    let mut has_the_names = false;
    for result in session.collect(console, work)? {
        match result {
            Ok(Some((comment, problem))) => document.add(&[comment], problem.map_err(Failure::new)?)?,
            Ok(None) => has_the_names = true,
            Err(miss) => misses.push(miss),
        }
    }
    if !document.text.is_empty() {
        return console.deliver(args.write.output.as_deref(), &document.text);
    }
    match (&args.region, &args.element) {
        _ if console.has_failed() => Ok(()),
        (Some(region), Some(element)) if has_the_names => {
            Err(Failure::new(format_args!("there is nothing to reduce: {element} is not in the value of {region}")))
        }
        (Some(region), element) => Err(explain::unanswered(misses, region, element.as_deref())),
        (None, _) => {
            let which = if args.error.get() == 1 { "an error".to_owned() } else { format!("{} errors", args.error) };
            let cause = format!("there is nothing to reduce: no body has {which} that its constraints show");
            Err(Failure::with_help(cause, "to shrink a body without an error, give `--region` and `--element`"))
        }
    }
}
