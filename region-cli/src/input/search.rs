//! Searching a directory for notation, dumps and facts.

use std::path::{Path, PathBuf};

use region_ir::formats::natural_order;

use crate::failure::{Failure, Outcome};

pub enum Found {
    Notation(PathBuf),
    Dump(PathBuf),
    Facts(PathBuf),
}

/// In the order of the names, files before directories. Hidden entries are passed over, and so are
/// links to directories, which could lead in a circle.
pub fn directory(top: &Path) -> Outcome<Vec<Outcome<Found>>> {
    let (mut found, mut stack, mut has_other_dumps) = (Vec::new(), vec![top.to_owned()], false);
    while let Some(directory) = stack.pop() {
        let (mut files, mut directories, mut has_facts) = (Vec::new(), Vec::new(), false);
        let listed = std::fs::read_dir(&directory).and_then(|mut entries| {
            entries.try_for_each(|entry| {
                let entry = entry?;
                let name = entry.file_name();
                let ends_with = |end: &str| name.as_encoded_bytes().ends_with(end.as_bytes());
                if name.as_encoded_bytes().starts_with(b".") {
                    return Ok(());
                }
                if entry.file_type()?.is_dir() {
                    directories.push(name);
                } else if ends_with(".nll.0.mir") || ends_with(".regions") {
                    files.push(name);
                } else {
                    has_facts |= ends_with(".facts");
                    has_other_dumps |= ends_with(".mir");
                }
                Ok(())
            })
        });
        found.extend(listed.err().map(|error| Err(Failure::reading(&directory, &error))));
        found.extend(has_facts.then(|| Ok(Found::Facts(directory.clone()))));
        let sorted = |names: Vec<std::ffi::OsString>| {
            let mut names: Vec<_> = names.into_iter().map(|it| (it.to_string_lossy().into_owned(), it)).collect();
            names.sort_unstable_by(|a, b| natural_order(&a.0, &b.0));
            names.into_iter().map(|it| directory.join(it.1))
        };
        let is_dump = |path: &Path| path.extension().is_some_and(|it| it == "mir");
        found.extend(sorted(files).map(|it| Ok(if is_dump(&it) { Found::Dump(it) } else { Found::Notation(it) })));
        stack.extend(sorted(directories).rev());
    }
    if found.is_empty() {
        let help = if has_other_dumps {
            "its MIR dumps are of other passes; make them with `-Zdump-mir=nll`"
        } else {
            "give a `.rs` file by its name, or a directory with a Cargo.toml, or one that is not empty"
        };
        let cause = format!("{} has no `.regions` files, NLL dumps or facts", top.display());
        return Err(Failure::with_help(cause, help));
    }
    Ok(found)
}
