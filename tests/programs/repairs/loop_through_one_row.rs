pub fn spread(rows: &mut Vec<Vec<usize>>) {
    for &next in &rows[0] {
        rows[next].push(0);
    }
}
//@ shows: &rows[0].clone()
