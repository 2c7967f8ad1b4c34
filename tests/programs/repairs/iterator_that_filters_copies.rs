fn is_large(byte: &u8) -> bool {
    *byte > 127
}
pub fn large(bytes: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().cloned().filter(is_large)
}
//@ edition: 2021
//@ repaired: impl Iterator<Item = u8> + use<'_>
