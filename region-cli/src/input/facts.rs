//! The files of a facts directory.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor};
use std::path::Path;

use region_ir::Problem;
use region_ir::formats::dump::Mir;
use region_ir::formats::facts::{self, FactsError};

use crate::failure::{Failure, Outcome};
use crate::source;

pub fn name(directory: &Path) -> String {
    let absolute = directory.canonicalize().unwrap_or_else(|_| directory.to_owned());
    directory.file_name().or(absolute.file_name()).unwrap_or_default().to_string_lossy().into_owned()
}

pub fn read(directory: &Path) -> Outcome<Problem> {
    facts::read(&name(directory), |relation| open(directory, relation)).map_err(|error| failure(directory, &error))
}

pub fn join(problem: &Problem, mir: &Mir<'_>, directory: &Path) -> Outcome<Problem> {
    facts::join(problem, mir, |relation| open(directory, relation)).map_err(|error| failure(directory, &error))
}

fn open(directory: &Path, relation: &str) -> io::Result<Option<Box<dyn BufRead>>> {
    let mut file = match File::open(directory.join(format!("{relation}.facts"))) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        file => BufReader::with_capacity(1 << 16, file?),
    };
    if source::wide_encoding(file.fill_buf()?).is_some() {
        return Ok(Some(Box::new(Cursor::new(source::read_text(file)?))));
    }
    Ok(Some(Box::new(file)))
}

fn failure(directory: &Path, error: &FactsError) -> Failure {
    match error {
        FactsError::Io(..) | FactsError::Malformed { .. } => Failure::new(directory.join(error.to_string()).display()),
        _ => Failure::new(format_args!("{}: {error}", directory.display())),
    }
}
