//! Applying the fixes that cannot change what a program does, in memory, until none is left.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use region_infer::{LoanRule, Solver};
use region_report::{Fix, Patch};
use rustfix::{CodeFix, LinePosition, LineRange, Replacement, Snippet, Solution};

use crate::compile::compile;
use crate::error::Error;
use crate::grouping::Grouping;
use crate::options::{Focus, Options};
use crate::program::Program;
use crate::toolchain::cargo::{CheckCommand, Reach, Trial, Unit, on_the_terminal, shown};
use crate::toolchain::{Overlay, RustcError, Sources, Texts};

/// Each round removes an error, so this is only reached in a workspace that has very many.
const MOST_ROUNDS: usize = 50;

/// A workspace, and the arguments of `cargo check` that select what to repair in it.
pub struct Repairer {
    command: CheckCommand,
    loan_rule: Option<LoanRule>,
}

/// Edits with which the whole workspace has been checked. Nothing has been written.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Repair {
    /// The fixes, in the order in which they were applied. The lines of their places hold before and after.
    pub fixes: Vec<Fix>,
    /// The text that rustc judged and the text to save, of each file that changes.
    pub files: BTreeMap<PathBuf, (String, String)>,
}

impl Repair {
    fn texts(&self) -> Texts {
        self.files.iter().map(|(path, (_, after))| (path.clone(), after.as_str().into())).collect()
    }

    /// `later` starts from the texts that this one leaves.
    fn add(&mut self, later: Repair) {
        self.fixes.extend(later.fixes);
        for (path, (before, after)) in later.files {
            self.files.entry(path).or_insert((before, String::new())).1 = after;
        }
    }
}

impl Repairer {
    /// Finds the workspace as `cargo check ARGUMENTS` would.
    ///
    /// # Errors
    /// If cargo cannot be run, or refuses the manifest.
    pub fn new(arguments: &[OsString], loan_rule: Option<LoanRule>) -> Result<Self, Error> {
        Ok(Repairer { command: CheckCommand::new(arguments)?, loan_rule })
    }

    /// The directory of the workspace. No file outside it is changed.
    pub fn workspace_root(&self) -> &Path {
        self.command.workspace_root()
    }

    /// Works out the edits.
    ///
    /// # Errors
    /// If the tools cannot be run, or if some target of the workspace has an error that the edits may have caused.
    pub fn repair(&self) -> Result<Repair, Error> {
        let mut repair = Repair::default();
        for _ in 0..MOST_ROUNDS {
            let trial = self.command.try_with(&repair.texts(), Reach::Selected, self.loan_rule)?;
            // A crate's fixes were compiled with the text of this trial, so a file is edited for one crate in a round.
            let mut edited: Vec<PathBuf> = Vec::new();
            for unit in &trial.failed {
                let overlay = unit.overlay(&on_the_terminal());
                if overlay.reads(|path| edited.contains(&trial.original_of(path))) {
                    continue;
                }
                let of_crate = self.repair_crate(&trial, unit, &overlay)?;
                edited.extend(of_crate.files.keys().cloned());
                repair.add(of_crate);
            }
            if edited.is_empty() {
                break;
            }
        }
        if !repair.fixes.is_empty() {
            self.check_all(&repair)?;
        }
        Ok(repair)
    }

    /// One round of edits for one crate.
    fn repair_crate(&self, trial: &Trial, unit: &Unit, overlay: &Overlay) -> Result<Repair, Error> {
        let root = trial.original_of(&unit.invocation.root_path());
        let mut repair = Repair::default();
        if !self.command.owns(&root) {
            return Ok(repair);
        }
        let Some(SafeFixes { sources, mut fixes }) = safe_fixes(unit, overlay, &root)? else { return Ok(repair) };
        let path_of = |name: &str| sources.get(name).map(|source| trial.original_of(&source.path));
        let is_ours = |patch: &Patch| path_of(&patch.place.file).is_some_and(|path| self.command.owns(&path));
        fixes.retain(|fix| fix.patches.iter().all(is_ours));
        let fixes = on_separate_lines(fixes);

        let Some(texts) = applied(&sources, &fixes) else { return Ok(repair) };
        for (name, after) in texts {
            if let (Some(path), Some(source)) = (path_of(&name), sources.get(&name)) {
                repair.files.insert(path, (source.saved.clone(), after));
            }
        }
        repair.fixes = fixes;
        Ok(repair)
    }

    /// Refuses the edits if any target has an error with them that it did not have without.
    fn check_all(&self, repair: &Repair) -> Result<(), Error> {
        let errors_with = |texts: &Texts| {
            let trial = self.command.try_with(texts, Reach::Workspace, self.loan_rule)?;
            let errors: Vec<RustcError> = trial.failed.iter().flat_map(|unit| unit.verdict().errors).collect();
            Ok::<_, Error>((errors, trial.other_failure))
        };
        let refusal = |cause: &str, output: String| Error::NotChecked {
            cause: format!("no file was changed, since {cause}"),
            output,
            help: Some("`cargo regions` shows the fixes, for you to apply".to_owned()),
        };
        let (after, other_failure) = errors_with(&repair.texts())?;
        if let Some(output) = other_failure {
            return Err(refusal("cargo cannot check the whole workspace with the fixes", output));
        }
        // A crate that needs a broken one was never checked before. An edit of lifetimes cannot have given it an
        // error that is about something else.
        let is_suspect = |error: &&RustcError| error.is_about_lifetimes() || error.rendered().contains("lifetime");
        if !after.iter().any(|error| is_suspect(&error)) {
            return Ok(());
        }
        let key = |error: &RustcError| {
            (error.code().map(str::to_owned), error.primary().pop().map(|place| (place.file, place.line)))
        };
        let before: Vec<_> = errors_with(&Texts::new())?.0.iter().map(key).collect();
        let mut new: Vec<String> = Vec::new();
        for error in after.iter().filter(is_suspect).filter(|error| !before.contains(&key(error))) {
            // A library and its tests have the same errors.
            new.extend(Some(error.rendered()).filter(|rendered| !new.contains(rendered)));
        }
        if new.is_empty() {
            return Ok(());
        }
        Err(refusal("with the fixes the workspace has these errors, which were not seen without them", new.concat()))
    }
}

/// The best fix of each error, if that changes only lifetimes, and the texts that their places refer to.
struct SafeFixes {
    sources: Arc<Sources>,
    fixes: Vec<Fix>,
}

fn safe_fixes(unit: &Unit, overlay: &Overlay, root: &Path) -> Result<Option<SafeFixes>, Error> {
    let options = Options { focus: Focus::Errors, fixes: true, control: on_the_terminal(), ..Options::default() };
    let verdict = unit.verdict();
    if !verdict.errors.iter().any(RustcError::is_about_lifetimes) {
        return Ok(None);
    }
    let mut program = Program::default();
    let compiled = compile(overlay, shown(root), Some(verdict), &options, true)?;
    let sources = compiled.0.sources.clone();
    program.add(&mut Grouping::default(), compiled, &options, None)?;
    let mut fixes = Vec::new();
    for group in program.groups.iter().filter(|group| group.has_errors()) {
        group.solve(&mut Solver::new(), |_, report| {
            let best = report.findings().filter_map(|finding| finding.explanation.as_ref()?.fixes.first());
            fixes.extend(best.filter(|fix| fix.keeps_behaviour).cloned());
        })?;
    }
    Ok(Some(SafeFixes { sources, fixes }))
}

/// Two fixes for one line were compiled without each other. The second is left for the next round to find again.
fn on_separate_lines(fixes: Vec<Fix>) -> Vec<Fix> {
    let mut chosen: Vec<Fix> = Vec::new();
    for fix in fixes {
        let is_taken = |patch: &Patch| {
            let mut earlier = chosen.iter().flat_map(|fix| &fix.patches);
            earlier.any(|other| other.place.file == patch.place.file && other.place.line == patch.place.line)
        };
        if !fix.patches.iter().any(is_taken) {
            chosen.push(fix);
        }
    }
    chosen
}

/// The new text of each file that `fixes` change, by its name in spans.
fn applied(sources: &Sources, fixes: &[Fix]) -> Option<Vec<(String, String)>> {
    let mut files: BTreeMap<&String, CodeFix> = BTreeMap::new();
    for Patch { place, replacement } in fixes.iter().flat_map(|fix| &fix.patches) {
        let source = sources.get(&place.file)?;
        let position = |line: u32, column: u32| LinePosition { line: line as usize, column: column as usize };
        let snippet = Snippet {
            file_name: place.file.clone(),
            line_range: LineRange {
                start: position(place.line, place.column),
                end: position(place.end_line, place.end_column),
            },
            range: source.saved_offset(place.start())?..source.saved_offset(place.end())?,
        };
        let replacements = vec![Replacement { snippet, replacement: source.with_line_ends(replacement) }];
        let file = files.entry(&place.file).or_insert_with(|| CodeFix::new(&source.saved));
        file.apply_solution(&Solution { message: String::new(), replacements }).ok()?;
    }
    files.into_iter().map(|(name, file)| Some((name.clone(), file.finish().ok()?))).collect()
}
