fn keep<T: 'static>(_: T) {}
fn pass<T>(value: T) {
    keep(value);
}
pub fn start<V: Clone>(value: V) {
    pass(value);
}
//@ teaches: `keep` asks for it here
//@ repaired: pub fn start<V: Clone + 'static>
