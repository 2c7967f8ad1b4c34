use std::any::Any;

pub struct Slot<T>(T);

// On the `impl`, the bound would break `first`.
impl<T> Slot<T> {
    pub fn new(value: T) -> Self {
        Slot(value)
    }

    pub fn erased(self) -> Box<dyn Any> {
        Box::new(self.0)
    }
}

pub fn first(text: &str) -> Slot<&str> {
    Slot::new(text)
}
//@ repaired: where T: 'static {
