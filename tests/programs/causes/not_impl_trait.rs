// The `impl Trait` may hold the borrow, and the caller is at fault.
fn bytes(text: &str) -> impl Iterator<Item = u8> + use<'_> {
    text.bytes()
}
pub fn count(text: String) -> usize {
    let all = bytes(&text);
    drop(text);
    all.count()
}
