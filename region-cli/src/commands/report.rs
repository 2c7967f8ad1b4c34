//! `report`.

use region_rustc::Loans;

use crate::args::Write;
use crate::failure::Outcome;
use crate::input::Needs;
use crate::output::Console;
use crate::session::Session;

pub fn run(args: &Write, console: &mut Console) -> Outcome {
    let needs = Needs { loans: Loans::Scopes, fixes: true, ..Needs::default() };
    let sections =
        Session::open_for_writing(args, needs, console)?.collect(console, |solved| solved.report.page_section())?;
    if sections.is_empty() && console.has_failed() {
        return Ok(());
    }
    let inputs: Vec<String> = args.job.inputs.iter().map(|input| input.display().to_string()).collect();
    let title = if inputs.is_empty() { ".".to_owned() } else { inputs.join(" ") };
    console.deliver(args.output.as_deref(), &region_report::page(&title, sections))
}
