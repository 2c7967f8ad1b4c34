//! Functions whose `impl Trait` captures a lifetime, or fails to, in the ways in which that can be spelt.

use proptest::prelude::*;
use proptest::sample::select;

/// What stands before and after a function, and its parameters. Each has `x`, `y` and `z` of the type `&u8`.
const SETTINGS: [(&str, &str, &str); 6] = [
    ("pub fn f<'a, 'b>", "(x: &'a u8, y: &'b u8, z: &u8)", ""),
    ("pub fn f<'a, 'b: 'a>", "(x: &'a u8, y: &'b u8, z: &u8)", ""),
    ("pub fn f<'a: 'a, 'b, T>", "(x: &'a u8, y: &'b u8, z: &u8, _: T)", ""),
    ("pub struct O<'a>(&'a u8); impl<'a> O<'a> { pub fn f<'b>", "(&self, x: &'a u8, y: &'b u8, z: &u8)", "}"),
    ("pub struct O<'a, 'b>(&'a u8, &'b u8); impl<'a, 'b> O<'a, 'b> { pub fn f", "(z: &u8, x: &'a u8, y: &'b u8)", "}"),
    (
        "pub struct O<'a>(&'a u8); pub trait T<'a> { fn f<'b>(&self, x: &'a u8, y: &'b u8, z: &u8) -> impl Sized; } \
         impl<'a> T<'a> for O<'a> { fn f<'b>",
        "(&self, x: &'a u8, y: &'b u8, z: &u8)",
        "}",
    ),
];

/// A result's type and its value. `$L` is a lifetime, `$C` what is said of captures, and `$V` and `$W` are references.
const RESULTS: [(&str, &str); 15] = [
    ("impl Sized$C", "$V"),
    ("impl Sized$C", "($V, $W)"),
    ("impl Sized$C", "std::cell::Cell::new($V)"),
    ("impl Fn() -> u8$C", "move || *$V + *$W"),
    ("impl Iterator<Item = &$L u8>$C", "std::iter::once($V)"),
    ("impl Iterator<Item = &$L u8>$C", "std::iter::once($V).filter(move |_| *$W > 0)"),
    ("impl Iterator<Item = u8>$C", "std::iter::once($V).cloned().filter(|it| *it > 0)"),
    ("impl Into<Held<$L>>$C", "Held($V)"),
    ("impl Into<Self>$C", "Self::made($V)"),
    ("impl std::future::Future<Output = u8>$C", "async move { *$V }"),
    ("impl std::future::Future<Output = &$L u8>$C", "async move { let _ = *$W; $V }"),
    ("impl Iterator<Item = impl Sized + $L>$C", "std::iter::once($V)"),
    ("impl std::future::Future<Output = impl Sized + $L>$C", "async move { $V }"),
    ("Option<impl Sized$C>", "Some(Held($V))"),
    ("(impl Sized$C, &$L u8)", "($V, $W)"),
];

#[derive(Clone, Debug)]
pub struct OpaqueProgram(String);

impl OpaqueProgram {
    /// The one line that every Rust file of these starts with.
    pub const PRELUDE: &str = "#![allow(warnings)] pub struct Held<'h>(&'h u8);";

    pub fn strategy() -> impl Strategy<Value = Self> {
        let captures = select(&["", "", " + 'a", " + 'b", " + '_", " + use<'a>", " + use<'a, 'b>", " + 'static"][..]);
        let value = || select(&["x", "x", "y", "z", "(&0u8)"][..]);
        let parts = (select(&SETTINGS[..]), select(&RESULTS[..]), select(&["'a", "'a", "'b", "'_"][..]), captures);
        (parts, value(), value()).prop_filter_map("it has to reach the borrow checker", |(parts, first, second)| {
            let ((start, parameters, end), (ty, value), lifetime, captures) = parts;
            let ty = ty.replace("$L", lifetime).replace("$C", captures);
            let value = value.replace("$V", first).replace("$W", second);
            let made = if start.contains("impl<'a> O") { "fn made(it: &'a u8) -> Self { O(it) }" } else { "" };
            let is_valid = (parameters.contains("&self") || !ty.contains("'_"))
                && (!made.is_empty() || !ty.contains("Self"))
                && (!start.contains("trait") || ty.starts_with("impl"))
                && (!captures.contains("use") || lists_all(start, &ty, captures));
            is_valid.then(|| OpaqueProgram(format!("{start}{parameters} -> {ty} {{ {value} }} {made}{end}")))
        })
    }

    /// On one line: a module of this name, whose function is `f`.
    pub fn rust(&self, name: &str) -> String {
        format!("pub mod {name} {{ use super::Held; {} }}\n", self.0)
    }
}

/// Whether the `use<…>` in `captures` lists all that `ty` has to capture.
fn lists_all(start: &str, ty: &str, captures: &str) -> bool {
    let has_more =
        ["Self", "'_", "= impl"].iter().any(|it| ty.contains(it)) || start.contains("T>") || start.contains("trait");
    !has_more && (captures.contains("'b") || !ty.contains("'b"))
}
