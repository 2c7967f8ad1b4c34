pub fn count(text: &str) -> usize {
    let mut words: Vec<&str> = Vec::new();
    for line in text.lines() {
        let upper = line.to_uppercase();
        words.extend(upper.split(' '));
    }
    words.len()
}
//@ repaired: let mut words: Vec<String>
//@ repaired: .map(str::to_owned)
