// Both sides use one field, which no reborrow would help.
pub struct Queue { waiting: Vec<u8> }
pub fn finish(queue: &std::sync::Mutex<Queue>) {
    let mut queue = queue.lock().unwrap();
    for job in &queue.waiting {
        queue.waiting.push(*job);
    }
}
