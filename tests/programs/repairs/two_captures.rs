fn traced(job: impl FnMut()) -> impl FnMut() {
    job
}
pub fn both(mut opening: impl FnMut(), mut closing: impl FnMut()) -> impl FnMut() {
    traced(|| {
        opening();
        closing();
    })
}
//@ teaches: only borrows `opening`
//@ teaches: only borrows `closing`
//@ repaired: traced(move || {
//@ hides: does not compile
