// The getters touch different fields, so why do they conflict?
//@ teaches: `height_mut` borrows all of `self`, though it uses only `height`
pub struct Size {
    width: u32,
    height: u32,
}
impl Size {
    fn width_mut(&mut self) -> &mut u32 {
        &mut self.width
    }
    fn height_mut(&mut self) -> &mut u32 {
        &mut self.height
    }
}
pub fn grow(size: &mut Size) {
    let width = size.width_mut();
    let height = size.height_mut();
    *width += *height;
}
