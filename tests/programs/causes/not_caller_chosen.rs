// The bound holds for every lifetime already.
pub fn measure<F: Fn(&str) -> &str>(trim: F) -> usize {
    let mut text = String::from("local");
    let trimmed = trim(&text);
    text.clear();
    trimmed.len()
}
