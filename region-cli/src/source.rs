//! Text files as people have them, and places in them.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use region_ir::{Position, Span};
use serde::{Deserialize, Serialize};

/// The most bytes of one file that are held in memory.
const LARGEST_FILE: u64 = 1 << 30;

/// UTF-16, told by a byte-order mark or by the zero half of a first ASCII character.
pub fn wide_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Text with `\n` for line ends and no byte-order mark. A byte that is not UTF-8 becomes U+FFFD,
/// which the notation accepts only in comments.
pub fn read_text(reader: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    if reader.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 > LARGEST_FILE {
        return Err(io::Error::other(format!("it is larger than {} GiB, which is the limit", LARGEST_FILE >> 30)));
    }
    let mut text = match wide_encoding(&bytes) {
        Some(encoding) => encoding.decode_with_bom_removal(&bytes).0.into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|it| String::from_utf8_lossy(it.as_bytes()).into_owned()),
    };
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

pub fn read_file(path: &Path) -> io::Result<String> {
    read_text(File::open(path)?)
}

/// A stretch of a file. Lines and columns count from 1, and the end is just past it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Place {
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
}

impl From<Span<'_>> for Place {
    fn from(Span { file, start, end }: Span<'_>) -> Self {
        Place { file: file.into(), line: start.line, column: start.column, end_line: end.line, end_column: end.column }
    }
}

impl Place {
    pub fn start(&self) -> Position {
        Position { line: self.line, column: self.column }
    }

    pub fn end(&self) -> Position {
        Position { line: self.end_line, column: self.end_column }
    }

    pub fn contains(&self, inner: &Place) -> bool {
        self.file == inner.file && self.start() <= inner.start() && inner.end() <= self.end()
    }

    pub fn nests_with(&self, other: &Place) -> bool {
        self.contains(other) || other.contains(self)
    }
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
    line_starts: Vec<usize>,
}

impl SourceFile {
    pub fn new(name: String, text: String) -> Self {
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|it| it.0 + 1)).collect();
        SourceFile { name, text, line_starts }
    }

    /// The Rust file that a span calls `name`, under the first of the `roots` that has it.
    /// A span comes from the input, so it gets to read nothing but regular `.rs` files.
    pub fn find<'a>(name: &str, roots: impl IntoIterator<Item = &'a Path>) -> Option<Arc<SourceFile>> {
        static READ: Mutex<BTreeMap<PathBuf, Option<Arc<SourceFile>>>> = Mutex::new(BTreeMap::new());
        let relative = Some(name.replace('\\', "/")).filter(|it| it.ends_with(".rs"))?;
        let mut read = READ.lock().unwrap_or_else(PoisonError::into_inner);
        roots.into_iter().find_map(|root| {
            let file = read.entry(root.join(&relative)).or_insert_with_key(|path| {
                let text = path.is_file().then(|| read_file(path).ok())??;
                Some(Arc::new(SourceFile::new(name.to_owned(), text)))
            });
            file.clone()
        })
    }

    /// A line without its end.
    pub fn line(&self, number: u32) -> Option<&str> {
        let start = *self.line_starts.get((number as usize).checked_sub(1)?)?;
        Some(&self.text[start..self.line_starts.get(number as usize).map_or(self.text.len(), |next| next - 1)])
    }

    pub fn offset(&self, at: Position) -> Option<usize> {
        let line = self.line(at.line)?;
        let mut columns = line.char_indices().map(|it| it.0).chain([line.len()]);
        Some(self.line_starts[at.line as usize - 1] + columns.nth((at.column as usize).checked_sub(1)?)?)
    }

    /// The text at `place`, unless the file has no such place.
    pub fn text_at(&self, place: &Place) -> Option<&str> {
        self.text.get(self.offset(place.start())?..self.offset(place.end())?)
    }

    pub fn place(&self, bytes: Range<usize>) -> Place {
        let position = |offset: usize| {
            let line = self.line_starts.partition_point(|&it| it <= offset);
            let before = self.text.get(self.line_starts[line - 1]..offset).unwrap_or_default();
            Position { line: line as u32, column: before.chars().count() as u32 + 1 }
        };
        Span { file: &self.name, start: position(bytes.start), end: position(bytes.end) }.into()
    }
}
