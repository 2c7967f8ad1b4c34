pub struct Page<'text, 'out> {
    text: &'text str,
    out: &'out mut String,
}
impl<'text, 'out> Page<'text, 'out> {
    fn new(
        text: &'text str,
        out: &'out mut String,
        _title: &'text str,
    ) -> Self {
        Page { text, out }
    }
}
pub fn titled<'text, 'out>(text: &'text str, out: &'out mut String, title: &str) -> Page<'text, 'out> {
    Page::new(text, out, title)
}
//@ teaches: `new` ties `_title` to its result: `Self` has `'text` too
//@ repaired: _title: &str,
