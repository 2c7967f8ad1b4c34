pub fn grow(numbers: &mut Vec<usize>) {
    let last = numbers.last_mut().unwrap();
    println!("{numbers:?}");
    *last += 1;
}
//@ shows: do this before the borrow is taken
