//! The protocol's positions and URIs, and rustc's places and paths.

use std::path::{Path, PathBuf};

use lsp_types::{Position, PositionEncodingKind, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use region_report::Place;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// What the protocol counts within a line. rustc counts characters.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    const ALL: [Encoding; 3] = [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32];

    /// The first that the client offers.
    pub fn among(offered: &[PositionEncodingKind]) -> Self {
        let known = |kind: &PositionEncodingKind| Encoding::ALL.into_iter().find(|encoding| encoding.kind() == *kind);
        offered.iter().find_map(known).unwrap_or_default()
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
            Encoding::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn width(self, character: char) -> u32 {
        match self {
            Encoding::Utf8 => character.len_utf8() as u32,
            Encoding::Utf16 => character.len_utf16() as u32,
            Encoding::Utf32 => 1,
        }
    }

    /// The byte of `text` at `position`. One beyond the end of its line means that end.
    pub fn offset(self, text: &str, position: Position) -> usize {
        let start: usize = text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
        let (mut offset, mut units) = (start, 0);
        for character in text[start..].lines().next().unwrap_or_default().chars() {
            units += self.width(character);
            if units > position.character {
                break;
            }
            offset += character.len_utf8();
        }
        offset
    }

    pub fn for_rustc(self, text: &str, position: Position) -> region_ir::Position {
        let before = text[..self.offset(text, position)].trim_start_matches(BYTE_ORDER_MARK);
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() as u32 + 1;
        region_ir::Position { line: position.line.saturating_add(1), column }
    }

    pub fn range(self, text: &str, place: &Place) -> Range {
        let position = |line: u32, column: u32| {
            let line = line.saturating_sub(1);
            let mark = usize::from(line == 0 && text.starts_with(BYTE_ORDER_MARK));
            let characters = text.lines().nth(line as usize).unwrap_or_default().chars();
            let before = characters.take(mark + column.saturating_sub(1) as usize);
            Position { line, character: before.map(|character| self.width(character)).sum() }
        };
        Range { start: position(place.line, place.column), end: position(place.end_line, place.end_column) }
    }
}

/// A document that is no file, such as `untitled:1`, has a path at which there is none.
pub fn path_of(uri: &Uri) -> PathBuf {
    if !uri.as_str().starts_with("file:") {
        return PathBuf::from(uri.as_str());
    }
    let path = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    PathBuf::from(if cfg!(windows) { path.trim_start_matches('/') } else { &path })
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    let path = std::path::absolute(path).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED)).parse().ok()
}
