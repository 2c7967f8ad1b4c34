pub fn width(number: u8) -> usize {
    let text = format!("{number}").as_str();
    text.len()
}
//@ repaired: let binding = format!("{number}");
