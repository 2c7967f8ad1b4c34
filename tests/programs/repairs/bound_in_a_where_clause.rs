pub fn repeated<'a, T>(value: T, _: &'a u8) -> impl Iterator<Item = T> + 'a
where
    T: Clone,
{
    std::iter::repeat(value)
}
//@ teaches: no bound makes `T` outlive `'a`
//@ repaired: T: Clone + 'a,
