fn skip_spaces(text: &mut [u8]) -> usize {
    text.iter().take_while(|&&byte| byte == b' ').count()
}
pub fn trimmed(text: &mut [u8]) -> &mut [u8] {
    &mut text[skip_spaces(text)..]
}
//@ teaches: from left to right
//@ repaired: let argument = skip_spaces(text)..;
