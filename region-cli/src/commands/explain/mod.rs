//! `explain`: of the errors, of a region, or of the borrows on a line.

mod alive;
mod json;
pub mod region;

use super::solve;
use crate::args::{Explain, Format};
use crate::failure::{Failure, Outcome};
use crate::output::{Console, json_line};
use crate::session::{Session, Solved};
use crate::words::Scene;

/// Why a body has no answer to a question, with the names that it does know.
pub enum Miss {
    Region(Vec<String>),
    Element(Vec<String>),
}

/// The failure of a question that no body could answer.
pub fn unanswered(misses: Vec<Miss>, region: &str, element: Option<&str>) -> Failure {
    let has_region = misses.iter().any(|it| matches!(it, Miss::Element(_)));
    let known = misses.into_iter().flat_map(|miss| match miss {
        Miss::Element(names) => names,
        Miss::Region(names) => {
            if has_region {
                Vec::new()
            } else {
                names
            }
        }
    });
    match element.filter(|_| has_region) {
        Some(element) => {
            Failure::unknown(format_args!("no body with `{region}` has the element `{element}`"), element, known)
        }
        None => Failure::unknown(
            format_args!("no body has a region, or a variable with a lifetime, called `{region}`"),
            region,
            known,
        ),
    }
}

pub fn run(mut args: Explain, console: &mut Console) -> Outcome {
    args.job.options.rust.loans |= args.at.is_some();
    let session = Session::open(&args.job, console)?;
    let (style, color) = (args.style, console.color);
    if let Some(at) = &args.at {
        return alive::run(&session, at, style, console);
    }
    let Some(name) = &args.region else {
        let word = |scene: &Scene<'_>| match style.format {
            Format::Json => json_line(&json::OfErrors::new(scene)),
            Format::Text => solve::errors(scene, color),
        };
        return solve::print_each(&session, style, word, console);
    };
    let work = |solved: &Solved<'_>| {
        let scene = Scene::new(solved).unfolded(style.full);
        let (regions, element) = region::resolve(&scene, name, args.element.as_deref())?;
        let answers = regions.into_iter().map(|it| match style.format {
            Format::Json => json_line(&json::OfRegion::new(&scene, it, element)),
            Format::Text => {
                region::diagnostics(&scene, it, element).iter().map(|it| scene.render(it, color) + "\n").collect()
            }
        });
        Ok(answers.collect::<String>())
    };
    let (mut misses, mut is_answered) = (Vec::new(), false);
    session.run(console, work, |console, answer| match answer {
        Ok(text) => {
            is_answered = true;
            console.print(&text)
        }
        Err(miss) => {
            misses.push(miss);
            Ok(())
        }
    })?;
    if is_answered || (misses.is_empty() && console.has_failed()) {
        Ok(())
    } else {
        Err(unanswered(misses, name, args.element.as_deref()))
    }
}
