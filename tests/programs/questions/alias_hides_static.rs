struct Matcher<'i> {
    run: Box<dyn Fn(&'i str) -> Option<&'i str>>,
}
type Rule = Matcher<'static>;

fn after_hash() -> Rule {
    Matcher { run: Box::new(|text| text.strip_prefix('#')) }
}
impl<'i> Matcher<'i> {
    fn apply(&self, text: &'i str) -> Option<&'i str> {
        (self.run)(text)
    }
}
fn main() {
    let input = format!("#{}", 12 * 3);
    let found = after_hash().apply(&input);
    println!("{found:?}");
}
//@ cause: 4,6
//@ prints: Some("36")
//@ fix: drop-static
//@ edition: 2021
