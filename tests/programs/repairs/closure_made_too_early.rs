pub fn sum() {
    let mut total = 0;
    let mut add = |amount| total += amount;
    let show = || println!("{total}");
    add(1);
    show();
}
//@ shows: after the last use
