//! Functions that borrow, change and move the parts of a few variables.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

/// Places of the type `u8`.
const NUMBERS: [&str; 16] = [
    "s.a",
    "s.b",
    "s.pair.0",
    "s.pair.1",
    "*s.boxed",
    "s.row[0]",
    "s.row[i]",
    "s.list[0]",
    "m.a",
    "m.b",
    "*m.boxed",
    "m.row[1]",
    "b.a",
    "b.pair.0",
    "*u",
    "n",
];

/// Statements that stand by themselves. `$P` is one of [`NUMBERS`], and so is `$Q`.
const PLAIN: [&str; 34] = [
    "r = &$P;",
    "r = &$P;",
    "q = &$P;",
    "u = &mut $P;",
    "u = &mut $P;",
    "$P = 1;",
    "$P = 1;",
    "$P += $Q;",
    "see(&$P);",
    "see(&*r);",
    "see(&*r);",
    "see(&*q);",
    "*u = 2;",
    "q = r;",
    "r = s.get();",
    "r = m.get();",
    "s.touch();",
    "m.touch();",
    "u = s.get_mut();",
    "s.list.push(s.list.len() as u8);",
    "s.list.push(*r);",
    "s = make();",
    "*m = make();",
    "m = &mut s;",
    "m = &mut *b;",
    "b = Box::new(make());",
    "s.boxed = Box::new(0);",
    "drop(s.boxed); s.boxed = Box::new(1);",
    "s.choice = None;",
    "{ let t = 0; r = &t; }",
    "{ let [x, ..] = &mut s.row; u = x; }",
    "{ let [.., y] = s.row; see(&y); }",
    "{ let g = Guard(&$P); $Q = 3; }",
    "{ let mut f = || $P = 4; see(&$Q); f(); }",
];

/// Statements with two blocks within, `$A` and `$B`.
const COMPOUND: [&str; 6] = [
    "if maybe() { $A } else { $B }",
    "while maybe() { $A } $B",
    "loop { $A if maybe() { break } $B }",
    "match s.choice { Some(ref x) => { r = x; $A } None => { $B } }",
    "match m.choice { Some(ref mut x) if { see(&$P); maybe() } => { u = x; $A } _ => { $B } }",
    "for x in &s.list { $A see(x); } $B",
];

#[derive(Clone, Debug)]
pub struct PlaceProgram(String);

fn filled(templates: &'static [&'static str]) -> impl Strategy<Value = String> {
    (select(templates), select(&NUMBERS[..]), select(&NUMBERS[..]))
        .prop_map(|(template, first, second)| template.replace("$P", first).replace("$Q", second))
}

impl PlaceProgram {
    /// The one line that every Rust file of these starts with.
    pub const PRELUDE: &str = "#![allow(unused)] #[derive(Default)] \
        pub struct S { a: u8, b: u8, pair: (u8, u8), boxed: Box<u8>, row: [u8; 2], list: Vec<u8>, choice: Option<u8> } \
        impl S { fn get(&self) -> &u8 { &self.a } fn get_mut(&mut self) -> &mut u8 { &mut self.a } fn touch(&mut self) {} } \
        struct Guard<'a>(&'a u8); impl Drop for Guard<'_> { fn drop(&mut self) {} } \
        fn make() -> S { S::default() } fn see(_: &u8) {} fn maybe() -> bool { true }";

    pub fn strategy() -> impl Strategy<Value = Self> {
        let statement = filled(&PLAIN).prop_recursive(2, 6, 2, |inner| {
            (filled(&COMPOUND), vec(inner.clone(), 0..3), vec(inner, 0..2)).prop_map(|(outer, first, second)| {
                outer.replace("$A", &first.join(" ")).replace("$B", &second.join(" "))
            })
        });
        vec(statement, 2..6).prop_map(|statements| PlaceProgram(statements.join(" ")))
    }

    /// On one line.
    pub fn rust(&self, name: &str) -> String {
        format!(
            "pub fn {name}(given: &mut S, other: &mut u8, i: usize) {{ let (mut s, mut b, mut n) = (make(), Box::new(make()), 0); \
             let (mut m, mut u, mut r, mut q) = (&mut *given, &mut *other, &0, &0); {} see(r); }}\n",
            self.0
        )
    }
}
