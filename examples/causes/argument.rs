fn grow(sizes: &mut Vec<usize>, by: usize) {
    sizes.push(by);
}
pub fn double(mut sizes: Vec<usize>) {
    grow(&mut sizes, sizes.len());
}
