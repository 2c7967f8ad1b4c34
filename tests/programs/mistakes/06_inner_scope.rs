pub fn longest_line() -> usize {
    let mut lines = Vec::new();
    {
        let text = String::from("one\ntwo");
        lines.extend(text.lines());
    }
    lines.len()
}
