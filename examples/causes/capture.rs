pub fn above(limit: u8) -> impl Fn(u8) -> bool {
    |number| number > limit
}
