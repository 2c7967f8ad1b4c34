use std::cell::Cell;
pub struct Pair<'l, 'r>(Cell<&'l str>, Cell<&'r str>);
fn is_same<'a>(pair: &Pair<'a, 'a>) -> bool {
    pair.0.get() == pair.1.get()
}
pub fn differs<'l, 'r>(pair: &Pair<'l, 'r>) -> bool {
    !is_same(pair)
}
//@ teaches: `is_same` has `'a` twice in the type of `pair`
//@ teaches: these 2 errors have one cause
//@ repaired: pub fn differs<'l, 'r>(pair: &Pair<'l, 'r>)
