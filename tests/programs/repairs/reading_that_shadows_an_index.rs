// Before the borrow, the second `index` would be the one that it uses.
pub fn store_length(numbers: &mut Vec<usize>, index: usize) {
    let slot = &mut numbers[index];
    let index = numbers.len();
    *slot = index;
}
//@ repaired: let index = answer;
