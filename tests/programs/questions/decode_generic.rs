trait Decode<'src>: Sized {
    fn decode(text: &'src str) -> Self;
}
impl<'src> Decode<'src> for usize {
    fn decode(text: &'src str) -> usize {
        text.len()
    }
}
fn load<'src, T: Decode<'src>>(key: &str) -> T {
    let fetched = format!("value of {key}");
    T::decode(&fetched)
}
fn main() {
    println!("{}", load::<usize>("colour"));
}
//@ cause: 9
//@ prints: 15
//@ fix: higher-ranked-bound
//@ edition: 2021
