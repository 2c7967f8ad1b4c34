// The variable is not moved on through what it refers to.
pub fn last(mut all: Vec<u8>) -> u8 {
    let mut cursor = &0;
    for number in &all {
        cursor = number;
    }
    all.clear();
    *cursor
}
