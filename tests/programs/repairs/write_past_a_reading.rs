// With `push` after it, `println!` would count one less.
pub fn show(numbers: &mut Vec<u8>) {
    let largest = numbers.iter().max().unwrap();
    numbers.push(0);
    println!("{largest} of {}", numbers.len());
}
//@ hides: after the last use
