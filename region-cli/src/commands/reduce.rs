//! `reduce`.

use super::convert::Document;
use super::explain::{self, region};
use crate::args::Reduce;
use crate::failure::{Failure, Outcome};
use crate::findings::Finding;
use crate::output::Console;
use crate::reduce::{Goal, reduce};
use crate::session::{Session, Solved};
use crate::words::{Scene, values};

pub fn run(args: &Reduce, console: &mut Console) -> Outcome {
    let work = |solved: &Solved<'_>| {
        let scene = Scene::new(solved);
        let goal = match &args.region {
            Some(name) => {
                let (regions, element) = region::resolve(&scene, name, args.element.as_deref())?;
                let holding = |element| {
                    regions.iter().find(|&&it| scene.solution.contains(it, element)).map(|&it| Goal::Holds(it, element))
                };
                element.and_then(holding)
            }
            None => {
                let mut ours = solved
                    .findings
                    .iter()
                    .filter_map(|it| if let Finding::Ours(error, _) = it { Some(*error) } else { None });
                ours.nth(args.error.get() - 1).map(Goal::Fails)
            }
        };
        Ok(goal.map(|goal| {
            let comment = match goal {
                Goal::Fails(error) => scene.title(error),
                Goal::Holds(region, element) => {
                    format!("{} holds {}", scene.problem.region_name(region), values::element(scene.problem, element))
                }
            };
            (comment, reduce(scene.solution, goal, &solved.solving.solver()))
        }))
    };
    let (mut document, mut misses, mut was_asked) = (Document::default(), Vec::new(), false);
    for result in Session::open(&args.write.job, console)?.collect(console, work)? {
        match result {
            Ok(Some((comment, problem))) => document.add(&[comment], problem.map_err(Failure::new)?)?,
            Ok(None) => was_asked = true,
            Err(miss) => misses.push(miss),
        }
    }
    match (&args.region, &args.element) {
        _ if !document.text.is_empty() => console.deliver(args.write.output.as_deref(), &document.text),
        _ if console.has_failed() => Ok(()),
        (Some(region), Some(element)) if was_asked => {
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
