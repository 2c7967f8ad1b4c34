// No name that we make up may be the user's own 'a.
pub struct Span<'a>(&'a str);

pub fn text<'a>(span: Option<Span<'a>>) -> Option<&'a Span<'a>> {
    let held = span.as_ref();
    held.filter(|span| !span.0.is_empty())
}
//@ hides: Span<'b>
