pub fn count(lines: &[u8]) -> usize {
    let mut seen = Vec::new();
    for number in lines {
        let line = number.to_string();
        seen.push(line.as_str());
    }
    seen.len()
}
