use std::sync::{Arc, Mutex};

pub fn count() {
    let total = Arc::new(Mutex::new(0));
    for _ in 0..2 {
        std::thread::spawn(|| *total.lock().unwrap() += 1);
    }
}
//@ shows: let total = total.clone();
