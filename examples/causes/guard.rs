pub struct Queue { waiting: Vec<u8>, done: Vec<u8> }
pub fn finish(queue: &std::sync::Mutex<Queue>) {
    let mut queue = queue.lock().unwrap();
    for job in &queue.waiting {
        queue.done.push(*job);
    }
}
