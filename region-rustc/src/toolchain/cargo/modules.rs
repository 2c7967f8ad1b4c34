//! Whether a file is a module of a crate, found without compiling it.
//!
//! This looks at tokens, so it also sees a `mod name;` within a macro call, and ignores `#[cfg]`.

use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use rustc_hash::FxHashSet;

use crate::parser_thread::on_parser_thread;

/// A file that is still to be searched.
struct Module {
    file: PathBuf,
    /// Where the files of its `mod name;` lie.
    directory: PathBuf,
}

/// Whether the crate that starts at `root` takes in the canonical path `wanted`.
pub(crate) fn crate_includes(root: &Path, wanted: &Path) -> bool {
    on_parser_thread(|| {
        let mut seen = FxHashSet::default();
        let mut stack = vec![beside_its_modules(root.to_owned())];
        while let Some(module) = stack.pop() {
            let Ok(file) = module.file.canonicalize() else { continue };
            if file == wanted {
                return true;
            }
            if seen.insert(file)
                && let Ok(text) = std::fs::read_to_string(&module.file)
                && let Ok(tokens) = text.parse()
            {
                let own_directory = module.file.parent().unwrap_or(Path::new(""));
                find_modules(tokens, &module.directory, own_directory, &mut stack);
            }
        }
        false
    })
}

fn beside_its_modules(file: PathBuf) -> Module {
    Module { directory: file.parent().unwrap_or(Path::new("")).to_owned(), file }
}

/// `path_base` is what `#[path]` and `include!` are relative to.
fn find_modules(tokens: TokenStream, directory: &Path, path_base: &Path, found: &mut Vec<Module>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        match (&tokens[..index], token) {
            ([.., TokenTree::Ident(keyword), TokenTree::Ident(name)], _) if keyword == "mod" => {
                let inner = directory.join(name.to_string().trim_start_matches("r#"));
                if let TokenTree::Group(body) = token {
                    find_modules(body.stream(), &inner, &inner, found);
                } else {
                    found.push(Module { file: inner.with_extension("rs"), directory: inner.clone() });
                    found.push(beside_its_modules(inner.join("mod.rs")));
                }
            }
            ([.., TokenTree::Ident(name), TokenTree::Punct(_)], _) if name == "path" || name == "include" => {
                let literal = token.to_string();
                found.push(beside_its_modules(path_base.join(literal.trim_matches(['(', ')', '"']))));
            }
            (_, TokenTree::Group(group)) => find_modules(group.stream(), directory, path_base, found),
            _ => {}
        }
    }
}
