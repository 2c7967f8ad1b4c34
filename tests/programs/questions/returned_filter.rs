struct Readings {
    values: Vec<i32>,
}
impl Readings {
    fn above(&self, floor: i32) -> impl Iterator<Item = &i32> {
        self.values.iter().filter(|value| **value > floor)
    }
}
fn main() {
    let readings = Readings { values: vec![4, 19, 7, 30] };
    println!("{:?}", readings.above(6).collect::<Vec<_>>());
}
//@ cause: 6
//@ prints: [19, 7, 30]
//@ fix: move-closure
//@ edition: 2021
