// The composed closure returns a number, so why does it keep my vector borrowed?
//@ teaches: a lifetime in the type of `doubled_length`
fn then<A, B, C>(first: impl Fn(A) -> B, second: impl Fn(B) -> C) -> impl Fn(A) -> C {
    move |input| second(first(input))
}
pub fn run() {
    let doubled_length = then(|bytes: &[u8]| bytes.len(), |length| length * 2);
    let mut bytes = vec![1];
    doubled_length(&bytes);
    bytes.push(2);
    doubled_length(&bytes);
}
