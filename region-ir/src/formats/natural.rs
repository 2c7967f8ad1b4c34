//! The order in which people expect names with numbers in them.

use std::cmp::Ordering;

/// Compares names with their numbers taken as numbers, so that `'?9` comes before `'?10`.
pub fn natural_order(a: &str, b: &str) -> Ordering {
    keys(a).cmp(keys(b)).then_with(|| a.cmp(b))
}

/// Each number as a `0` with its length and digits, and each other byte as itself.
fn keys(text: &str) -> impl Iterator<Item = (u8, usize, &[u8])> {
    let pieces = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    pieces.map(|piece| match piece[0] {
        b'0'..=b'9' => (b'0', piece.len(), piece),
        other => (other, 0, piece),
    })
}
