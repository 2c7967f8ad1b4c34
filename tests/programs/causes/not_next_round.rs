// The later use is in the same round.
pub fn sum(mut total: u8) {
    for number in 1..4 {
        let mut add = |number: u8| total += number;
        assert!(total < 9);
        add(number);
    }
}
