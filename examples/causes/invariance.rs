use std::cell::Cell;
pub struct Slot<'a>(Cell<&'a str>);
pub fn shorten<'short, 'long: 'short>(slot: Slot<'long>) -> Slot<'short> {
    slot
}
