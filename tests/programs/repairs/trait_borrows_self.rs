pub trait View<'v> {
    type Part;
    fn view(&'v mut self) -> Self::Part;
}
impl<'v> View<'v> for String {
    type Part = &'v mut str;
    fn view(&mut self) -> Self::Part {
        self.as_mut_str()
    }
}
//@ repaired: fn view(&'v mut self) -> Self::Part {
