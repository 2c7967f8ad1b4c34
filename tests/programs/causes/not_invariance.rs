// `Slot` is covariant. The lifetime is made longer, which no variance allows.
pub struct Slot<'a>(&'a str);
pub fn lengthen<'short, 'long: 'short>(slot: Slot<'short>) -> Slot<'long> {
    slot
}
