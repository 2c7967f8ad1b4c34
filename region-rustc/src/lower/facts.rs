//! The files of a facts directory.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor};
use std::path::Path;

use region_ir::Problem;
use region_ir::formats::dump::Mir;
use region_ir::formats::facts::{self, Extras, FactsError};
use region_report::{is_utf16, read_text};

use crate::error::Error;

pub(crate) fn name(directory: &Path) -> String {
    let absolute = directory.canonicalize().unwrap_or_else(|_| directory.to_owned());
    directory.file_name().or(absolute.file_name()).unwrap_or_default().to_string_lossy().into_owned()
}

pub(crate) fn read(name: &str, directory: &Path, extras: Extras) -> Result<Problem, Error> {
    facts::read_with(name, facts::kind_by_name(name), extras, |relation| open(directory, relation))
        .map_err(|error| refused(directory, &error))
}

pub(crate) fn join(problem: &Problem, dump: &str, directory: &Path) -> Result<Problem, Error> {
    facts::join(problem, &Mir::read(dump), |relation| open(directory, relation))
        .map_err(|error| refused(directory, &error))
}

fn open(directory: &Path, relation: &str) -> io::Result<Option<Box<dyn BufRead>>> {
    let mut file = match File::open(directory.join(format!("{relation}.facts"))) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        file => BufReader::with_capacity(1 << 16, file?),
    };
    if is_utf16(file.fill_buf()?) {
        return Ok(Some(Box::new(Cursor::new(read_text(file)?))));
    }
    Ok(Some(Box::new(file)))
}

fn refused(directory: &Path, error: &FactsError) -> Error {
    Error::Malformed(match error {
        // These start with the name of a file in the directory.
        FactsError::Io(..) | FactsError::Malformed { .. } => directory.join(error.to_string()).display().to_string(),
        _ => format!("{}: {error}", directory.display()),
    })
}
