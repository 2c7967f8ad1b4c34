pub fn collect(mut buffer: String) -> usize {
    let mut seen: Vec<&str> = Vec::new();
    loop {
        if seen.len() > 3 {
            return 0;
        }
        buffer.push('x');
        seen.push(&buffer);
    }
}
