struct Words<'t> {
    rest: &'t str,
}
impl<'t> Words<'t> {
    fn word(&mut self) -> &str {
        let (head, tail) = self.rest.split_once(' ').unwrap_or((self.rest, ""));
        self.rest = tail;
        head
    }
}
fn main() {
    let mut words = Words { rest: "set volume 11" };
    let verb = words.word();
    let noun = words.word();
    println!("{verb}/{noun}");
}
//@ cause: 5
//@ prints: set/volume
//@ fix: name-input-lifetime
//@ edition: 2021
