fn keep<T: 'static>(_: T) {}
pub fn pass_on<V>(value: V) {
    keep(value);
}
