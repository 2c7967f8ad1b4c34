fn each(visit: impl Fn(&str)) {
    visit("word");
}
pub fn print_all() {
    let print = |word| println!("{word}");
    each(print);
}
