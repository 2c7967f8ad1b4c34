// The result of `count` has no lifetime, so it is tied to nothing.
fn count(text: &str) -> usize {
    text.len()
}
pub fn clear(mut text: String) -> usize {
    let borrowed = &text;
    text.clear();
    count(borrowed)
}
