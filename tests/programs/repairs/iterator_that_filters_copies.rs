pub fn large(bytes: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().cloned().filter(|byte| *byte > 127)
}
//@ edition: 2021
//@ repaired: impl Iterator<Item = u8> + use<'_>
