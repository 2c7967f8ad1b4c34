pub struct Reader<'t>(&'t str);
impl<'t> Reader<'t> {
    fn word(&mut self) -> &str {
        self.0
    }
}
pub fn both(mut reader: Reader<'_>) -> bool {
    let first = reader.word();
    first == reader.word()
}
