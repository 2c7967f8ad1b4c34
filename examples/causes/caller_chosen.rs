pub fn measure<'a, F: Fn(&'a str) -> usize>(length: F) -> usize {
    let text = String::from("local");
    length(&text)
}
