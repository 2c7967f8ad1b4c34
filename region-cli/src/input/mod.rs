//! From the paths on the command line to bodies. Finding them is cheap; each is loaded when its turn comes.

mod given;
mod search;
mod select;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use region_infer::LoanRule;
use region_report::{NotationFile, SourceFile};
use region_rustc::{Control, Focus, Group, Loans, Program};

pub use given::{Given, looks_saved};
pub use select::matching;

use crate::args::Options;
use crate::failure::{Failure, Outcome};
use crate::output::Console;
use crate::signals;
use search::Found;

/// What is solved in one go.
pub enum Bodies {
    Notation(Arc<NotationFile>, usize),
    Rust(Group),
}

impl Bodies {
    /// The names of each body. One whose dump is damaged has none.
    fn names(&self) -> Vec<Vec<String>> {
        match self {
            Bodies::Notation(file, index) => vec![vec![file.body(*index).problem().name().to_owned()]],
            Bodies::Rust(group) => {
                let both_names = |name: region_rustc::BodyName| vec![name.written, name.rustc];
                group.names().into_iter().map(|name| name.map(both_names).unwrap_or_default()).collect()
            }
        }
    }
}

pub struct Batch {
    pub bodies: Bodies,
    /// The positions of those that `--fn` does not ask for.
    pub unselected: Vec<usize>,
}

/// What a command needs of Rust code, beyond what the options say.
#[derive(Clone, Default)]
pub struct Needs {
    pub loans: Loans,
    pub focus: Focus,
    pub fixes: bool,
    pub facts: bool,
    /// Whether rustc's errors are answer enough where its dumps cannot be read.
    pub only_errors: bool,
}

#[derive(Default)]
pub struct Inputs {
    pub batches: Vec<Batch>,
    /// The files that were found in directories.
    pub found_files: Vec<PathBuf>,
}

struct Gatherer<'a> {
    inputs: Inputs,
    rust: region_rustc::Options,
    console: &'a mut Console,
}

fn rust_options(options: &Options, needs: Needs) -> region_rustc::Options {
    let mut rust = region_rustc::Options::default();
    rust.edition.clone_from(&options.rust.edition);
    rust.rustc_flags.clone_from(&options.rust.flags);
    rust.cargo_flags = options.cargo.forwarded();
    rust.target_dir.clone_from(&options.cargo.target_dir);
    rust.loans = if options.rust.loans { Loans::Checked } else { needs.loans };
    (rust.fixes, rust.facts, rust.passes_over_unreadable_dumps) = (needs.fixes, needs.facts, needs.only_errors);
    rust.control = Control::with_listener(|news| eprintln!("note: {}", region_ir::printable(news)));
    rust.loan_rule = options.solving.loan_rule();
    rust.focus = if options.patterns.is_empty() { needs.focus } else { select::focus(&options.patterns) };
    rust
}

impl Inputs {
    /// An input that fails is reported, and the others go on.
    pub fn gather(
        all_given: impl IntoIterator<Item = Outcome<Given>>,
        options: &Options,
        needs: Needs,
        console: &mut Console,
    ) -> Outcome<Self> {
        let mut gatherer = Gatherer { inputs: Inputs::default(), rust: rust_options(options, needs), console };
        for given in all_given {
            gatherer.add_or_report(given);
        }
        let mut inputs = gatherer.inputs;
        console.stop();
        if !options.patterns.is_empty() && (!inputs.batches.is_empty() || !console.has_failed()) {
            inputs.select(&options.patterns)?;
        }
        let is_facts = |batch: &Batch| matches!(&batch.bodies, Bodies::Rust(group) if group.is_facts());
        if options.solving.loan_rule() == Some(LoanRule::Alpha) && inputs.batches.iter().any(is_facts) {
            console.warn(
                "facts state no variance, so every region is taken as invariant, which can add errors".to_owned(),
                "give the `.rs` file or the package; facts that rustc wrote under NLL also lack some drops",
            );
        }
        Ok(inputs)
    }

    fn select(&mut self, patterns: &[String]) -> Outcome {
        let names_by_batch: Vec<Vec<Vec<String>>> = self.batches.iter().map(|batch| batch.bodies.names()).collect();
        let names = names_by_batch.concat();
        if !names.is_empty() && names.iter().all(Vec::is_empty) {
            return Ok(());
        }
        let mut selected = matching(&names, patterns)?.into_iter();
        let batches = std::mem::take(&mut self.batches);
        for (mut batch, bodies) in batches.into_iter().zip(&names_by_batch) {
            for (index, (names, is_selected)) in bodies.iter().zip(&mut selected).enumerate() {
                // One whose name cannot be read stays, to be reported when it is loaded.
                if !is_selected && !names.is_empty() {
                    batch.unselected.push(index);
                }
            }
            if batch.unselected.len() < bodies.len() {
                self.batches.push(batch);
            }
        }
        Ok(())
    }
}

impl Gatherer<'_> {
    fn push(&mut self, bodies: Bodies) {
        let bodies = match bodies {
            Bodies::Rust(group) if self.rust.loans == Loans::Checked => Bodies::Rust(group.with_loans()),
            bodies => bodies,
        };
        self.inputs.batches.push(Batch { bodies, unselected: Vec::new() });
    }

    fn add_or_report(&mut self, given: Outcome<Given>) {
        if let Err(failure) = given.and_then(|given| self.add(given)) {
            self.console.fail(&failure);
        }
    }

    fn add(&mut self, given: Given) -> Outcome {
        match given {
            Given::Text(file) => self.add_text(file),
            Given::Dump(path) => {
                self.push(Bodies::Rust(Group::of_dump(path)));
                Ok(())
            }
            Given::Directory(path) => self.add_directory(&path),
            Given::Rust(path) => self.compile(&path, |options| Program::of_file(&path, options)),
            Given::Manifest(path) => self.compile(&path, |options| Program::of_package(&path, options)),
        }
    }

    fn add_directory(&mut self, directory: &Path) -> Outcome {
        let search = search::directory(directory);
        if search.found.is_empty() {
            let cause = format!("{} has no `.regions` files, NLL dumps or facts", directory.display());
            if search.has_other_dumps {
                return Err(Failure::with_help(
                    cause,
                    "its MIR dumps are of other passes; make them with `-Zdump-mir=nll`",
                ));
            }
            let help = "give a `.rs` file by its name, or a directory within a Cargo package, or one that is not empty";
            return self.add(Given::Manifest(
                region_rustc::find_manifest(directory).ok_or_else(|| Failure::with_help(cause, help))?,
            ));
        }
        for found in search.found {
            match found {
                Ok(Found::Facts(path)) => self.push(Bodies::Rust(Group::of_facts(path))),
                Ok(Found::Dump(path)) => {
                    self.push(Bodies::Rust(Group::of_dump(&path)));
                    self.inputs.found_files.push(path);
                }
                Ok(Found::Notation(path)) => {
                    self.add_or_report(Given::open(&path));
                    self.inputs.found_files.push(path);
                }
                Err(failure) => self.console.fail(&failure),
            }
        }
        Ok(())
    }

    fn add_text(&mut self, file: Arc<SourceFile>) -> Outcome {
        if file.text().starts_with("// MIR for `") {
            self.push(Bodies::Rust(Group::of_dump_text(file)));
            return Ok(());
        }
        if looks_saved(file.text()) {
            let cause = format!("{} is saved JSON, which has answers but no constraints", file.name());
            return Err(Failure::with_help(cause, "only `regions diff` takes it"));
        }
        // The notation comes first, so that no valid file of it is ever taken for Rust.
        let notation = NotationFile::read(file.clone());
        let has_constraints = |notation: &NotationFile| {
            (0..notation.body_count()).any(|index| notation.body(index).problem().region_count() > 1)
        };
        if file.name() == "-"
            && !notation.as_ref().is_ok_and(has_constraints)
            && region_rustc::looks_like_rust(file.text())
        {
            return self.compile(Path::new("stdin"), |options| Program::of_source("<stdin>", file.text(), options));
        }
        let notation = Arc::new(notation.map_err(|errors| Failure::Syntax { file, errors })?);
        for index in 0..notation.body_count() {
            self.push(Bodies::Notation(notation.clone(), index));
        }
        Ok(())
    }

    fn compile(
        &mut self,
        input: &Path,
        compile: impl FnOnce(&region_rustc::Options) -> Result<Program, region_rustc::Error>,
    ) -> Outcome {
        signals::clean_up_on_interrupt();
        self.console.start(&format!("compiling {}", input.display()), None);
        let program = compile(&self.rust)?;
        for failure in program.failures {
            self.console.fail(&failure.into());
        }
        if !program.left_out.is_empty() {
            let title = format!("not checked, since a crate that it needs has errors: {}", program.left_out.join(", "));
            self.console.warn_of_omission(title, "mend those errors first");
        }
        for group in program.groups {
            self.push(Bodies::Rust(group));
        }
        Ok(())
    }
}
