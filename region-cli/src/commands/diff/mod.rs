//! `diff`: two runs, body by body.

mod changes;
mod elements;
mod pairing;

use std::path::Path;

use serde::Serialize;

use crate::args::{Diff, Format, Members};
use crate::failure::{Failure, Outcome};
use crate::input::{self, Given};
use crate::output::{Console, clean_lines, count, json_line};
use crate::record::{self, Heading, Record};
use crate::session::Session;
use crate::words::Scene;
use changes::Changes;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Status {
    Changed,
    Added,
    Removed,
}

#[derive(Serialize)]
struct BodyDiff<'a> {
    #[serde(flatten)]
    heading: &'a Heading,
    status: Status,
    #[serde(flatten)]
    changes: Changes,
}

pub fn run(args: &Diff, console: &mut Console) -> Outcome {
    let old_given = Given::open(&args.old)?;
    // Stdin can be read only once, and comparing two policies on it is a fair thing to ask.
    let new_given = if args.old == args.new { old_given.clone() } else { Given::open(&args.new)? };
    let old = side(&args.old, old_given, args.old_members, args, console)?;
    let new = side(&args.new, new_given, args.new_members, args, console)?;
    if console.has_failed() {
        return Err(Failure::new("the runs were not compared, since a part of the input is missing"));
    }
    let names: Vec<&str> = old.iter().chain(&new).map(|it| it.heading.body.as_str()).collect();
    let selected = if args.options.patterns.is_empty() {
        vec![true; names.len()]
    } else {
        input::matching(&names, &args.options.patterns)?
    };
    let (old_selected, new_selected) = selected.split_at(old.len());
    let pick = |records, selected: &[bool]| {
        <&[Record]>::into_iter(records).zip(selected).filter(|it| *it.1).map(|it| it.0).collect()
    };

    let (mut same, mut diffs) = (0, Vec::new());
    for pair in pairing::pairs(pick(&old, old_selected), pick(&new, new_selected)) {
        let (record, status, changes) = match pair {
            (Some(old), Some(new)) => (new, Status::Changed, Changes::between(old, new)),
            (Some(old), None) => (old, Status::Removed, Changes::default()),
            (None, Some(new)) => (new, Status::Added, Changes::default()),
            (None, None) => continue,
        };
        if status == Status::Changed && changes.is_empty() {
            same += 1;
        } else {
            diffs.push(BodyDiff { heading: &record.heading, status, changes });
        }
    }
    console.found(!diffs.is_empty());
    if args.format == Format::Json {
        return diffs.iter().try_for_each(|it| console.print(&json_line(it)));
    }
    let mut lines: Vec<String> = diffs.iter().flat_map(text).collect();
    if old.iter().chain(&new).any(|it| it.regions.is_none()) {
        lines.push("values were not compared: one side was saved by `check`, which leaves them out".to_owned());
    }
    let of = |status| diffs.iter().filter(|it| it.status == status).count();
    let (bodies, changed, added, removed) =
        (count(same + diffs.len(), "body", "bodies"), of(Status::Changed), of(Status::Added), of(Status::Removed));
    lines.push(match diffs.len() {
        0 => format!("{bodies}: no differences"),
        _ => format!("{bodies}: {changed} changed, {added} added, {removed} removed, {same} the same"),
    });
    console.print(&clean_lines(lines))
}

fn side(
    path: &Path,
    given: Given,
    members: Option<Members>,
    args: &Diff,
    console: &mut Console,
) -> Outcome<Vec<Record>> {
    let is_json = path.extension().is_some_and(|it| it == "json" || it == "jsonl");
    match given {
        Given::Text(file) if (is_json && !file.text.trim().is_empty()) || record::looks_saved(&file.text) => {
            Record::read_saved(&file)
        }
        given => {
            let mut options = args.options.clone();
            // A body that `--fn` names may be on one side only, so both are selected together.
            options.patterns.clear();
            options.solving.members = members.unwrap_or(options.solving.members);
            Session::of([Ok(given)].into_iter(), &options, console)?
                .collect(console, |it| Record::new(&Scene::new(it), true))
        }
    }
}

fn text(diff: &BodyDiff<'_>) -> Vec<String> {
    let verb = match diff.status {
        Status::Changed => "changed",
        Status::Added => "added",
        Status::Removed => "removed",
    };
    let details = diff.changes.lines().into_iter().map(|it| format!("  {it}"));
    [format!("{verb} `{}`", diff.heading.body)].into_iter().chain(details).chain([String::new()]).collect()
}
