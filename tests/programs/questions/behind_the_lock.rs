use std::collections::HashMap;
use std::sync::Mutex;

struct Sessions {
    users: Mutex<HashMap<u32, String>>,
}
impl Sessions {
    fn user(&self, id: u32) -> Option<&String> {
        self.users
            .lock()
            .unwrap()
            .get(&id)
    }
}
fn main() {
    let sessions = Sessions { users: Mutex::new(HashMap::from([(7, "guest".to_string())])) };
    println!("{:?} {:?}", sessions.user(7), sessions.user(8));
}
//@ cause: 8
//@ prints: Some("guest") None
//@ fix: own-return
//@ edition: 2021
