// The chain goes through the type of a function item, which has numbered regions.
//@ edition: 2021
//@ hides: '?
//@ hides: is invariant
fn remember<T>(_: T) {}
pub fn start() {
    let port = 80;
    let keep = remember::<&'static u16>;
    keep(&port);
}
