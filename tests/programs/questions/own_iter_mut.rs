struct Pairs<'s> {
    rest: &'s mut [u32],
}
impl<'s> Iterator for Pairs<'s> {
    type Item = &'s mut [u32];
    fn next(&mut self) -> Option<Self::Item> {
        let (pair, rest) = self.rest.split_at_mut_checked(2)?;
        self.rest = rest;
        Some(pair)
    }
}
fn main() {
    let mut numbers = [1, 2, 3, 4, 5];
    for pair in (Pairs { rest: &mut numbers }) {
        pair.swap(0, 1);
    }
    println!("{numbers:?}");
}
//@ cause: 7
//@ prints: [2, 1, 4, 3, 5]
//@ fix: mem-take
//@ edition: 2021
