fn chosen<'v>(levels: &'v mut [u32], wanted: &[usize]) -> Vec<&'v mut u32> {
    wanted.iter().map(|&i| &mut levels[i]).collect()
}
fn main() {
    let mut levels = [10, 20, 30, 40];
    for level in chosen(&mut levels, &[1, 3]) {
        *level += 1;
    }
    println!("{levels:?}");
}
//@ cause: 2
//@ prints: [10, 21, 30, 41]
//@ fix: redesign
//@ edition: 2021
