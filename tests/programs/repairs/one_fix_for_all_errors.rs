pub struct Reader<'t>(&'t str);
impl<'t> Reader<'t> {
    fn key(&self) -> &str {
        self.0
    }
}
pub struct Table<'v>(&'v str);
impl<'v> Table<'v> {
    fn find<'k>(&self, key: &'k str) -> Option<&'k str> {
        (key == self.0).then_some("found")
    }
}
pub fn by_reader<'v>(table: &Table<'v>, text: &'v str) -> Option<&'v str> {
    let reader = Reader(text);
    table.find(reader.key())
}
pub fn by_number<'v>(table: &Table<'v>, number: u8) -> Option<&'v str> {
    let key = number.to_string();
    table.find(&key)
}
//@ teaches: these 2 errors have one cause
//@ repaired: key: &'k str) -> Option<&'v str>
