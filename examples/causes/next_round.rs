pub fn sum(mut total: u8) {
    let mut add = |number: u8| total += number;
    for number in 1..4 {
        add(number);
        assert!(total < 9);
    }
}
