// The borrow has ended where I insert, has it not?
//@ teaches: nothing holds the borrow any more
use std::collections::BTreeMap;
pub fn score(scores: &mut BTreeMap<u8, u32>, player: u8) -> &mut u32 {
    if let Some(known) = scores.get_mut(&player) {
        return known;
    }
    scores.entry(player).or_insert(0)
}
