pub fn show(count: u8) {
    let label = if count == 0 {
        "none"
    } else {
        count.to_string().as_str()
    };
    println!("{label}");
}
//@ shows: let binding;
