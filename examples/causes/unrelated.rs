pub fn or_else(wanted: &str, fallback: &mut &str) {
    *fallback = wanted;
}
