//! Compiling one crate, with dumps of no more functions than are asked for.

use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use region_report::{Patch, Place};

use crate::context::items_of;
use crate::error::Error;
use crate::items::{Function, Items};
use crate::options::{Focus, Options};
use crate::toolchain::{Compilation, Messages, Overlay, Request, RustcError, Shortcut, Texts, normalized};

/// `verdict` is what rustc has said of the crate as it is saved. `is_shown` is whether its words will be.
pub(crate) fn compile(
    overlay: &Overlay,
    name: String,
    verdict: Option<Messages>,
    options: &Options,
    is_shown: bool,
) -> Result<(Compilation, Items), Error> {
    let buffers: Texts = options.buffers.iter().map(|(path, text)| (normalized(path), text.as_str().into())).collect();
    let buffered = overlay.with_texts(&buffers);
    let verdict = verdict.filter(|_| !is_shown || buffered.is_as_saved());
    let sources = Arc::new(buffered.sources());
    let mut items = items_of(&buffered, sources.clone());

    let function_of = |error: &RustcError| items.function_around(error.primary().last()?);
    let errors = || verdict.iter().flat_map(|verdict| &verdict.errors);
    let failing: Option<Vec<Arc<Function>>> = errors().map(function_of).collect();
    let (names, to_touch) = match &options.focus {
        Focus::Everything => (Vec::new(), None),
        Focus::Functions(names) => {
            (names.clone(), Some(names.iter().flat_map(|name| items.functions_called(name)).collect()))
        }
        Focus::Line(file, line) => {
            let functions = on_line(&items, file, *line);
            (functions.iter().map(|function| function.name.clone()).collect(), Some(functions))
        }
        // Where an error lies in no function, the cache still keeps rustc from dumping all.
        Focus::Errors => {
            let names =
                errors().filter(|error| error.is_about_lifetimes()).map(|error| Some(function_of(error)?.name.clone()));
            (names.collect::<Option<_>>().unwrap_or_default(), Some(Vec::new()))
        }
    };
    let to_touch = to_touch.filter(|functions: &Vec<_>| !functions.is_empty() || options.focus == Focus::Errors);
    let shortcut = to_touch.and_then(|functions| {
        let touches: Vec<Patch> =
            functions.iter().filter(|it| it.body.is_some()).map(|it| touch(&items, it)).collect::<Option<_>>()?;
        let stubs = failing.filter(|failing| !failing.is_empty()).map(|failing| stubs(&failing));
        let stubbed = stubs.and_then(|stubs| buffered.patched(&sources, &stubs));
        Some(Shortcut { touched: buffered.patched(&sources, &touches)?, stubbed })
    });

    let wants_facts = options.facts;
    let request = Request {
        overlay: &buffered,
        sources: &sources,
        name,
        verdict,
        functions: &names,
        shortcut,
        wants_facts,
        is_shown,
    };
    let compilation = request.compile()?;
    if !Arc::ptr_eq(&compilation.sources, &sources) {
        items = items_of(&compilation.overlay, compilation.sources.clone());
    }
    Ok((compilation, items))
}

fn on_line(items: &Items, file: &Path, line: u32) -> Vec<Arc<Function>> {
    let real_path = |path: &Path| path.canonicalize().unwrap_or_else(|_| normalized(path));
    let is_it =
        |name: &&String| items.sources.get(name).is_some_and(|source| real_path(&source.path) == real_path(file));
    let is_alike = |name: &&String| Path::new(name).file_name() == file.file_name();
    let outline = items.sources.crate_files().iter().filter(is_alike).find(is_it).and_then(|name| items.outline(name));
    let functions = outline.iter().flat_map(|outline| &outline.functions);
    functions.filter(|function| (function.place.line..=function.place.end_line).contains(&line)).cloned().collect()
}

/// A change after which rustc checks a function again: an attribute that it has not seen. That goes at the end of
/// the line of the opening brace, where it moves nothing.
fn touch(items: &Items, function: &Function) -> Option<Patch> {
    let body = function.body.as_ref()?;
    let source = items.sources.get(&body.file)?;
    let rest: String = source.file.line(body.line)?.chars().skip(body.column as usize).collect();
    let place = Place { column: body.column + 1, end_line: body.line, end_column: body.column + 1, ..body.clone() };
    let replacement = format!("#![allow(clippy::all, reason = \"{:?}\")]", SystemTime::now());
    (rest.trim().is_empty() || rest.trim().starts_with("//")).then_some(Patch { place, replacement })
}

/// An endless loop for the body of each function. The lines after it stay where they are.
fn stubs(functions: &[Arc<Function>]) -> Vec<Patch> {
    let mut bodies: Vec<&Place> = functions.iter().filter_map(|function| function.body.as_ref()).collect();
    bodies.sort();
    bodies.dedup_by(|inner, outer| outer.contains(inner));
    let stub = |body: &Place| {
        let line_ends = "\n".repeat((body.end_line - body.line) as usize);
        Patch { place: body.clone(), replacement: format!("{{ #![allow(unused)] loop {{}} {line_ends}}}") }
    };
    bodies.into_iter().map(stub).collect()
}
