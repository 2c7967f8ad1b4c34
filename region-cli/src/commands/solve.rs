//! `solve` and `check`.

use region_ir::BodyKind;

use crate::args::{Format, Solve, Style};
use crate::failure::Outcome;
use crate::findings::Finding;
use crate::output::{Console, clean_lines, count, json_line};
use crate::record::Record;
use crate::session::{Session, Solved};
use crate::words::{Diagnostic, Level, Scene, render, values};

/// Later errors of a body get their title alone, unless `--full` is given.
const MOST_EXPLAINED: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Values,
    Errors,
}

pub fn run(args: &Solve, detail: Detail, console: &mut Console) -> Outcome {
    let (style, color) = (args.style, console.color);
    let word = |scene: &Scene<'_>| match (style.format, detail) {
        (Format::Json, _) => json_line(&Record::new(scene, detail == Detail::Values)),
        (Format::Text, Detail::Values) => answers(scene) + "\n" + &errors(scene, color),
        (Format::Text, Detail::Errors) => errors(scene, color),
    };
    print_each(&Session::open(&args.job, console)?, style, word, console)
}

/// Prints each body, and after text a summary of the errors.
pub fn print_each(
    session: &Session,
    style: Style,
    word: impl Fn(&Scene<'_>) -> String + Sync,
    console: &mut Console,
) -> Outcome {
    let work = |solved: &Solved<'_>| (word(&Scene::new(solved).unfolded(style.full)), solved.findings.len());
    let (mut bodies, mut failing, mut errors) = (0, 0, 0);
    session.run(console, work, |console, (text, found)| {
        (bodies, failing, errors) = (bodies + 1, failing + usize::from(found > 0), errors + found);
        console.found(found > 0);
        console.print(&text)
    })?;
    if style.format == Format::Json || (bodies == 0 && console.has_failed()) {
        return Ok(());
    }
    let verdict = match errors {
        0 if console.has_failed() => "these pass, but they are not all of the input".to_owned(),
        0 => "no errors".to_owned(),
        _ => format!("{} in {}", count(errors, "error", "errors"), count(failing, "body", "bodies")),
    };
    console.print(&format!("{}{}: {verdict}\n", count(bodies, "body", "bodies"), session.certified(console)))
}

/// It shows which regions share an SCC, but no SCC's number, which a refactoring could change.
fn answers(scene: &Scene<'_>) -> String {
    let (problem, solution) = (scene.problem, scene.solution);
    let name = |region| problem.region_name(region);
    let keyword = if problem.body_kind() == BodyKind::Closure { "closure" } else { "fn" };
    let mut lines = vec![format!("{keyword} {}", problem.name())];
    lines.extend(problem.regions().map(|region| {
        format!(
            "  {} = {{{}}}",
            values::labelled(problem, region),
            values::parts(solution, region).collect::<Vec<_>>().join(", ")
        )
    }));
    for region in problem.regions() {
        let equal = solution.sccs().regions(solution.scc(region));
        if equal.len() > 1 && equal.clone().next() == Some(region) {
            lines.push(format!("  scc {{{}}}", equal.map(name).collect::<Vec<_>>().join(", ")));
        }
    }
    let record = Record::decisions(scene);
    lines.extend(record.choices.iter().map(|it| format!("  member {} takes {}", it.member, it.choice)));
    lines.extend(record.requirements.iter().map(|it| format!("  requires {}: {}", it.longer, it.shorter)));
    clean_lines(lines)
}

pub fn errors(scene: &Scene<'_>, color: bool) -> String {
    let findings = &scene.solved.findings;
    let explained = if scene.full { findings.len() } else { MOST_EXPLAINED };
    let rendered = findings.iter().enumerate().map(|(index, finding)| match finding {
        Finding::Rustc(error) => render::rustc_error(error, color) + "\n",
        Finding::Ours(error, code) if index < explained => {
            scene.render(&scene.error(*error, code.as_ref()), color) + "\n"
        }
        Finding::Ours(error, _) => scene.render(&Diagnostic::new(Level::Error, scene.title(*error)), color),
    });
    let mut text: String = rendered.collect();
    if findings.len() > explained {
        let note =
            format!("`--full` explains the errors of `{}` after the first {explained} too", scene.problem.name());
        text += &(scene.render(&Diagnostic::new(Level::Note, note), color) + "\n");
    }
    text
}
