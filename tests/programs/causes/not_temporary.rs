// What is borrowed has a name.
pub fn first_word(text: &str) -> usize {
    let lower = text.to_lowercase();
    let word = lower.split(' ').next().unwrap();
    drop(lower);
    word.len()
}
