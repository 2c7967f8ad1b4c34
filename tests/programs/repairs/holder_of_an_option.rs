pub fn last(count: usize) {
    let mut last: Option<&str> = None;
    for round in 0..count {
        let line = "ab ".repeat(round);
        last = Some(line.trim());
    }
    println!("{last:?}");
}
//@ repaired: let mut last: Option<String> = None;
