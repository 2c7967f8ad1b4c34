//! `verify`.

use std::collections::BTreeMap;

use region_report::text::{count, json_line, printable_lines};
use region_rustc::{Comparison, Gap};

use crate::args::{Format, Verify};
use crate::failure::{Failure, Outcome};
use crate::input::Needs;
use crate::output::Console;
use crate::session::{Session, Solved};

#[derive(Default)]
struct Totals {
    bodies: usize,
    regions: usize,
    differing_bodies: usize,
    /// Those in which something was not compared.
    partial_bodies: usize,
    /// In how many bodies each thing was not compared.
    gaps: BTreeMap<Gap, usize>,
}

pub fn run(args: &Verify, console: &mut Console) -> Outcome {
    let mut session =
        Session::open(&args.job, Needs { facts: args.job.options.rust.loans, ..Needs::default() }, console)?;
    session.verifies = true;
    let compare = |solved: Solved<'_>| solved.comparison.unwrap_or_else(|| Comparison::impossible(&solved.report));
    let mut totals = Totals::default();
    session.run(console, compare, |console, comparison| {
        totals.bodies += usize::from(comparison.region_count() > 0);
        totals.regions += comparison.region_count();
        totals.differing_bodies += usize::from(!comparison.agrees());
        totals.partial_bodies += usize::from(comparison.gaps().next().is_some());
        for gap in comparison.gaps() {
            *totals.gaps.entry(gap).or_default() += 1;
        }
        console.found(!comparison.agrees());
        console.print(&if args.format == Format::Json { json_line(&comparison) } else { comparison.to_string() })
    })?;
    if totals.bodies == 0 && totals.gaps.contains_key(&Gap::Everything) {
        let cause = "there is nothing to verify: the input has no answer of rustc's";
        return Err(Failure::with_help(cause, "give NLL dumps, a `.rs` file or a Cargo package"));
    }
    if args.format == Format::Json || (totals.bodies == 0 && console.has_failed()) {
        return Ok(());
    }

    let bodies = |number| count(number, "body", "bodies");
    let mut lines: Vec<String> =
        totals.gaps.iter().map(|(gap, &number)| format!("not compared in {}: {gap}", bodies(number))).collect();
    let mut verdict = match totals.differing_bodies {
        0 if console.has_seen_all() => "no differences".to_owned(),
        0 => "these agree, but they are not all of the input".to_owned(),
        differing => format!("differences in {}", bodies(differing)),
    };
    if totals.partial_bodies > 0 {
        verdict += &format!("; {} not compared in full", bodies(totals.partial_bodies));
    }
    let regions = count(totals.regions, "region", "regions");
    lines.push(format!("{}, {regions}{}: {verdict}", bodies(totals.bodies), session.certified(console)));
    console.print(&printable_lines(lines))
}
