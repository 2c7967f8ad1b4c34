// The mistake is `&'d mut self` in `bump`. It is called in a local macro.
pub struct Reader<'d> {
    data: &'d [u8],
}

impl<'d> Reader<'d> {
    fn bump(&'d mut self) {
        self.data = &self.data[1..];
    }
}

macro_rules! skip {
    ($reader:ident) => {
        $reader.bump()
    };
}

pub fn rest(data: &[u8]) -> usize {
    let mut reader = Reader { data };
    skip!(reader);
    reader.data.len()
}
//@ shows: fn bump
