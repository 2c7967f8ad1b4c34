use std::cell::Cell;

// With a copy of the cell it would compile, and count nothing.
pub fn counter(clicks: &Cell<u8>) -> Box<dyn std::any::Any> {
    Box::new(move || clicks.set(clicks.get() + 1))
}
//@ hides: clicks.clone()
