//! Asking the libraries about the editor's text, and keeping what is still true of it.

use std::collections::{BTreeMap, VecDeque};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use region_infer::Solver;
use region_ir::Position;
use region_report::{Diagnostic, Fix, FrontEnd, Item, Place, Report, Sight};
use region_rustc::{Body, Control, Error, Focus, Loans, Options, Program, Surroundings, find_manifest, surroundings};

use super::documents::Documents;

/// How many compiled functions are kept, each with its dumps on disk.
const MOST_KEPT: usize = 8;

pub enum Seen {
    /// With the build in which its function has an error, if it has one.
    Something(Option<Sight>, Option<Build>),
    /// Why the function cannot be borrow-checked.
    Unchecked(String),
}

/// One of rustc's errors, with what we add.
#[derive(Clone)]
pub struct Explained {
    pub diagnostic: Diagnostic,
    pub cause: Option<Place>,
    pub fixes: Vec<Fix>,
    /// Where the files lie that its places name.
    pub paths: BTreeMap<String, PathBuf>,
}

/// What was compiled: the function on some lines of a file, or else the file's errors.
type Subject = (PathBuf, Option<RangeInclusive<u32>>, Build);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Build {
    Plain,
    /// With `cfg(test)`.
    ForTests,
}

struct Kept {
    subject: Subject,
    program: Program,
    started: SystemTime,
}

#[derive(Default)]
pub struct Analysis {
    generation: u64,
    kept: VecDeque<Kept>,
}

/// One question's view of the editor.
pub struct Asking<'a> {
    pub documents: &'a Documents,
    pub path: &'a Path,
    pub text: &'a str,
    pub control: &'a Control,
    /// Called before a compiler is run.
    pub on_compile: &'a dyn Fn(),
}

impl Analysis {
    pub fn sight(&mut self, asking: &Asking<'_>, position: Position) -> Result<Seen, Error> {
        let lines = match surroundings(asking.text, position.line) {
            Surroundings::Function(lines) => lines,
            Surroundings::SyntaxError => return Ok(Seen::Unchecked("this file has a syntax error".to_owned())),
            _ => return Ok(Seen::Something(None, None)),
        };
        let mut failure = None;
        for build in [Build::Plain, Build::ForTests] {
            let focus = Focus::Line(asking.path.to_owned(), position.line);
            let program = self.program(asking, Some(lines.clone()), focus, build)?;
            if let Some((sight, has_errors)) = sight_in(program, asking.path, position)? {
                return Ok(Seen::Something(sight, has_errors.then_some(build)));
            }
            failure = program.failures.first().map(first_error);
            if program.failures.iter().any(|it| matches!(it, Error::NotChecked { output, .. } if !output.is_empty())) {
                break;
            }
        }
        Ok(failure.map_or(Seen::Something(None, None), Seen::Unchecked))
    }

    pub fn errors(&mut self, asking: &Asking<'_>, build: Build) -> Result<Vec<Explained>, Error> {
        let mut errors = Vec::new();
        for group in self.program(asking, None, Focus::Errors, build)?.groups.iter().filter(|group| group.has_errors())
        {
            group.solve(&mut Solver::new(), |body, report| errors.extend(explained(body, &report, asking.path)))?;
        }
        Ok(errors)
    }

    /// Work that was cancelled may have left a search for fixes unfinished.
    pub fn forget(&mut self, path: &Path) {
        self.kept.retain(|kept| kept.subject.0 != path || kept.subject.1.is_some());
    }

    fn program(
        &mut self,
        asking: &Asking<'_>,
        lines: Option<RangeInclusive<u32>>,
        focus: Focus,
        build: Build,
    ) -> Result<&Program, Error> {
        if std::mem::replace(&mut self.generation, asking.documents.generation) != self.generation {
            self.kept.clear();
        }
        let subject = (asking.path.to_owned(), lines, build);
        self.kept.retain(|kept| kept.subject != subject || !kept.program.has_changed_since(kept.started));
        if let Some(index) = self.kept.iter().position(|kept| kept.subject == subject) {
            return Ok(&self.kept[index].program);
        }
        (asking.on_compile)();
        let mut options = Options::default();
        options.buffers = asking.documents.open().map(|(path, it)| (path.clone(), it.text.to_string())).collect();
        options.fixes = focus == Focus::Errors;
        options.loans = if options.fixes { Loans::WhereRejected } else { Loans::Scopes };
        (options.focus, options.control) = (focus, asking.control.clone());
        if build == Build::ForTests && find_manifest(asking.path.parent().unwrap_or(asking.path)).is_some() {
            options.cargo_flags.push("--profile=test".to_owned());
        } else if build == Build::ForTests {
            options.rustc_flags.push("--test".into());
        }
        let started = SystemTime::now();
        let program = if asking.path.exists() {
            Program::of_file(asking.path, &options)?
        } else {
            Program::of_source(&asking.path.display().to_string(), asking.text, &options)?
        };
        self.kept.truncate(MOST_KEPT - 1);
        self.kept.push_front(Kept { subject, program, started });
        Ok(&self.kept[0].program)
    }
}

/// What is at `position`, and whether its function has errors. `None` if no body is there.
fn sight_in(program: &Program, path: &Path, position: Position) -> Result<Option<(Option<Sight>, bool)>, Error> {
    let (mut sights, mut is_checked, mut has_errors) = (Vec::new(), false, false);
    for group in &program.groups {
        group.solve(&mut Solver::new(), |body, report| {
            let is_here = |it: &Place| (it.line..=it.end_line).contains(&position.line);
            let Some(place) = body.place(Item::Body).filter(is_here) else { return };
            if is_the_file(body, &place.file, path) {
                (is_checked, has_errors) = (true, has_errors || group.has_errors());
                sights.extend(report.sight(&place.file, position));
            }
        })?;
    }
    // A closure comes after its function, and knows better what is written within it.
    let narrowest = sights.into_iter().max_by_key(|it| (it.place.start(), std::cmp::Reverse(it.place.end())));
    Ok(is_checked.then_some((narrowest, has_errors)))
}

fn is_the_file(body: &Body<'_>, name: &str, path: &Path) -> bool {
    Path::new(name) == path || body.path_of(name).is_some_and(|it| same_file::is_same_file(it, path).unwrap_or(false))
}

fn first_error(failure: &Error) -> String {
    let output = if let Error::NotChecked { output, .. } = failure { output.as_str() } else { "" };
    match output.lines().find(|line| line.starts_with("error")) {
        Some(line) => format!("this function does not compile, or needs code that does not. The first is {line}"),
        None => failure.to_string(),
    }
}

/// The borrow and lifetime errors of a body that lie in the file at `path`.
fn explained(body: &Body<'_>, report: &Report<'_>, path: &Path) -> Vec<Explained> {
    let mut errors = Vec::new();
    for finding in report.findings() {
        let (diagnostic, explanation) = (report.diagnostic(finding), finding.explanation.clone().unwrap_or_default());
        let remarks = || diagnostic.remarks.iter().chain(diagnostic.children.iter().flat_map(|it| &it.remarks));
        let primary = diagnostic.remarks.iter().find(|remark| remark.is_primary).and_then(|it| it.place.as_ref());
        let is_ours = finding.error.is_some() || explanation.kind.is_some();
        if !is_ours || !primary.is_some_and(|place| is_the_file(body, &place.file, path)) {
            continue;
        }
        let patched = explanation.fixes.iter().flat_map(|fix| &fix.patches).map(|patch| &patch.place);
        let located = |place: &Place| {
            let is_it = is_the_file(body, &place.file, path);
            Some((place.file.clone(), if is_it { path.to_owned() } else { body.path_of(&place.file)? }))
        };
        let paths = remarks().filter_map(|it| it.place.as_ref()).chain(patched).filter_map(located).collect();
        errors.push(Explained { diagnostic, cause: explanation.place, fixes: explanation.fixes, paths });
    }
    errors
}
