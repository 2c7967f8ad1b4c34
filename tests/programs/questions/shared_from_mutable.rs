// The result is a shared reference, so why is the borrow still mutable?
//@ teaches: this elided lifetime is that of `&mut self`
pub struct Log(Vec<String>);
impl Log {
    fn add(&mut self, line: String) -> &str {
        self.0.push(line);
        &self.0[0]
    }
}
pub fn report(log: &mut Log) -> usize {
    let first = log.add(String::new());
    log.0.len() + first.len()
}
