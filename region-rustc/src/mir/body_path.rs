//! The name of a body, as the first line of its dump has it.

use region_ir::Span;
use region_report::Place;

use super::scan;

/// One part of a name such as `m::<impl at a.rs:3:1: 3:9>::get::{closure#0}`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum BodySegment<'t> {
    Name(&'t str),
    /// The header of an `impl`, or the name of a trait within `#[derive(…)]`.
    Impl(Place),
    /// A closure or a constant that has only a number, as it is printed.
    Numbered(&'t str),
}

pub(crate) fn body_segments(name: &str) -> Vec<BodySegment<'_>> {
    let mut segments = Vec::new();
    for text in scan::split(name, "::") {
        let span = text.strip_prefix("<impl at ").and_then(|rest| Span::parse(rest.strip_suffix('>')?));
        segments.push(match span {
            Some(span) => BodySegment::Impl(span.into()),
            None if text.starts_with('{') => BodySegment::Numbered(text),
            None => BodySegment::Name(text),
        });
    }
    segments
}

/// The function that a body is or lies in, without its path: `f` of `m::f::{closure#0}`.
pub(crate) fn function_name(body: &str) -> &str {
    let name = |segment| if let BodySegment::Name(name) = segment { Some(name) } else { None };
    body_segments(body).into_iter().rev().find_map(name).unwrap_or(body)
}
