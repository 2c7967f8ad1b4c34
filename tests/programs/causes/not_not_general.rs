// The closure is general enough. What it captures is moved too early.
fn each(visit: impl Fn(&str)) {
    visit("word");
}
pub fn print_all(start: String) {
    let print = |word: &str| println!("{start}{word}");
    drop(start);
    each(print);
}
