//! From the paths on the command line to bodies. Finding them is cheap; each is loaded when its turn comes.

mod body;
mod compiled;
mod dump;
mod facts;
mod search;
mod select;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use region_ir::formats::notation;

pub use body::{Body, Needs};

use crate::args::Options;
use crate::compile::{self, RustcError, Scratch};
use crate::failure::{Failure, Outcome};
use crate::output::Console;
use crate::source::{self, SourceFile};
use body::{NotationFile, Unit};
use dump::Dump;

/// Bodies that are solved together: mostly one, but a function with its closures if rustc has errors in them.
pub struct Batch {
    pub entries: Vec<Entry>,
}

pub struct Entry {
    pub unit: Unit,
    /// Whether `--fn` asks for it.
    pub is_selected: bool,
    /// The errors that rustc places in it.
    pub rustc_errors: Vec<RustcError>,
}

impl From<Unit> for Entry {
    fn from(unit: Unit) -> Self {
        Entry { unit, is_selected: true, rustc_errors: Vec::new() }
    }
}

#[derive(Default)]
pub struct Inputs {
    pub batches: Vec<Batch>,
    /// Where the compilers' dumps lie.
    scratch: Vec<Scratch>,
}

/// What a path on the command line holds.
#[derive(Clone)]
pub enum Given {
    Text(SourceFile),
    Dump(PathBuf),
    Rust(PathBuf),
    Manifest(PathBuf),
    Directory(PathBuf),
}

impl Given {
    pub fn open(path: &Path) -> Outcome<Given> {
        let unreadable = |error| Failure::reading(path, &error);
        if path == Path::new("-") {
            let text = source::read_text(std::io::stdin().lock()).map_err(unreadable)?;
            return Ok(Given::Text(SourceFile::new("-".to_owned(), text)));
        }
        let has_extension = |wanted| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(wanted));
        let kind = path.metadata().map_err(unreadable)?;
        Ok(match path.join("Cargo.toml") {
            manifest if kind.is_dir() && manifest.is_file() => Given::Manifest(manifest),
            _ if kind.is_dir() => Given::Directory(path.into()),
            _ if path.ends_with("Cargo.toml") => Given::Manifest(path.into()),
            _ if has_extension("rs") => Given::Rust(path.into()),
            _ if has_extension("mir") && kind.is_file() => Given::Dump(path.into()),
            _ if has_extension("facts") || has_extension("dot") => {
                let cause = format!("{} is only a part of a body", path.display());
                return Err(Failure::with_help(cause, "give the directory that it is in"));
            }
            _ => Given::Text(SourceFile::new(path.display().to_string(), source::read_file(path).map_err(unreadable)?)),
        })
    }
}

impl Inputs {
    /// An input that fails is reported, and the others go on.
    pub fn gather(
        given: impl Iterator<Item = Outcome<Given>>,
        options: &Options,
        console: &mut Console,
    ) -> Outcome<Self> {
        let mut inputs = Inputs::default();
        for given in given {
            if let Err(failure) = given.and_then(|it| inputs.add(it, options, console)) {
                console.fail(&failure);
            }
        }
        console.stop();
        if !options.patterns.is_empty() && (!inputs.batches.is_empty() || !console.has_failed()) {
            select::apply(&mut inputs.batches, &options.patterns)?;
        }
        Ok(inputs)
    }

    fn push(&mut self, unit: Unit) {
        self.batches.push(Batch { entries: vec![unit.into()] });
    }

    fn add(&mut self, given: Given, options: &Options, console: &mut Console) -> Outcome {
        match given {
            Given::Text(file) => self.add_text(file)?,
            Given::Dump(path) => self.push(Unit::Dump(Dump::File(path))),
            Given::Directory(path) => {
                for found in search::directory(&path)? {
                    match found {
                        Ok(search::Found::Dump(path)) => self.push(Unit::Dump(Dump::File(path))),
                        Ok(search::Found::Facts(path)) => self.push(Unit::Facts(path)),
                        Ok(search::Found::Notation(path)) => Given::open(&path)
                            .and_then(|it| self.add(it, options, console))
                            .unwrap_or_else(|failure| console.fail(&failure)),
                        Err(failure) => console.fail(&failure),
                    }
                }
            }
            Given::Rust(path) => {
                console.start(&format!("running rustc on {}", path.display()), None);
                let compilation = compile::file(&path, &options.rust, self.new_scratch()?)?;
                self.batches.extend(compiled::batches(vec![compilation], options.rust.loans, console));
            }
            Given::Manifest(path) => {
                console.start(&format!("running cargo on {}", path.display()), None);
                let (compilations, failure) = compile::package(&path, options, self.new_scratch()?)?;
                if compilations.is_empty() && failure.is_none() {
                    let cause = format!("cargo checked no target of {}", path.display());
                    return Err(Failure::with_help(
                        cause,
                        "select another target, or turn on the features that it needs",
                    ));
                }
                self.batches.extend(compiled::batches(compilations, options.rust.loans, console));
                return failure.map_or(Ok(()), Err);
            }
        }
        Ok(())
    }

    fn new_scratch(&mut self) -> Outcome<&Scratch> {
        self.scratch.push(Scratch::new()?);
        Ok(&self.scratch[self.scratch.len() - 1])
    }

    fn add_text(&mut self, file: SourceFile) -> Outcome {
        let file = Arc::new(file);
        if file.text.starts_with("// MIR for `") {
            self.push(Unit::Dump(Dump::Text(file)));
        } else if crate::record::looks_saved(&file.text) {
            let cause = format!("{} is saved JSON, which has answers but no constraints", file.name);
            return Err(Failure::with_help(cause, "only `regions diff` takes it"));
        } else {
            let bodies = notation::read(&file.text).map_err(|errors| Failure::Syntax { file: file.clone(), errors })?;
            let notation = Arc::new(NotationFile { file, bodies });
            (0..notation.bodies.len()).for_each(|index| self.push(Unit::Notation(notation.clone(), index)));
        }
        Ok(())
    }
}

pub use select::matching;
