// A missing `move`.
pub fn numbered<'a>(lines: &'a [String], first: usize) -> impl Iterator<Item = usize> + 'a {
    lines.iter().map(|line| line.len() + first)
}
//@ hides: takes the choice
//@ hides: lifetime in the hidden type
