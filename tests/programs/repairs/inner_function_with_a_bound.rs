pub trait Source<'t> {}
pub struct Words<'w, S>(&'w mut S);
impl<'t, 'w, S: Source<'t>> Words<'w, S> {
    pub fn is_done(&mut self) -> bool {
        fn check<'t, S: Source<'t>>(
            _words: &mut Words<'t, S>,
        ) -> bool {
            true
        }
        check(self)
    }
}
//@ teaches: `check` takes `_words` with that `'t`
//@ repaired: _words: &mut Words<'_, S>
