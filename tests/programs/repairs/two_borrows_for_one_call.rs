pub fn swap_ends(mut items: Vec<u8>) {
    std::mem::swap(&mut items[0], &mut items[2]);
}
//@ hides: from left to right
