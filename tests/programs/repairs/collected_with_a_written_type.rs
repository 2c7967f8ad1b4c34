pub fn count(names: Vec<String>) -> usize {
    let trimmed: Vec<&str> = names.into_iter().map(|name| name.trim()).collect();
    trimmed.len()
}
//@ shows: Vec<String>
