pub fn sort(people: &mut [(String, u8)]) {
    people.sort_by_key(|person| &person.0);
}
//@ repaired: |person| person.0.clone()
