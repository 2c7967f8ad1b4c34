// The mistake is `&'g self` in `successor`, which is passed by name.
#[derive(Clone, Copy)]
pub struct Cursor<'g>(&'g [u32]);

impl<'g> Cursor<'g> {
    fn successor(&'g self) -> Option<Cursor<'g>> {
        self.0.get(1..).map(Cursor)
    }
}

pub fn skip<'g>(start: Option<Cursor<'g>>) -> Option<Cursor<'g>> {
    start.as_ref().and_then(Cursor::successor)
}
//@ shows: fn successor
