pub struct Worker {
    name: String,
}

impl Worker {
    pub fn start(&self) -> std::thread::JoinHandle<()> {
        std::thread::spawn(move || {
            println!("{} {}", self.name, self.name.len());
        })
    }
}
//@ repaired: let own_name = self.name.clone();
