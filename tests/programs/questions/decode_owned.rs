// The result is owned, so why must my text outlive the function?
//@ teaches: this holds only for `'de`
pub trait Decode<'de> {
    fn decode(text: &'de str) -> Self;
}
pub fn load<'de, T: Decode<'de>>() -> T {
    let text = String::from("1");
    T::decode(&text)
}
