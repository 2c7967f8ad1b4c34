//! Where a body lies in the source, which is quicker to read than its MIR.

use region_ir::Span;
use region_ir::formats::dump;
use region_report::Place;

#[derive(Debug, Default)]
pub(crate) struct Whereabouts {
    /// From its first span to its last.
    pub(crate) extent: Option<Place>,
    /// Where its result is declared, which tells the function that it belongs to.
    pub(crate) anchor: Option<Place>,
    /// All of its spans, if they were asked for.
    pub(crate) spans: Vec<Place>,
}

impl Whereabouts {
    pub(crate) fn read(dump: &str, needs_spans: bool) -> Self {
        let mir = dump::Mir::read(dump);
        let mut spans = Vec::new();
        if needs_spans {
            spans.extend(mir.locals().filter_map(|local| local.span).map(Place::from));
            spans.extend(mir.statements().filter_map(|statement| statement.span).map(Place::from));
        }
        let anchor = mir.local("_0").and_then(|result| result.span).map(Place::from);
        Whereabouts { anchor, extent: extent(&mir), spans }
    }
}

/// A macro is defined before it is called, so spans that end before the result's type are left out.
pub(super) fn extent(mir: &dump::Mir<'_>) -> Option<Place> {
    let result = mir.local("_0")?.span?;
    let parameters = mir.locals().take_while(|local| local.place != "_0").filter_map(|local| local.span);
    let statements = mir.statements().filter_map(|statement| statement.span).filter(|span| span.end >= result.start);
    let mut hull = result;
    for span in parameters.chain(statements).filter(|span| span.file == result.file) {
        (hull.start, hull.end) = (hull.start.min(span.start), hull.end.max(span.end));
    }
    Some(hull.into())
}

/// Whether the first line of a body's MIR may have an `impl Trait` in its result.
pub(crate) fn may_return_opaque_type(signature: &str) -> bool {
    signature.split_once(") -> ").is_some_and(|(_, result)| result.contains("Opaque(") || result.contains("impl "))
}

/// The file of the first constraint in a dump's header that does not lie in the standard library.
pub(crate) fn first_file(header: &str) -> Option<String> {
    let spans = header.lines().filter_map(|line| Span::parse(line.rsplit_once(" (#")?.0.rsplit_once(") (")?.1));
    spans.map(|span| span.file).min_by_key(|file| file.contains("library/")).map(str::to_owned)
}
