// After `add(2)` the total is another, so the reading cannot wait until then.
pub fn sum() {
    let mut total = 0;
    let mut add = |amount| total += amount;
    add(1);
    println!("{total}");
    add(2);
}
//@ hides: after the last use
