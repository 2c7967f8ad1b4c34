// No variable holds the borrow.
pub fn dangle<'a>() -> &'a u8 {
    let local = 1;
    &local
}
