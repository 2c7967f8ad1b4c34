use std::{future::Future, sync::Mutex};
fn launch(_: impl Future<Output = ()> + Send) {}
async fn pause() {}
async fn bump(total: &Mutex<u32>) {
    let mut held = total.lock().unwrap();
    pause().await;
    *held += 1;
}
fn main() {
    launch(bump(&Mutex::new(0)));
}
//@ edition: 2021
//@ hides: these pass
//@ exit: 2
