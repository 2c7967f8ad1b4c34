//! What a body is called, by rustc and by people.

use region_report::Place;

use crate::items::Items;
use crate::mir::{BodySegment, body_segments};

/// The two names of a body.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BodyName {
    /// As in the dump and in JSON: `<impl at a.rs:3:1: 3:11>::bump`.
    pub rustc: String,
    /// As people say it: `Lexer::bump`. Where the source does not tell the type, it is left out.
    pub written: String,
}

impl BodyName {
    pub(crate) fn new(rustc: String, items: &Items) -> Self {
        let written = |segment| match segment {
            BodySegment::Name(text) | BodySegment::Numbered(text) => Some(text.to_owned()),
            BodySegment::Impl(place) => implementing_type(&place, items),
        };
        BodyName {
            written: body_segments(&rustc).into_iter().filter_map(written).collect::<Vec<_>>().join("::"),
            rustc,
        }
    }
}

/// `place` is the header of an `impl`, or the name of a trait within `#[derive(…)]`.
fn implementing_type(place: &Place, items: &Items) -> Option<String> {
    let outline = items.outline(&place.file)?;
    if let Some(ty) = outline
        .containers
        .iter()
        .find(|container| place.contains(&container.header))
        .and_then(|it| it.self_type.as_ref())
    {
        return ty.head().and_then(|path| path.last().cloned()).or_else(|| items.sources.text_at(&ty.place));
    }
    outline
        .definitions
        .iter()
        .find(|definition| definition.attributes.iter().any(|it| it.contains(place)))
        .map(|it| it.name.clone())
}
