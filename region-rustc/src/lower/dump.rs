//! Reading a dump and the graphs beside it, and no more of them than is needed.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use region_ir::Problem;
use region_ir::formats::dump::{DumpError, Header, Recorded, body_name, header_length};
use region_report::{SourceFile, is_utf16, read_text};

use crate::error::Error;
use crate::mir::may_return_opaque_type;

#[derive(Clone, Debug)]
pub(crate) enum Dump {
    File(PathBuf),
    Text(Arc<SourceFile>),
}

/// What is to be read besides the problem.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The regions' names in the source.
    Explaining,
    /// rustc's SCCs.
    Verifying,
}

pub(crate) struct Loaded {
    pub(crate) problem: Problem,
    pub(crate) recorded: Recorded,
    /// Whether the signature may return `impl Trait`.
    pub(crate) may_be_opaque: bool,
}

/// Most headers are shorter.
const FIRST_READ: usize = 1 << 13;
/// From here on the file is read by the function that knows the limit on its size.
const LONGEST_START: usize = 1 << 28;

impl Dump {
    pub(crate) fn path(&self) -> &Path {
        match self {
            Dump::File(path) => path,
            Dump::Text(file) => Path::new(file.name()),
        }
    }

    pub(crate) fn whole(&self) -> Result<String, Error> {
        match self {
            Dump::File(path) => File::open(path).and_then(read_text).map_err(Error::reading(path)),
            Dump::Text(file) => Ok(file.text().to_owned()),
        }
    }

    /// At least the header and the first line of the MIR, which is the signature.
    pub(crate) fn start(&self) -> Result<String, Error> {
        let past_the_signature = |start: &[u8]| {
            let header = header_length(start)?;
            Some(header + start[header..].iter().position(|&byte| byte == b'\n')?)
        };
        match self {
            Dump::File(path) => read_start(path, past_the_signature).map_err(Error::reading(path)),
            Dump::Text(_) => self.whole(),
        }
    }

    pub(crate) fn name(&self) -> Option<String> {
        Some(body_name(&self.start().ok()?).ok()?.to_owned())
    }

    pub(crate) fn load(&self, purpose: Purpose) -> Result<Loaded, Error> {
        let text = self.start()?;
        let mut header = Header::read(&text).map_err(|error| refused(self.path(), &error))?;
        let mir = header_length(text.as_bytes()).and_then(|length| text.get(length..)).unwrap_or_default();
        let may_be_opaque = mir.lines().next().is_some_and(may_return_opaque_type);

        let needs_regions = purpose == Purpose::Explaining || header.has_placeholders() || may_be_opaque;
        let regions = if needs_regions { self.graph_nodes("regioncx.all.dot")? } else { None };
        if let Some((path, text)) = &regions {
            header.read_regions_graph(text).map_err(|error| refused(path, &error))?;
        }
        if purpose == Purpose::Verifying
            && let Some((path, text)) = self.graph_nodes("regioncx.scc.dot")?
        {
            header.read_scc_graph(&text).map_err(|error| refused(&path, &error))?;
        }
        let (problem, recorded) = header.finish().map_err(|error| refused(self.path(), &error))?;
        Ok(Loaded { problem, recorded, may_be_opaque })
    }

    /// The start of a graph, up to its first edge, if the graph is there.
    fn graph_nodes(&self, extension: &str) -> Result<Option<(PathBuf, String)>, Error> {
        let Dump::File(dump) = self else { return Ok(None) };
        let path = dump.with_extension(extension);
        let is_edge = |line: &[u8]| line.iter().take_while(|&&byte| byte != b'[').any(|&byte| byte == b'>');
        let past_the_nodes = |start: &[u8]| {
            let mut last_lines = start.rsplit(|&byte| byte == b'\n');
            let unfinished_line = last_lines.next()?;
            let last_line = last_lines.next()?;
            (is_edge(last_line) || last_line == b"}").then(|| start.len() - unfinished_line.len())
        };
        match read_start(&path, past_the_nodes) {
            Ok(text) => Ok(Some((path, text))),
            // A graph's name is longer than its dump's, and can be too long.
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::InvalidFilename) => Ok(None),
            Err(error) => Err(Error::Read(path, error)),
        }
    }
}

/// Reads until `enough` says how many bytes are needed, or else to the end.
fn read_start(path: &Path, enough: impl Fn(&[u8]) -> Option<usize>) -> io::Result<String> {
    let mut file = File::open(path)?;
    let mut bytes = vec![0; FIRST_READ];
    let mut filled = 0;
    loop {
        let read = file.read(&mut bytes[filled..])?;
        filled += read;
        if is_utf16(&bytes[..filled]) || filled >= LONGEST_START {
            return read_text(bytes[..filled].chain(file));
        }
        if let Some(length) = enough(&bytes[..filled]).or((read == 0).then_some(filled)) {
            bytes.truncate(length);
            return String::from_utf8(bytes).or_else(|error| read_text(error.as_bytes()));
        }
        if filled == bytes.len() {
            bytes.try_reserve(filled)?;
            bytes.resize(2 * filled, 0);
        }
    }
}

fn refused(path: &Path, error: &DumpError) -> Error {
    let line = error.line().map_or(String::new(), |line| format!(":{line}"));
    Error::Malformed(format!("{}{line}: {error}", path.display()))
}
