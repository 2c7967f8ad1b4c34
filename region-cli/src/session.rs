//! Loads and solves bodies in parallel, and hands over the results in the order of the input.

use rayon::prelude::*;
use region_infer::{Claim, Solution, Solver};

use crate::args::{Job, Options, Solving};
use crate::failure::{Failure, Outcome};
use crate::findings::{self, Finding};
use crate::input::{Batch, Body, Given, Inputs, Needs};
use crate::output::Console;

/// How many batches have their results held back at a time.
const WINDOW: usize = 1024;

pub struct Solved<'a> {
    pub body: &'a Body<'a>,
    pub solution: Solution<'a>,
    /// Our errors and rustc's, each once.
    pub findings: Vec<Finding>,
    pub solving: Solving,
}

pub struct Session {
    inputs: Inputs,
    solving: Solving,
    pub needs: Needs,
}

impl Session {
    pub fn open(job: &Job, console: &mut Console) -> Outcome<Self> {
        Self::of(job.inputs.iter().map(|it| Given::open(it)), &job.options, console)
    }

    pub fn of(given: impl Iterator<Item = Outcome<Given>>, options: &Options, console: &mut Console) -> Outcome<Self> {
        let inputs = Inputs::gather(given, options, console)?;
        Ok(Session { inputs, solving: options.solving, needs: Needs { labels: true, recorded_sccs: false } })
    }

    /// Applies `work` to each body on any thread, and `emit` to the results in order. A body that
    /// fails is reported, and the others go on.
    pub fn run<T: Send>(
        &self,
        console: &mut Console,
        work: impl Fn(&Solved<'_>) -> T + Sync,
        mut emit: impl FnMut(&mut Console, T) -> Outcome,
    ) -> Outcome {
        let batches = &self.inputs.batches;
        console.start("solving", Some(batches.len()));
        let progress = console.progress();
        let solve = |solver: &mut Solver, batch: &Batch| {
            let results = self.solve(batch, solver, &work);
            progress.iter().for_each(|bar| bar.inc(1));
            results
        };
        let threads = self.solving.jobs.map_or(0, |it| it.get().min(batches.len()));
        // Where no thread can be started, as under a tight `ulimit -v`, this one does the work.
        let pool =
            (batches.len() > 1 && threads != 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build());
        for window in batches.chunks(WINDOW) {
            let results: Vec<_> = match &pool {
                Some(Ok(pool)) => {
                    pool.install(|| window.par_iter().map_init(|| self.solving.solver(), solve).collect())
                }
                _ => {
                    let mut solver = self.solving.solver();
                    window.iter().map(|batch| solve(&mut solver, batch)).collect()
                }
            };
            for result in results.into_iter().flatten() {
                match result {
                    Ok(result) => emit(console, result)?,
                    Err(failure) => console.fail(&failure),
                }
            }
        }
        console.stop();
        Ok(())
    }

    /// What a summary says of the independent checker.
    pub fn certified(&self, console: &Console) -> &'static str {
        if self.solving.certify && !console.has_refusals() { ", certified" } else { "" }
    }

    /// The results of `work` for all bodies.
    pub fn collect<T: Send>(&self, console: &mut Console, work: impl Fn(&Solved<'_>) -> T + Sync) -> Outcome<Vec<T>> {
        let mut results = Vec::new();
        self.run(console, work, |_, result| {
            results.push(result);
            Ok(())
        })?;
        Ok(results)
    }

    fn solve<T>(&self, batch: &Batch, solver: &mut Solver, work: impl Fn(&Solved<'_>) -> T) -> Vec<Outcome<T>> {
        let bodies: Vec<_> = match batch.entries.iter().map(|it| it.unit.load(self.needs)).collect() {
            Ok(bodies) => bodies,
            Err(failure) => return vec![Err(failure)],
        };
        let subject = |body: &Body<'_>| format!("{}: `{}`", body.source(), body.problem().name());
        let mut solved = Vec::new();
        for body in &bodies {
            match solver.solve(body.problem()) {
                Ok(solution) => solved.push(Solved { body, solution, findings: Vec::new(), solving: self.solving }),
                Err(error) => {
                    let cause = format!("{}: {error}", subject(body));
                    return vec![Err(Failure::with_help(cause, "raise it with `--memory-budget MIB`"))];
                }
            }
        }
        findings::settle(&mut solved, &batch.entries);
        let mut results = Vec::new();
        for (solved, _) in solved.into_iter().zip(&batch.entries).filter(|it| it.1.is_selected) {
            results.push(Ok(work(&solved)));
            if self.solving.certify
                && let Err(flaw) = region_infer::certify(solved.body.problem(), &Claim::from(&solved.solution))
            {
                results.push(Err(Failure::Uncertified(format!("{}: {flaw}", subject(solved.body)))));
            }
            solver.recycle(solved.solution);
        }
        results
    }
}
