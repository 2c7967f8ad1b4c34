use std::sync::Mutex;

struct Queues {
    waiting: Vec<u32>,
    running: Vec<u32>,
}
fn promote(shared: &Mutex<Queues>) {
    let mut queues = shared.lock().unwrap();
    for job in queues.waiting.drain(..) {
        queues.running.push(job + 100);
    }
}
fn main() {
    let shared = Mutex::new(Queues { waiting: vec![1, 2], running: vec![7] });
    promote(&shared);
    let queues = shared.lock().unwrap();
    println!("{:?} {:?}", queues.waiting, queues.running);
}
//@ cause: 8
//@ prints: [] [7, 101, 102]
//@ fix: reborrow-guard
//@ edition: 2021
