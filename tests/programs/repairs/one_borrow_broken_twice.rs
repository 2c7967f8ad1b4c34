pub fn count(words: &[&str]) -> usize {
    let mut line = String::new();
    let mut seen = Vec::new();
    for word in words {
        line.clear();
        line.push_str(word);
        seen.push(line.trim());
    }
    seen.len()
}
//@ teaches: these 2 errors have one cause
