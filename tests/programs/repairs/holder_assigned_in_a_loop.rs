pub fn longest(count: usize) {
    let mut longest = "";
    for round in 0..count {
        let line = "ab".repeat(round);
        if line.len() > longest.len() {
            longest = &line;
        }
    }
    println!("{longest}");
}
//@ repaired: let mut longest = String::new();
