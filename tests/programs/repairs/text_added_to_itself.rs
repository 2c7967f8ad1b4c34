pub fn double(mut text: String) -> String {
    text.push_str(&text);
    text
}
//@ repaired: text.push_str(&text.clone());
