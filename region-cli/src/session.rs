//! Loads and solves bodies in parallel, and hands over the results in the order of the input.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use region_infer::{Claim, Solver, certify_with};
use region_report::{FrontEnd, Report, Switches};
use region_rustc::{Body, Comparison};

use crate::args::{Job, Options, Solving, Write};
use crate::failure::{Failure, Outcome};
use crate::input::{Batch, Bodies, Given, Inputs, Needs};
use crate::output::Console;

/// How many batches have their results held back at a time.
const WINDOW: usize = 1024;

/// One solved body.
pub struct Solved<'a> {
    pub report: Report<'a>,
    /// If it is Rust code, or was made from it.
    pub body: Option<&'a Body<'a>>,
    /// How it differs from rustc's answer, if the session verifies and the input has one.
    pub comparison: Option<Comparison>,
}

/// What solving a batch gives, in the order in which it is to be told.
enum Event<T> {
    Done(T),
    Warned(String),
    /// Why a dump of rustc's could not be read.
    Unreadable(String),
    Failed(Failure),
}

pub struct Session {
    inputs: Inputs,
    pub solving: Solving,
    /// Whether each solution is held against rustc's.
    pub verifies: bool,
    /// Whether the reports fold nothing. `None` for a command that does not take `--full`.
    pub is_full: Option<bool>,
}

impl Session {
    pub fn open(job: &Job, needs: Needs, console: &mut Console) -> Outcome<Self> {
        if job.inputs.is_empty() {
            return Session::of([Ok(Given::package_around_us()?)], &job.options, needs, console);
        }
        Session::of(job.inputs.iter().map(|path| Given::open(path)), &job.options, needs, console)
    }

    /// Opens the inputs of a command that writes a file, and refuses a file that is one of them.
    pub fn open_for_writing(write: &Write, needs: Needs, console: &mut Console) -> Outcome<Self> {
        let Some(output) = write.output.as_deref().filter(|output| output.is_file()) else {
            return Session::open(&write.job, needs, console);
        };
        refuse_to_overwrite(output, &write.job.inputs)?;
        let session = Session::open(&write.job, needs, console)?;
        refuse_to_overwrite(output, &session.inputs.found_files)?;
        Ok(session)
    }

    pub fn of(
        given: impl IntoIterator<Item = Outcome<Given>>,
        options: &Options,
        needs: Needs,
        console: &mut Console,
    ) -> Outcome<Self> {
        let inputs = Inputs::gather(given, options, needs, console)?;
        Ok(Session { inputs, solving: options.solving, verifies: false, is_full: None })
    }

    /// Applies `work` to each body on any thread, and `emit` to the results in order. A body that
    /// fails is reported, and the others go on.
    pub fn run<T: Send>(
        &self,
        console: &mut Console,
        work: impl Fn(Solved<'_>) -> T + Sync,
        mut emit: impl FnMut(&mut Console, T) -> Outcome,
    ) -> Outcome {
        let batches = &self.inputs.batches;
        console.start("solving", Some(batches.len()));
        let progress = console.progress();
        let solve = |solver: &mut Solver, batch: &Batch| {
            let results = self.solve(batch, solver, &work).unwrap_or_else(|failure| vec![Event::Failed(failure)]);
            if let Some(bar) = &progress {
                bar.inc(1);
            }
            results
        };
        let pool = self.thread_pool();
        let mut has_told_of_dumps = false;
        for window in batches.chunks(WINDOW) {
            let results: Vec<Vec<Event<T>>> = match &pool {
                Some(pool) => pool.install(|| window.par_iter().map_init(|| self.solving.solver(), solve).collect()),
                None => {
                    let mut solver = self.solving.solver();
                    window.iter().map(|batch| solve(&mut solver, batch)).collect()
                }
            };
            for result in results.into_iter().flatten() {
                match result {
                    Event::Done(result) => emit(console, result)?,
                    Event::Warned(title) => console.warn(title, "say how control flows, as in `edge A -> B`"),
                    Event::Unreadable(_) if std::mem::replace(&mut has_told_of_dumps, true) => {}
                    Event::Unreadable(cause) => {
                        console.warn_briefly(format!("nothing was added to rustc's errors: {cause}"))
                    }
                    Event::Failed(failure) => console.fail(&failure),
                }
            }
        }
        console.stop();
        Ok(())
    }

    /// `None` if one thread will do, or if no other can be started, as under a tight `ulimit -v`.
    fn thread_pool(&self) -> Option<rayon::ThreadPool> {
        let batch_count = self.inputs.batches.len();
        // To rayon, 0 means one for each core.
        let threads = self.solving.jobs.map_or(0, |jobs| jobs.get().min(batch_count));
        if batch_count <= 1 || threads == 1 {
            return None;
        }
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok()
    }

    /// What a summary says of the independent checker.
    pub fn certified(&self, console: &Console) -> &'static str {
        if self.solving.certify && !console.has_refusals() { ", certified" } else { "" }
    }

    /// The results of `work` for all bodies.
    pub fn collect<T: Send>(&self, console: &mut Console, work: impl Fn(Solved<'_>) -> T + Sync) -> Outcome<Vec<T>> {
        let mut results = Vec::new();
        self.run(console, work, |_, result| {
            results.push(result);
            Ok(())
        })?;
        Ok(results)
    }

    fn solve<T>(&self, batch: &Batch, solver: &mut Solver, work: impl Fn(Solved<'_>) -> T) -> Outcome<Vec<Event<T>>> {
        let mut results = Vec::new();
        let mut position = 0;
        let mut visit = |front_end: &dyn FrontEnd, mut solved: Solved<'_>| {
            if !batch.unselected.contains(&position) {
                let refusal = self.certify(front_end, &solved.report).err();
                solved.report = solved.report.full(self.is_full == Some(true)).advising(self.switches());
                solved.report = solved.report.limits(self.solving.search_limit, self.solving.budget_in_bytes());
                let solution = solved.report.solution();
                for warning in solution.warnings() {
                    results.push(Event::Warned(format!(
                        "{}: `{}`: {warning}",
                        front_end.source(),
                        solution.problem().name()
                    )));
                }
                results.extend(solved.body.and_then(Body::unreadable).map(|cause| Event::Unreadable(cause.to_owned())));
                results.push(Event::Done(work(solved)));
                results.extend(refusal.map(Event::Failed));
            }
            position += 1;
        };
        match &batch.bodies {
            Bodies::Notation(file, index) => {
                let body = file.body(*index);
                let over_budget = |error| {
                    Failure::over_budget(format_args!("{}: `{}`: {error}", body.source(), body.problem().name()))
                };
                let solution = solver.solve(body.problem()).map_err(over_budget)?;
                visit(&body, Solved { report: Report::new(&solution, &body), body: None, comparison: None });
                solver.recycle(solution);
            }
            Bodies::Rust(group) if self.verifies => {
                group.verify(solver, |body, report, comparison| {
                    visit(body, Solved { report, body: Some(body), comparison: Some(comparison) })
                })?;
            }
            Bodies::Rust(group) => {
                group
                    .solve(solver, |body, report| visit(body, Solved { report, body: Some(body), comparison: None }))?;
            }
        }
        Ok(results)
    }

    /// The options of the running command that a report may advise.
    fn switches(&self) -> Switches {
        let mut switches = Switches::default();
        switches.full = self.is_full.map(|_| "--full");
        switches.search = Some("--members=search");
        switches.search_limit = Some("--search-limit");
        switches.alpha = Some("--checker alpha");
        switches.reporting = Some(region_rustc::HOW_TO_REPORT);
        switches
    }

    fn certify(&self, front_end: &dyn FrontEnd, report: &Report<'_>) -> Outcome {
        if !self.solving.certify {
            return Ok(());
        }
        let problem = report.solution().problem();
        let verdict = certify_with(problem, &Claim::from(report.solution()), self.solving.policy());
        verdict.map_err(|flaw| {
            Failure::Uncertified(format!("{}: `{}`: {}", front_end.source(), problem.name(), flaw.describe(problem)))
        })
    }
}

/// None of our outputs is Rust source or a manifest, and such a file may be a part of any input.
fn refuse_to_overwrite(output: &Path, inputs: &[PathBuf]) -> Outcome {
    let real_path = output.canonicalize().unwrap_or_else(|_| output.to_owned());
    let is_source = real_path.extension().is_some_and(|extension| extension == "rs" || extension == "facts")
        || real_path.ends_with("Cargo.toml")
        || real_path.ends_with("Cargo.lock");
    if is_source
        || inputs.iter().any(|input| input.is_file() && same_file::is_same_file(input, output).unwrap_or(false))
    {
        let cause = format!("the output would overwrite {}, which is an input", output.display());
        return Err(Failure::with_help(cause, "give `--output` another name"));
    }
    Ok(())
}
