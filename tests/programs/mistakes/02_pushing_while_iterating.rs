pub fn double(numbers: &mut Vec<u32>) {
    for number in numbers.iter() {
        numbers.push(number * 2);
    }
}
