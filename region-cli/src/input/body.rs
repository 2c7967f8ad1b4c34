//! One body: where it lies, and what is known of it once it is loaded.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use region_ir::formats::dump::{Mir, Recorded};
use region_ir::formats::notation::{self, Item};
use region_ir::{BodyKind, Problem, ProblemBuilder};

use super::dump::Dump;
use super::facts;
use crate::compile::Compilation;
use crate::failure::{Failure, Outcome};
use crate::source::{Place, SourceFile};

/// Holds the errors of rustc that lie in no body.
const WHOLE_CRATE: &str = "(crate)";

/// What a command wants read besides the problem.
#[derive(Clone, Copy)]
pub struct Needs {
    pub labels: bool,
    pub recorded_sccs: bool,
}

pub struct NotationFile {
    pub file: Arc<SourceFile>,
    pub bodies: Vec<notation::Body>,
}

/// A body that has been found.
pub enum Unit {
    Notation(Arc<NotationFile>, usize),
    Dump(Dump),
    Facts(PathBuf),
    /// A dump that we had rustc write, and the facts to join to it.
    Compiled(Arc<Compilation>, Dump, Option<PathBuf>),
    WholeCrate(Arc<Compilation>),
}

impl Unit {
    pub fn name(&self) -> Option<String> {
        match self {
            Unit::Notation(notation, index) => Some(notation.bodies[*index].problem().name().to_owned()),
            Unit::Dump(dump) | Unit::Compiled(_, dump, _) => dump.name(),
            Unit::Facts(directory) => Some(facts::name(directory)),
            Unit::WholeCrate(_) => Some(WHOLE_CRATE.to_owned()),
        }
    }

    pub fn load(&self, needs: Needs) -> Outcome<Body<'_>> {
        let owned = |problem| either::Left(Box::new(problem));
        let (mut recorded, dump_text) = (None, OnceCell::new());
        let problem = match self {
            Unit::Notation(notation, index) => either::Right(notation.bodies[*index].problem()),
            Unit::Facts(directory) => owned(facts::read(directory)?),
            Unit::WholeCrate(_) => {
                owned(ProblemBuilder::new(WHOLE_CRATE, BodyKind::Function).build().map_err(Failure::new)?)
            }
            Unit::Dump(dump) | Unit::Compiled(_, dump, _) => {
                let (mut problem, answer) = dump.load(needs)?;
                if let Unit::Compiled(.., Some(directory)) = self {
                    let text = dump.whole()?;
                    problem = facts::join(&problem, &Mir::read(&text), directory)?;
                    dump_text.get_or_init(|| Some(text));
                }
                recorded = Some(answer);
                owned(problem)
            }
        };
        Ok(Body { unit: self, problem, recorded, dump_text })
    }
}

pub struct Body<'u> {
    unit: &'u Unit,
    problem: either::Either<Box<Problem>, &'u Problem>,
    /// rustc's answer.
    pub recorded: Option<Recorded>,
    dump_text: OnceCell<Option<String>>,
}

impl Body<'_> {
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The file or directory that it was read from; for Rust code, the root file of its crate.
    pub fn source(&self) -> String {
        match self.unit {
            Unit::Notation(notation, _) => notation.file.name.clone(),
            Unit::Dump(dump) => dump.path().display().to_string(),
            Unit::Facts(directory) => directory.display().to_string(),
            Unit::Compiled(compilation, ..) | Unit::WholeCrate(compilation) => compilation.source.clone(),
        }
    }

    pub fn compilation(&self) -> Option<&Compilation> {
        match self.unit {
            Unit::Compiled(compilation, ..) | Unit::WholeCrate(compilation) => Some(compilation),
            _ => None,
        }
    }

    pub fn is_from_facts(&self) -> bool {
        matches!(self.unit, Unit::Facts(_))
    }

    pub fn dump(&self) -> Option<&Dump> {
        match self.unit {
            Unit::Dump(dump) | Unit::Compiled(_, dump, _) => Some(dump),
            _ => None,
        }
    }

    /// Reads the dump whole, on first need.
    pub fn mir(&self) -> Option<Mir<'_>> {
        self.dump_text.get_or_init(|| self.dump()?.whole().ok()).as_deref().map(Mir::read)
    }

    /// Where the notation states `item`.
    pub fn place(&self, item: Item) -> Option<Place> {
        let Unit::Notation(notation, index) = self.unit else { return None };
        Some(notation.file.place(notation.bodies[*index].place(item)?))
    }

    /// The file that a place of this body calls `name`.
    pub fn source_file(&self, name: &str) -> Option<Arc<SourceFile>> {
        match self.unit {
            Unit::Notation(notation, _) => Some(notation.file.clone()).filter(|it| it.name == name),
            Unit::Compiled(compilation, ..) => SourceFile::find(name, [compilation.root.as_path()]),
            // rustc mostly ran in some directory above its dumps.
            Unit::Dump(dump) => SourceFile::find(name, dump.path().ancestors().skip(1).chain([Path::new("")])),
            Unit::Facts(_) | Unit::WholeCrate(_) => None,
        }
    }
}
