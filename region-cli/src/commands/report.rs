//! `report`.

use crate::args::Write;
use crate::failure::Outcome;
use crate::output::Console;
use crate::page;
use crate::session::Session;
use crate::words::Scene;

pub fn run(mut args: Write, console: &mut Console) -> Outcome {
    args.job.options.rust.loans = true;
    let bodies = Session::open(&args.job, console)?.collect(console, |it| page::Body::new(&Scene::new(it)))?;
    if bodies.is_empty() && console.has_failed() {
        return Ok(());
    }
    let inputs: Vec<String> = args.job.inputs.iter().map(|it| it.display().to_string()).collect();
    console.deliver(args.output.as_deref(), &page::page(&inputs.join(" "), bodies)?)
}
