pub fn last_seen() {
    let mut last = None;
    let mut visit = |item: &u32| last = Some(item);
    visit(&1);
}
