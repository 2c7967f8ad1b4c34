fn traced(job: impl FnMut()) -> impl FnMut() {
    job
}
pub fn twice<F: FnMut()>(mut job: F) -> impl FnMut() {
    traced(|| {
        job();
        job();
    })
}
//@ repaired: traced(move || {
