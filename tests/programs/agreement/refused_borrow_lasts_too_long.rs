// The second borrow is refused, so rustc does not say that it too outlasts `lexer`.
pub struct Lexer<'a>(&'a str);
impl<'a> Lexer<'a> {
    fn bump(&'a mut self) {}
}
pub fn twice(mut lexer: Lexer<'_>) {
    lexer.bump();
    lexer.bump();
}
