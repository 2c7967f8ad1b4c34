// The type has its bound. It is the borrow that is too short.
fn keep<T: 'static>(_: T) {}
pub fn pass_on<V: 'static>(value: &V) {
    keep(value);
}
