// The closure has no part in the conflict.
pub fn above(limit: u8, mut all: Vec<u8>) -> bool {
    let first = &all[0];
    let is_above = |number: u8| number > limit;
    all.clear();
    is_above(*first)
}
