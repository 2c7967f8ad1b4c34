use std::cell::Cell;

pub fn share<'a, 'b>(from: &Cell<&'a str>, into: &mut Option<Cell<&'b str>>) {
    let copy = from.clone();
    *into = Some(copy);
}
