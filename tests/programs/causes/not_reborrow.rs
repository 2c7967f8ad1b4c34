// The field is no reference, so nothing is borrowed through one.
pub struct Rest<'a>(Vec<u8>, &'a u8);
impl<'a> Rest<'a> {
    pub fn all(&mut self) -> &'a mut [u8] {
        &mut self.0
    }
}
