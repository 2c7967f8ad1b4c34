pub fn shout(name: &str) -> usize {
    let loud = name.to_uppercase().as_str();
    loud.len()
}
