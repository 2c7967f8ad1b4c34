pub fn words(text: &str) -> Vec<&str> {
    text.to_lowercase().split(' ').collect()
}
//@ repaired: -> Vec<String> {
