pub trait Source<'t> {
    fn word(&mut self) -> &'t str;
}
pub struct Words<S>(S);
impl<'t, S: Source<'t>> Words<S> {
    fn skip(&'t mut self) {
        self.0.word();
    }
    pub fn skip_one(&mut self) {
        self.skip();
    }
}
//@ teaches: `skip` borrows `self` for all of `'t`, the `impl`'s own lifetime
//@ repaired: fn skip(&mut self)
