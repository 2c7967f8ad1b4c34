// Why does the first call use up my reference?
//@ teaches: `'a` stands both for this borrow of `_reader` and for what it holds
pub struct Reader<'a>(&'a str);
fn skip<'a>(_reader: &'a mut Reader<'a>) {}
pub fn skip_two<'a>(reader: &'a mut Reader<'a>) {
    skip(reader);
    skip(reader);
}
