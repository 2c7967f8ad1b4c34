//! Which function a line is in, from the text alone.

use std::ops::RangeInclusive;

use region_report::SourceFile;

use crate::items::{Conditions, outline};

/// What is written around a line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Surroundings {
    /// The innermost function, on these lines. [`Focus::Line`](crate::Focus::Line) has one result for all of them.
    Function(RangeInclusive<u32>),
    /// No function.
    Nothing,
    /// The text is not valid Rust.
    SyntaxError,
}

/// What `text` has around its line `line`, counted from 1. It runs no compiler.
pub fn surroundings(text: &str, line: u32) -> Surroundings {
    let outline = outline(&SourceFile::new("", text.trim_start_matches('\u{feff}')), &Conditions::default());
    let mut lines = outline.functions.iter().map(|function| function.place.line..=function.place.end_line);
    match lines.rfind(|lines| lines.contains(&line)) {
        Some(lines) => Surroundings::Function(lines),
        None if outline.has_syntax_error => Surroundings::SyntaxError,
        None => Surroundings::Nothing,
    }
}
