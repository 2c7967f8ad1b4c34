pub fn in_background(name: &str) {
    let greet = move || name.len();
    std::thread::spawn(greet);
}
