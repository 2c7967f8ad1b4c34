//! `explain`: of the errors, of a region, or of the borrows on a line.

use std::path::{Path, PathBuf};

use region_report::{FrontEnd, Item, Line, Unanswered};
use region_rustc::{Body, Focus, Loans};

use super::solve;
use crate::args::Explain;
use crate::failure::{Failure, Outcome};
use crate::input::Needs;
use crate::output::Console;
use crate::session::{Session, Solved};

pub fn run(args: &Explain, console: &mut Console) -> Outcome {
    let location = args.at.as_deref().and_then(Location::parse);
    let mut needs = Needs::default();
    if args.at.is_some() || args.region.is_some() {
        needs.loans = Loans::Scopes;
    }
    if let Some(Location { real_path: Some(path), line, .. }) = &location {
        needs.focus = Focus::Line(path.clone(), *line);
    }
    let mut session = Session::open(&args.job, needs, console)?;
    session.is_full = Some(args.style.full);
    let format = console.format(args.style.format);

    if let Some(at) = &args.at {
        let ask = |solved: Solved<'_>| {
            let file = location.as_ref().zip(solved.body).and_then(|(location, body)| location.file_in(body));
            let line =
                file.as_deref().zip(location.as_ref()).map(|(file, location)| Line { file, number: location.line });
            solved.report.explain_line(at, line, format)
        };
        print_answers(&session, ask, console)?.map_or(Ok(()), |misses| Err(no_code_at(at, &misses, console)))
    } else if let Some(region) = &args.region {
        let element = args.element.as_deref();
        let ask = |solved: Solved<'_>| solved.report.explain_region(region, element, format);
        print_answers(&session, ask, console)?.map_or(Ok(()), |misses| Err(unanswered(misses, region, element)))
    } else {
        solve::print_each(&session, args.style.format, |report| report.errors(format), console)
    }
}

/// If no body has an answer, and no failure accounts for that, returns why each has none.
fn print_answers(
    session: &Session,
    ask: impl Fn(Solved<'_>) -> Result<String, Unanswered> + Sync,
    console: &mut Console,
) -> Outcome<Option<Vec<Unanswered>>> {
    let mut misses = Vec::new();
    let mut is_answered = false;
    session.run(console, ask, |console, answer| {
        match answer {
            Ok(text) => {
                is_answered = true;
                console.print(&text)?;
            }
            Err(miss) => misses.push(miss),
        }
        Ok(())
    })?;
    let is_accounted_for = is_answered || (misses.is_empty() && console.has_failed());
    Ok((!is_accounted_for).then_some(misses))
}

/// `FILE:LINE`, with or without a column.
struct Location {
    file: PathBuf,
    /// If the file is found from the current directory. It then means that file alone.
    real_path: Option<PathBuf>,
    line: u32,
}

impl Location {
    fn parse(text: &str) -> Option<Location> {
        fn split_number(text: &str) -> Option<(&str, u32)> {
            let (before, number) = text.rsplit_once(':')?;
            Some((before, number.parse().ok()?))
        }
        let (before_last, last_number) = split_number(text)?;
        let (file, line) = split_number(before_last).unwrap_or((before_last, last_number));
        let file = Path::new(file).strip_prefix(".").unwrap_or(Path::new(file));
        Some(Location { real_path: file.canonicalize().ok(), file: file.to_owned(), line })
    }

    /// What `body` calls this file, if it is written there.
    fn file_in(&self, body: &Body<'_>) -> Option<String> {
        let name = body.place(Item::Body)?.file;
        let is_the_same = match (&self.real_path, body.path_of(&name)) {
            (Some(wanted), Some(path)) => path.canonicalize().is_ok_and(|path| path == *wanted),
            _ => Path::new(&name).ends_with(&self.file) || self.file.ends_with(&name),
        };
        is_the_same.then_some(name)
    }
}

fn no_code_at(at: &str, misses: &[Unanswered], console: &Console) -> Failure {
    if misses.contains(&Unanswered::NoLoans) {
        let cause = format!("the body at {at} has no loans to ask about: a dump alone does not say where they end");
        Failure::with_help(cause, "give the `.rs` file or the Cargo package, or ask with `--region`")
    } else if console.has_seen_all() {
        Failure::with_help(
            format_args!("no body has code at {at}"),
            "give FILE:LINE of a line within a function, or the name of a point",
        )
    } else {
        Failure::new(format_args!("{at} is in no body that could be checked"))
    }
}

/// The failure of a question about a region that no body could answer.
pub fn unanswered(misses: Vec<Unanswered>, region: &str, element: Option<&str>) -> Failure {
    let (mut known_regions, mut known_elements) = (Vec::new(), Vec::new());
    for miss in misses {
        match miss {
            Unanswered::Region(names) => known_regions.extend(names),
            Unanswered::Element(names) => known_elements.extend(names),
            _ => {}
        }
    }
    match element.filter(|_| !known_elements.is_empty()) {
        Some(element) => Failure::unknown(
            format_args!("no body with `{region}` has the element `{element}`"),
            element,
            known_elements,
        ),
        None => Failure::unknown(
            format_args!("no body has a region or a variable called `{region}`"),
            region,
            known_regions,
        ),
    }
}
