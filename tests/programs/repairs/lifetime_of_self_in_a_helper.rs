pub struct Page<'text, 'out>(&'text str, &'out mut String);
impl<'text, 'out> Page<'text, 'out> {
    fn width(text: &'out str) -> usize {
        text.len()
    }
    pub fn fits(text: &'text str) -> bool {
        Self::width(text) < 80
    }
}
//@ teaches: `width` takes `text` with `'out`, a lifetime of `Self`
//@ repaired: fn width(text: &str)
