pub struct Table(Vec<String>);
impl Table {
    pub fn find(&self, part: &str) -> impl Iterator<Item = (&String, char)> {
        self.0.iter().zip(part.chars())
    }
}
//@ edition: 2021
//@ repaired: find<'a>(&self, part: &'a str) -> impl Iterator<Item = (&String, char)> + use<'_, 'a>
