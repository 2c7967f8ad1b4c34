// Scoped threads may borrow, so why not this variable?
//@ teaches: `part` holds the borrow, and the closure captures it
pub fn work() {
    std::thread::scope(|scope| {
        let chunk = vec![1, 2];
        let part = &chunk[..1];
        scope.spawn(move || part.len());
    });
}
