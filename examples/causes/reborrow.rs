pub struct Rest<'a>(&'a mut [u8]);
impl<'a> Rest<'a> {
    pub fn take_two(&mut self) -> &'a mut [u8] {
        let (two, rest) = self.0.split_at_mut(2);
        self.0 = rest;
        two
    }
}
