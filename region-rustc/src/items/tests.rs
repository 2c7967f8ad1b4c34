//! Paths through small crates.

use super::resolve::definition_behind;
use super::*;
use crate::toolchain::normalized;

fn crate_of(files: &[(&str, &str)]) -> Items {
    let texts = files.iter().map(|&(name, text)| (normalized(name.as_ref()), text.into())).collect();
    let paths = Vec::from_iter(files.iter().map(|(name, _)| name.into()));
    let sources = Sources::new(vec![".".into()], Vec::new(), &paths).with_texts(texts);
    Items::new(Arc::new(sources), Some(2021), Conditions { settings: Some(Vec::new()) })
}

/// What the type of the first parameter of `probe` means: the file and the line of its declaration, or its path.
fn meaning(files: &[(&str, &str)]) -> Option<String> {
    let items = crate_of(files);
    let probe = items.functions_called("probe").pop().unwrap();
    let path = probe.parameters[0].ty.head().unwrap();
    if let Some(Item::Foreign(path)) = resolve_type(&items, &probe.scope, path) {
        return Some(path.join("::"));
    }
    definition_behind(&items, &probe.scope, path)
        .map(|found| format!("{}:{}", found.name_place.file, found.name_place.line))
}

#[test]
fn a_path_is_followed_through_files_renames_globs_and_aliases() {
    let files = [
        ("lib.rs", "mod a; mod b; pub struct Thing;"),
        ("a.rs", "pub use self::deep::*; #[path = \"elsewhere.rs\"] mod deep;"),
        ("elsewhere.rs", "pub type Short = Thing;\npub struct Thing;"),
        ("b/mod.rs", "use super::a::{self as other}; fn f() { use other::Short as Mine; fn probe(_: Mine) {} }"),
    ];
    assert_eq!(meaning(&files).unwrap(), "elsewhere.rs:2");
}

#[test]
fn a_namesake_is_never_taken() {
    assert_eq!(meaning(&[("lib.rs", "mod a { struct Vec; } fn probe(_: Vec<u8>) {}")]).unwrap(), "std::vec::Vec");
    assert_eq!(meaning(&[("lib.rs", "struct Vec; fn probe(_: Vec) {}")]).unwrap(), "lib.rs:1");
    let by_feature =
        "#[cfg(feature = \"x\")] struct A;\n#[cfg(not(any(test, feature = \"x\")))] struct A; fn probe(_: A) {}";
    assert_eq!(meaning(&[("lib.rs", by_feature)]).unwrap(), "lib.rs:2");
}

#[test]
fn what_a_macro_or_the_target_decides_is_unknown() {
    for source in [
        "make!(); fn probe(_: Vec<u8>) {}",
        "#[cfg(unix)] struct A; #[cfg(windows)] struct A; fn probe(_: A) {}",
        "use other::*; fn probe(_: Vec<u8>) {}",
        "use self::A as B; use self::B as A; fn probe(_: A) {}",
    ] {
        assert_eq!(meaning(&[("lib.rs", source)]), None, "{source}");
    }
}

#[test]
fn an_elided_result_has_the_rule_that_fills_it_in() {
    let source =
        "struct T<'a>(&'a u8); impl T<'_> { fn a(&self, _: &u8) {} fn b(_: u8, _: T) {} fn c(_: &u8, _: T) {} }";
    let items = crate_of(&[("lib.rs", source)]);
    let rule = |name| elision(&items, &items.functions_called(name)[0]).map(|rule| (rule.parameter, rule.is_receiver));
    assert_eq!([rule("a"), rule("b"), rule("c")], [Some((0, true)), Some((1, false)), None]);
}
