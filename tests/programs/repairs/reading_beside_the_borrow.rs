pub fn count_into_first(numbers: &mut Vec<usize>) {
    let first = &mut numbers[0];
    *first += numbers.len();
}
//@ repaired: *first += answer;
