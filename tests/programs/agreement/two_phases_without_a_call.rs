// Valid. The argument of a closure or a constructor is borrowed in two phases, though the MIR has no call for it.
pub struct Pair<'a>(&'a mut Vec<u8>, usize);
pub fn both(list: &mut Vec<u8>, visit: impl Fn(&mut Vec<u8>, usize)) -> Pair<'_> {
    visit(list, list.len());
    Pair(list, list.len())
}
