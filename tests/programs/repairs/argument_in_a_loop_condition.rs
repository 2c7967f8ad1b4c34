fn shrink(sizes: &mut Vec<usize>, length: usize) -> bool {
    sizes.pop();
    length > 1
}
pub fn drain(mut sizes: Vec<usize>) {
    while shrink(&mut sizes, sizes.len()) {}
}
//@ teaches: from left to right
//@ hides: let argument
