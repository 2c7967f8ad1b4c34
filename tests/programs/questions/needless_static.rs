struct Tally {
    vowels: usize,
}
impl Tally {
    fn feed(&mut self, text: &'static str) {
        self.vowels += text.chars().filter(|c| "aeiou".contains(*c)).count();
    }
}
fn main() {
    let mut tally = Tally { vowels: 0 };
    tally.feed("fixed");
    let typed = format!("{} apples", 3);
    tally.feed(&typed);
    println!("{}", tally.vowels);
}
//@ cause: 5
//@ prints: 4
//@ fix: drop-static
//@ edition: 2021
