// The mistake is `Option<&str>`. It has to be shown, in a signature of several lines.
pub struct Source<'s>(&'s str);

impl<'s> Source<'s> {
    fn between(
        &self,
        start: usize,
        end: usize,
        _strict: bool,
    ) -> Option<&str> {
        self.0.get(start..end)
    }
}

pub fn head(text: &str) -> &str {
    let source = Source(text);
    source.between(0, 4, true).unwrap_or("")
}
//@ shows: -> Option<&str>
