//! Reading a dump and the graphs beside it, and no more of them than is needed.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use region_ir::Problem;
use region_ir::formats::dump::{DumpError, Header, Recorded, body_name, header_length};

use super::Needs;
use crate::failure::{Failure, Outcome};
use crate::source::{self, SourceFile};

#[derive(Clone)]
pub enum Dump {
    File(PathBuf),
    /// From stdin, or from a file of another name.
    Text(Arc<SourceFile>),
}

/// Most headers are shorter.
const FIRST_READ: usize = 1 << 13;

impl Dump {
    pub fn path(&self) -> &Path {
        match self {
            Dump::File(path) => path,
            Dump::Text(file) => Path::new(&file.name),
        }
    }

    pub fn whole(&self) -> Outcome<String> {
        match self {
            Dump::File(path) => source::read_file(path).map_err(|error| Failure::reading(path, &error)),
            Dump::Text(file) => Ok(file.text.clone()),
        }
    }

    fn header(&self) -> Outcome<String> {
        match self {
            Dump::File(path) => read_start(path, header_length).map_err(|error| Failure::reading(path, &error)),
            Dump::Text(_) => self.whole(),
        }
    }

    pub fn name(&self) -> Option<String> {
        Some(body_name(&self.header().ok()?).ok()?.to_owned())
    }

    pub fn load(&self, needs: Needs) -> Outcome<(Problem, Recorded)> {
        let text = self.header()?;
        let mut header = Header::read(&text).map_err(|error| refused(self.path(), &error))?;
        let regions = self.graph("regioncx.all.dot", needs.labels || header.has_placeholders())?;
        if let Some((path, text)) = &regions {
            header.read_regions_graph(text).map_err(|error| refused(path, &error))?;
        }
        if let Some((path, text)) = self.graph("regioncx.scc.dot", needs.recorded_sccs)? {
            header.read_scc_graph(&text).map_err(|error| refused(&path, &error))?;
        }
        header.finish().map_err(|error| refused(self.path(), &error))
    }

    /// The nodes of a graph, if it is wanted and there.
    pub fn graph(&self, extension: &str, wanted: bool) -> Outcome<Option<(PathBuf, String)>> {
        let (Dump::File(dump), true) = (self, wanted) else { return Ok(None) };
        let path = dump.with_extension(extension);
        let is_edge = |line: &[u8]| line.iter().take_while(|&&it| it != b'[').any(|&it| it == b'>');
        let past_the_nodes = |start: &[u8]| {
            let mut last_lines = start.rsplit(|&it| it == b'\n');
            let unfinished = last_lines.next()?.len();
            last_lines.next().is_some_and(|it| is_edge(it) || it == b"}").then(|| start.len() - unfinished)
        };
        match read_start(&path, past_the_nodes) {
            Ok(text) => Ok(Some((path, text))),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(Failure::reading(&path, &error)),
        }
    }
}

/// Reads until `enough` says how many bytes are needed, or else to the end.
fn read_start(path: &Path, enough: impl Fn(&[u8]) -> Option<usize>) -> io::Result<String> {
    let mut file = File::open(path)?;
    let (mut bytes, mut filled) = (vec![0; FIRST_READ], 0);
    loop {
        let read = file.read(&mut bytes[filled..])?;
        filled += read;
        if source::wide_encoding(&bytes[..filled]).is_some() || filled >= 1 << 28 {
            return source::read_text(bytes[..filled].chain(file));
        }
        if let Some(length) = enough(&bytes[..filled]).or((read == 0).then_some(filled)) {
            bytes.truncate(length);
            return String::from_utf8(bytes).or_else(|it| source::read_text(it.as_bytes()));
        }
        if filled == bytes.len() {
            bytes.try_reserve(filled)?;
            bytes.resize(2 * filled, 0);
        }
    }
}

fn refused(path: &Path, error: &DumpError) -> Failure {
    let line = error.line().map_or(String::new(), |line| format!(":{line}"));
    Failure::new(format_args!("{}{line}: {error}", path.display()))
}
