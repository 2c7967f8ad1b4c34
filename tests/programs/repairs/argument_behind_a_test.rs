pub fn close_last(mut rows: Vec<Vec<u8>>) -> bool {
    !rows.is_empty() && rows[rows.len() - 1].pop().is_some()
}
//@ teaches: from left to right
//@ hides: let argument
