//! What the text of a MIR statement does, as far as wording needs to know. No answer depends on it.

use region_ir::Span;
use region_ir::formats::dump::Mir;

use crate::source::Place;

/// The source of a whole body. A macro is defined before it is called, so spans that end
/// before the result's type are left out.
pub fn extent(mir: &Mir<'_>) -> Option<Place> {
    let result = mir.local("_0")?.span?;
    let parameters = mir.locals().take_while(|it| it.place != "_0").filter_map(|it| it.span);
    let statements = mir.statements().filter_map(|it| it.span).filter(|it| it.end >= result.start);
    let spans = parameters.chain(statements).filter(|it| it.file == result.file);
    Some(
        spans
            .fold(result, |hull, it| Span { start: hull.start.min(it.start), end: hull.end.max(it.end), ..hull })
            .into(),
    )
}

/// The locals, such as `_7`, that `text` mentions.
pub fn locals(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.filter(|it| it.strip_prefix('_').is_some_and(|it| it.parse::<u32>().is_ok()))
}

/// The indices of the regions, such as `'?7`, that `text` shows.
pub fn regions(text: &str) -> impl Iterator<Item = usize> {
    text.split("'?").skip(1).filter_map(|it| it.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok())
}

/// The local that a place starts from.
pub fn root(place: &str) -> Option<&str> {
    locals(place).next()
}

/// Which field of `_1` a place starts from. In a closure, those are the captured variables.
pub fn capture(place: &str) -> Option<&str> {
    let rest = place.trim_start_matches(['(', '*']).strip_prefix("_1")?.trim_start_matches(')');
    Some(rest.strip_prefix('.')?.split_once(':')?.0)
}

/// The two sides of `PLACE = VALUE`.
pub fn assignment(statement: &str) -> Option<(&str, &str)> {
    if !statement.starts_with(['_', '(']) {
        return None;
    }
    // A type within the place can hold ` = ` too, but only inside its parentheses.
    let is_closed = |text: &str| text.matches('(').count() == text.matches(')').count();
    let (at, _) = statement.match_indices(" = ").find(|it| is_closed(&statement[..it.0]))?;
    Some((&statement[..at], &statement[at + 3..]))
}

pub struct Borrow<'t> {
    pub place: &'t str,
    pub is_mutable: bool,
    /// The index of its region, if the dump shows it.
    pub region: Option<usize>,
}

/// The borrow that a statement takes.
pub fn borrow(statement: &str) -> Option<Borrow<'_>> {
    let value = assignment(statement)?.1.strip_prefix('&')?;
    let (qualifiers, place) = value.split_at(value.find(['(', '_'])?);
    Some(Borrow { place, is_mutable: qualifiers.contains("mut "), region: regions(qualifiers).next() })
}

/// The last name in the path of the function that a statement calls.
pub fn callee(statement: &str) -> Option<&str> {
    let (call, _) = assignment(statement)?.1.rsplit_once(") -> ")?;
    let (mut depth, mut start, mut name) = (0, 0, None);
    for (at, c) in call.char_indices() {
        if depth == 0 && matches!(c, ':' | '(' | '<') {
            name = Some(&call[start..at]).filter(|it| !it.is_empty()).or(name);
            start = at + 1;
        }
        match c {
            '(' if depth == 0 => return name.filter(|it| !it.contains(' ')),
            '<' => depth += 1,
            '>' if !call[..at].ends_with('-') => (depth, start) = (depth - 1, at + 1),
            _ => {}
        }
    }
    None
}

/// Whether a statement moves out of a place that starts from `local`.
pub fn moves(statement: &str, local: &str) -> bool {
    statement.split("move ").skip(1).any(|operand| root(operand) == Some(local))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_equals_sign_in_a_type_does_not_split_an_assignment() {
        let place = "(_1.0: Box<dyn Iterator<Item = u8>>)";
        assert_eq!(assignment(&format!("{place} = move _2")), Some((place, "move _2")));
        assert_eq!(assignment("assert(copy _1, \"a = b\")"), None);
    }

    #[test]
    fn a_callee_is_found_behind_generic_arguments() {
        assert_eq!(callee("_2 = <Iter<'?5, fn() -> u8> as Iterator>::next(move _3) -> [return: bb1]"), Some("next"));
        assert_eq!(callee("_2 = std::mem::drop::<&'?4 (u8, u8)>(move _3) -> [return: bb1]"), Some("drop"));
        assert_eq!(callee("_2 = move _4(move _3) -> [return: bb1]"), None);
    }

    #[test]
    fn a_captured_variable_is_a_field_of_the_first_local() {
        assert_eq!(capture("(*((*_1).2: &'?6 mut u8))"), Some("2"));
        assert_eq!(capture("(_1.0: String)"), Some("0"));
        assert_eq!(capture("(_12.0: String)"), None);
    }
}
