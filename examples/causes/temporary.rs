pub fn first_word(text: &str) -> usize {
    let word = text.to_lowercase().split(' ').next().unwrap();
    word.len()
}
