//! A picture of the file system in which some files have another text.
//!
//! Those files and the directories above them are real. All else in those directories is a link to the user's own, so
//! that any relative path, in `include_str!` or `#[path]` or a procedural macro, finds what it would have found.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::scratch;

/// An absolute path without `.` and `..`.
pub(crate) fn normalized(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        match component {
            Component::ParentDir => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}

/// It is removed when it is dropped, so that no tool that follows links ever meets it.
pub(super) struct Mirror {
    root: PathBuf,
}

impl Mirror {
    /// The paths of `files` and the `directory` in which the compiler runs are [`normalized`].
    pub(super) fn build(root: PathBuf, directory: &Path, files: &BTreeMap<PathBuf, Arc<str>>) -> io::Result<Mirror> {
        let _ = std::fs::remove_dir_all(&root);
        scratch::remove_on_interrupt(&root);
        let mirror = Mirror { root };
        let parents = files.keys().flat_map(|file| file.ancestors().skip(1));
        let real_directories: BTreeSet<&Path> = directory.ancestors().chain(parents).collect();
        // All that is written comes before the first link, so nothing can be written through one.
        for directory in &real_directories {
            std::fs::create_dir_all(mirror.path_of(directory))?;
        }
        for (file, text) in files {
            std::fs::write(mirror.path_of(file), text.as_bytes())?;
        }
        for directory in &real_directories {
            for original in std::fs::read_dir(directory).into_iter().flatten().flatten().map(|entry| entry.path()) {
                if !real_directories.contains(original.as_path()) && !files.contains_key(&original) {
                    link(&original, &mirror.path_of(&original))?;
                }
            }
        }
        Ok(mirror)
    }

    /// Where the mirror has an absolute path.
    pub(super) fn path_of(&self, original: &Path) -> PathBuf {
        let is_named = |component: &Component<'_>| !matches!(component, Component::Prefix(_) | Component::RootDir);
        self.root.join(original.components().filter(is_named).collect::<PathBuf>())
    }

    /// The other way round. A path outside the mirror stays as it is.
    pub(super) fn original_of(&self, path: &Path) -> PathBuf {
        path.strip_prefix(&self.root).map_or_else(|_| path.to_owned(), |within| Path::new("/").join(within))
    }
}

impl Drop for Mirror {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.root);
    }
}

#[cfg(unix)]
fn link(original: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(original, link)
}

/// Symbolic links may need a privilege here. What cannot be linked is left out, and rustc says if it misses it.
#[cfg(not(unix))]
fn link(original: &Path, link: &Path) -> io::Result<()> {
    let _ = std::fs::hard_link(original, link);
    Ok(())
}
