//! Data flows one way through the modules of each crate.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use petgraph::graphmap::DiGraphMap;
use syn::visit::{self, Visit};

const CRATES: [&str; 7] =
    ["region-ir", "region-graph", "region-infer", "region-places", "region-report", "region-rustc", "region-cli"];

/// What all stages of the Rust front end use, and then the stages.
const STAGES: [&str; 10] =
    ["control", "error", "options", "parser_thread", "toolchain", "mir", "items", "lower", "causes", "fixes"];

/// The second segment of each path that starts with `crate`.
#[derive(Default)]
struct Imports(BTreeSet<String>);

fn first_names(tree: &syn::UseTree) -> Vec<String> {
    match tree {
        syn::UseTree::Path(path) => vec![path.ident.to_string()],
        syn::UseTree::Name(name) => vec![name.ident.to_string()],
        syn::UseTree::Rename(rename) => vec![rename.ident.to_string()],
        syn::UseTree::Group(group) => group.items.iter().flat_map(first_names).collect(),
        syn::UseTree::Glob(_) => Vec::new(),
    }
}

impl Visit<'_> for Imports {
    fn visit_use_path(&mut self, path: &syn::UsePath) {
        if path.ident == "crate" {
            self.0.extend(first_names(&path.tree));
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 && path.segments[0].ident == "crate" {
            self.0.insert(path.segments[1].ident.to_string());
        }
        visit::visit_path(self, path);
    }
}

fn add_imports(path: &Path, imports: &mut Imports) {
    if path.is_dir() {
        tests::files(path, "").iter().for_each(|inner| add_imports(inner, imports));
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        imports.visit_file(&syn::parse_file(&tests::read(path)).unwrap());
    }
}

/// Each module at the top of a crate, with the others that it imports, also by way of the root's re-exports.
fn modules(source: &Path) -> BTreeMap<String, BTreeSet<String>> {
    let mut homes = BTreeMap::new();
    for root in tests::files(source, "/lib.rs") {
        for item in syn::parse_file(&tests::read(root)).unwrap().items {
            if let syn::Item::Use(syn::ItemUse { tree: syn::UseTree::Path(path), .. }) = item {
                homes.extend(first_names(&path.tree).into_iter().map(|name| (name, path.ident.to_string())));
            }
        }
    }
    let mut modules = BTreeMap::new();
    for path in tests::files(source, "").into_iter().filter(|path| !path.ends_with("lib.rs")) {
        let (name, mut imports) = (path.file_stem().unwrap().to_string_lossy().into_owned(), Imports::default());
        add_imports(&path, &mut imports);
        let is_a_module = |name: &str| source.join(name).exists() || source.join(format!("{name}.rs")).exists();
        let home = |it: String| if is_a_module(&it) { Some(it) } else { homes.get(&it).cloned() };
        modules.insert(name.clone(), imports.0.into_iter().filter_map(home).filter(|it| *it != name).collect());
    }
    modules
}

fn cycles(source: &Path) -> Vec<String> {
    let modules = modules(source);
    let edges = modules.iter().flat_map(|(name, imports)| imports.iter().map(move |other| (&name[..], &other[..])));
    let graph = DiGraphMap::<&str, ()>::from_edges(edges);
    let within = |cycle: Vec<&str>| {
        let edges = graph.all_edges().filter(|(from, to, ())| cycle.contains(from) && cycle.contains(to));
        Vec::from_iter(edges.map(|(from, to, ())| format!("{from} -> {to}"))).join(", ")
    };
    petgraph::algo::tarjan_scc(&graph).into_iter().filter(|cycle| cycle.len() > 1).map(within).collect()
}

#[test]
fn no_modules_import_each_other() {
    let found = CRATES.map(|name| (name, cycles(&tests::root().join(name).join("src"))));
    assert!(found.iter().all(|(_, cycles)| cycles.is_empty()), "{found:#?}");
}

#[test]
fn a_cycle_is_found_behind_a_re_export_and_in_an_expression() {
    let files =
        [("lib.rs", "pub use b::B;"), ("a/deep.rs", "use crate::{B, c};"), ("b.rs", "fn f() { crate::a::g() }")];
    assert_eq!(cycles(tests::Folder::with(&files).path()), ["a -> b, b -> a"]);
}

#[test]
fn no_stage_of_the_rust_front_end_imports_a_later_one() {
    let modules = modules(&tests::root().join("region-rustc/src"));
    for (index, stage) in STAGES.iter().enumerate() {
        let later: Vec<_> = modules[*stage].iter().filter(|it| !STAGES[..index].contains(&&it[..])).collect();
        assert!(later.is_empty(), "`{stage}` imports {later:?}");
    }
}
