// Why can I not call this method twice?
//@ teaches: `remember` borrows `self` for all of `'a`
pub struct Tally<'a> {
    seen: Vec<&'a u32>,
    total: u32,
}
impl<'a> Tally<'a> {
    fn remember(&'a mut self) {
        self.seen.push(&self.total);
    }
}
pub fn count() {
    let mut tally = Tally { seen: Vec::new(), total: 0 };
    tally.remember();
    tally.remember();
}
