//! Which file is which module.

use std::path::{Path, PathBuf};

use super::Items;
use super::outline::{Binding, ScopeId};

/// A module that is a file, and how the crate gets to it.
#[derive(Clone)]
struct ModuleFile {
    name: String,
    /// Where the files of its own `mod name;` lie.
    directory: PathBuf,
    /// The scope that declares it. The crate's root has none.
    parent: Option<ScopeId>,
}

fn directory_of(file: &str) -> PathBuf {
    Path::new(file).parent().unwrap_or(Path::new("")).to_owned()
}

fn root_file(items: &Items) -> Option<ModuleFile> {
    let name = items.sources.crate_files().first()?.clone();
    Some(ModuleFile { directory: directory_of(&name), name, parent: None })
}

pub(super) fn root(items: &Items) -> Option<ScopeId> {
    Some(ScopeId { file: root_file(items)?.name.into(), index: 0 })
}

/// The file of the `mod name;` that stands in the scope `index` of `within`.
fn child(items: &Items, within: &ModuleFile, index: usize, name: &str, path: Option<&str>) -> Option<ModuleFile> {
    let outline = items.outline(&within.name)?;
    let scopes = std::iter::successors(Some(index), |&index| outline.scopes[index].parent);
    let mut inline: Vec<&str> = scopes.filter_map(|index| outline.scopes[index].module_name.as_deref()).collect();
    inline.reverse();
    let directory = within.directory.join(inline.into_iter().filter(|name| !name.is_empty()).collect::<PathBuf>());

    let own_directory = directory.join(name.trim_start_matches("r#"));
    let candidates = match path {
        Some(path) if index == 0 => vec![directory_of(&within.name).join(path)],
        Some(path) => vec![directory.join(path)],
        None => vec![own_directory.with_extension("rs"), own_directory.join("mod.rs")],
    };
    let is_candidate = |file: &&String| candidates.iter().any(|candidate| candidate == Path::new(file));
    let file = items.sources.crate_files().iter().find(is_candidate)?;
    let parent = Some(ScopeId { file: within.name.as_str().into(), index });
    Some(ModuleFile {
        name: file.clone(),
        directory: if path.is_some() { directory_of(file) } else { own_directory },
        parent,
    })
}

/// Walks down from the root, and parses only the files that `file` could lie under.
fn locate(items: &Items, file: &str) -> Option<ModuleFile> {
    let mut pending = vec![(root_file(items)?, 0)];
    while let Some((module, depth)) = pending.pop() {
        if module.name == file {
            return Some(module);
        }
        // A `#[path]` can lead in a circle.
        let Some(outline) = items.outline(&module.name).filter(|_| depth < 32) else { continue };
        for (index, scope) in outline.scopes.iter().enumerate() {
            for (name, binding) in &scope.names {
                let Binding::ModuleFile(path) = binding else { continue };
                let Some(child) = child(items, &module, index, name, path.as_deref()) else { continue };
                if child.name == file || Path::new(file).starts_with(&child.directory) {
                    pending.push((child, depth + 1));
                }
            }
        }
    }
    None
}

/// The module that a `mod name;` in `scope` declares.
pub(super) fn declared(items: &Items, scope: &ScopeId, name: &str, path: Option<&str>) -> Option<ScopeId> {
    let file = child(items, &locate(items, &scope.file)?, scope.index, name, path)?;
    Some(ScopeId { file: file.name.into(), index: 0 })
}

/// The module that `scope` is, or that it is a block of.
pub(super) fn around(items: &Items, scope: &ScopeId) -> Option<ScopeId> {
    let outline = items.outline(&scope.file)?;
    let mut scopes = std::iter::successors(Some(scope.index), |&index| outline.scopes[index].parent);
    Some(ScopeId { index: scopes.find(|&index| outline.scopes[index].module_name.is_some())?, ..scope.clone() })
}

/// What `super` means in `scope`.
pub(super) fn parent(items: &Items, scope: &ScopeId) -> Option<ScopeId> {
    let module = around(items, scope)?;
    match items.outline(&module.file)?.scopes[module.index].parent {
        Some(index) => around(items, &ScopeId { index, ..module }),
        None => around(items, &locate(items, &module.file)?.parent?),
    }
}
