// The type in the constructor has an arrow, as the targets of a call do.
//@ kind: loan
pub fn replace(make: impl Fn() -> u8 + Copy) -> bool {
    let mut held = Some(make);
    let seen = &held;
    held = Some(make);
    seen.is_some()
}
