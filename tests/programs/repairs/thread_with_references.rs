pub fn greet(name: &str, numbers: &[u8]) {
    let handle = std::thread::spawn(|| println!("{name} {}", numbers.len()));
    handle.join().unwrap();
}
//@ repaired: let numbers = numbers.to_owned();
