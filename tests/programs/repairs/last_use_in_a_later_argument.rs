fn store(_: &mut Vec<u8>, _: u8) {}
pub fn again(mut bytes: Vec<u8>) {
    let first = &bytes[0];
    store(&mut bytes, first.wrapping_add(1));
}
//@ repaired: let argument = first.wrapping_add(1);
