//! `graph`.

use super::explain::{self, region};
use crate::args::{Graph, GraphFormat};
use crate::failure::Outcome;
use crate::output::Console;
use crate::picture;
use crate::session::{Session, Solved};
use crate::words::Scene;

pub fn run(args: &Graph, console: &mut Console) -> Outcome {
    let work = |solved: &Solved<'_>| {
        let scene = Scene::new(solved);
        let centres = args.around.as_ref().map(|it| region::resolve(&scene, it, None)).transpose()?;
        Ok(picture::draw(&scene, args.kind, centres.as_ref().map(|it| (&it.0[..], args.depth))))
    };
    let (mut pictures, mut misses) = (Vec::new(), Vec::new());
    for result in Session::open(&args.write.job, console)?.collect(console, work)? {
        match result {
            Ok(picture) => pictures.push(picture),
            Err(miss) => misses.push(miss),
        }
    }
    match &args.around {
        _ if pictures.is_empty() && misses.is_empty() && console.has_failed() => return Ok(()),
        Some(name) if pictures.is_empty() => return Err(explain::unanswered(misses, name, None)),
        _ => {}
    }
    let file = args.write.output.as_deref();
    let by_extension = match file.and_then(|it| it.extension()?.to_str()) {
        Some("svg") => GraphFormat::Svg,
        Some("mmd" | "mermaid") => GraphFormat::Mermaid,
        _ => GraphFormat::Dot,
    };
    let text = match args.format.unwrap_or(by_extension) {
        GraphFormat::Dot => picture::dot(&pictures),
        GraphFormat::Mermaid => picture::mermaid(&pictures),
        GraphFormat::Svg => picture::svg(&pictures)?,
    };
    console.deliver(file, &text)
}
