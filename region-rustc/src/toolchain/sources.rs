//! The text of the files that rustc's spans name. Each is read once, so that all that is said of it is about one text.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use region_ir::Position;
use region_report::{Patch, Place, SourceFile};

use super::mirror::normalized;
use super::overlay::Texts;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// A file that is larger is not source that anyone wants to see.
const LARGEST: u64 = 1 << 28;

#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) path: PathBuf,
    /// As rustc sees it: without a byte-order mark, and with `\n` for `\r\n`.
    pub(crate) file: Arc<SourceFile>,
    /// As it is saved.
    pub(crate) saved: String,
}

impl Source {
    fn new(name: &str, path: PathBuf, saved: String) -> Source {
        let text = saved.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&saved).replace("\r\n", "\n");
        Source { path, file: Arc::new(SourceFile::new(name, text)), saved }
    }

    /// How many bytes of the file as it is saved come before `position`.
    pub(crate) fn saved_offset(&self, position: Position) -> Option<usize> {
        let line_start = self.file.offset(Position { column: 1, ..position })?;
        let within_line = self.file.offset(position)? - line_start;
        let saved_line_start = match (position.line as usize).checked_sub(2) {
            Some(earlier_ends) => self.saved.match_indices('\n').nth(earlier_ends)?.0 + 1,
            None if self.saved.starts_with(BYTE_ORDER_MARK) => BYTE_ORDER_MARK.len_utf8(),
            None => 0,
        };
        Some(saved_line_start + within_line)
    }

    /// `text` with the line ends that this file has.
    pub(crate) fn with_line_ends(&self, text: &str) -> String {
        let has_returns = self.saved.split_inclusive('\n').next().is_some_and(|line| line.ends_with("\r\n"));
        if has_returns { text.replace('\n', "\r\n") } else { text.to_owned() }
    }
}

/// `--remap-path-prefix=FROM=TO`.
#[derive(Clone, Debug)]
pub(crate) struct Remapping {
    pub(crate) real: PathBuf,
    pub(crate) shown: PathBuf,
}

#[derive(Debug, Default)]
pub(crate) struct Sources {
    /// The directories that a relative name may start from.
    roots: Vec<PathBuf>,
    remappings: Vec<Remapping>,
    /// The names of all files of the crate, where they are known. Its root comes first.
    crate_files: Vec<String>,
    /// What is to be taken for these files, whatever is on disk.
    texts: Texts,
    read: Mutex<BTreeMap<String, Option<Arc<Source>>>>,
}

impl Sources {
    pub(crate) fn new(roots: Vec<PathBuf>, remappings: Vec<Remapping>, crate_paths: &[PathBuf]) -> Self {
        let mut sources = Sources { roots, remappings, ..Sources::default() };
        for path in crate_paths {
            let name = sources.name_of(path);
            if !sources.crate_files.contains(&name) {
                sources.crate_files.push(name);
            }
        }
        sources
    }

    /// The same directories, for a crate that has these files.
    pub(crate) fn with_files(&self, crate_paths: &[PathBuf]) -> Self {
        Sources::new(self.roots.clone(), self.remappings.clone(), crate_paths)
    }

    pub(crate) fn with_texts(self, texts: Texts) -> Self {
        Sources { texts, ..self }
    }

    /// The files that `patches` change, as they would be saved. `None` if two overlap, or one is in no file.
    pub(crate) fn patched(&self, patches: &[Patch]) -> Option<Texts> {
        let mut patches: Vec<&Patch> = patches.iter().collect();
        patches.sort_by_key(|patch| (&patch.place.file, patch.place.start(), patch.place.end()));
        let mut texts = Texts::new();
        for of_file in patches.chunk_by(|patch, next| patch.place.file == next.place.file) {
            let source = self.get(&of_file[0].place.file)?;
            let (mut text, mut copied) = (String::new(), 0);
            for patch in of_file {
                text += source.saved.get(copied..source.saved_offset(patch.place.start())?)?;
                text += &source.with_line_ends(&patch.replacement);
                copied = source.saved_offset(patch.place.end())?;
            }
            texts.insert(normalized(&source.path), (text + &source.saved[copied..]).into());
        }
        Some(texts)
    }

    /// What spans call the file that rustc opens as `path`. The last remapping that applies wins.
    fn name_of(&self, path: &Path) -> String {
        let remap = |remapping: &Remapping| {
            let rest = path.strip_prefix(&remapping.real).ok()?;
            Some(if rest.as_os_str().is_empty() { remapping.shown.clone() } else { remapping.shown.join(rest) })
        };
        self.remappings.iter().rev().find_map(remap).unwrap_or_else(|| path.to_owned()).display().to_string()
    }

    pub(crate) fn crate_files(&self) -> &[String] {
        &self.crate_files
    }

    /// The file that spans call `name`.
    pub(crate) fn get(&self, name: &str) -> Option<Arc<Source>> {
        let mut read = self.read.lock().unwrap_or_else(PoisonError::into_inner);
        if !read.contains_key(name) {
            read.insert(name.to_owned(), self.find(name).map(Arc::new));
        }
        read[name].clone()
    }

    fn find(&self, name: &str) -> Option<Source> {
        let shown = PathBuf::from(name.replace('\\', "/"));
        // A dump can name any file, and only source is to be shown.
        let is_rust = shown.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"));
        if !is_rust && !self.crate_files.iter().any(|file| file == name) {
            return None;
        }
        let read = |path: PathBuf| {
            if let Some(text) = self.texts.get(&normalized(&path)) {
                return Some(Source::new(name, path, text.to_string()));
            }
            path.metadata().ok().filter(|metadata| metadata.is_file() && metadata.len() < LARGEST)?;
            let saved = std::fs::read_to_string(&path).ok()?;
            Some(Source::new(name, path, saved))
        };
        let unmap = |remapping: &Remapping| {
            let rest = shown.strip_prefix(&remapping.shown).ok()?;
            Some(if rest.as_os_str().is_empty() { remapping.real.clone() } else { remapping.real.join(rest) })
        };
        let mut paths = self.remappings.iter().rev().filter_map(unmap).chain([shown.clone()]);
        paths.find_map(|path| self.roots.iter().find_map(|root| read(root.join(&path))))
    }

    pub(crate) fn text_at(&self, place: &Place) -> Option<String> {
        Some(self.get(&place.file)?.file.text_at(place)?.to_owned())
    }

    /// Whether `name` is a file of the crate, as opposed to one of the standard library or of a dependency.
    pub(crate) fn is_own(&self, name: &str) -> bool {
        if self.crate_files.iter().any(|file| file == name) {
            return true;
        }
        let is_library =
            ["core", "alloc", "std"].iter().any(|library| name.contains(&format!("library/{library}/src/")));
        !is_library && (self.crate_files.is_empty() || Path::new(name).is_relative())
    }
}
