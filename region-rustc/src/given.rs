//! Finding the source of a crate that the user has dumped.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use crate::items::{Conditions, Items};
use crate::lower::Dump;
use crate::mir::first_file;
use crate::toolchain::Sources;

/// More files than this are not one crate's.
const MOST_FILES: usize = 2000;

/// The dumps of one crate share its items, so that each file is parsed once.
static KNOWN: Mutex<Vec<(PathBuf, Weak<Items>)>> = Mutex::new(Vec::new());

/// The crate's root is the dump's own file if that is named after the crate, or else the nearest `lib.rs` or `main.rs`.
pub(crate) fn items_behind(dump: &Dump, sources: &Sources) -> Option<Arc<Items>> {
    let name = PathBuf::from(first_file(&dump.start().ok()?)?);
    let crate_name = dump.path().file_name()?.to_str()?.split('.').next()?;
    let is_named_so = name.file_stem()?.to_string_lossy().replace('-', "_") == crate_name;
    let above = name.ancestors().skip(1).flat_map(|directory| [directory.join("lib.rs"), directory.join("main.rs")]);
    let mut roots = is_named_so.then(|| name.clone()).into_iter().chain(above).chain([name.clone()]);
    let (root, source) = roots.find_map(|root| Some((root.clone(), sources.get(&root.to_string_lossy())?)))?;

    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    known.retain(|(_, items)| items.strong_count() > 0);
    if let Some(items) = known.iter().find(|(path, _)| *path == source.path).and_then(|(_, items)| items.upgrade()) {
        return Some(items);
    }
    let mut files = vec![root.clone()];
    if source.file.text().contains("mod ") {
        add_files(source.path.parent()?, root.parent()?, &mut files);
    }
    let items = Arc::new(Items::new(Arc::new(sources.with_files(&files)), None, Conditions::default()));
    known.push((source.path.clone(), Arc::downgrade(&items)));
    Some(items)
}

/// Adds the `.rs` files under `directory`, which spans call `name`.
fn add_files(directory: &Path, name: &Path, files: &mut Vec<PathBuf>) {
    for entry in std::fs::read_dir(directory.join(".")).into_iter().flatten().flatten() {
        let inner = name.join(entry.file_name());
        if inner.extension().is_some_and(|extension| extension == "rs") {
            files.push(inner);
        } else if entry.file_type().is_ok_and(|kind| kind.is_dir())
            && files.len() < MOST_FILES
            && entry.file_name() != "target"
        {
            add_files(&entry.path(), &inner, files);
        }
    }
}
