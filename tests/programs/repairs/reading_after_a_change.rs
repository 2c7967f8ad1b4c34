// `or_default` adds an entry, so the length before it is another.
pub fn number(names: &mut std::collections::HashMap<String, usize>, name: String) {
    let slot = names.entry(name).or_default();
    let count = names.len();
    *slot = count;
}
//@ hides: before the borrow is taken
