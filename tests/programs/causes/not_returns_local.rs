// What is returned is the caller's.
pub fn trimmed<'a>(name: &str, _: &'a str) -> &'a str {
    name.trim()
}
