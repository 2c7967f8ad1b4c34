// The borrow is taken in an earlier statement.
fn grow(sizes: &mut Vec<usize>, by: usize) {
    sizes.push(by);
}
pub fn double(mut sizes: Vec<usize>) {
    let borrowed = &mut sizes;
    let by = sizes.len();
    grow(borrowed, by);
}
