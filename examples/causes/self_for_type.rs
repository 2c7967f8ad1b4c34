pub struct Lexer<'a>(&'a str);
impl<'a> Lexer<'a> {
    fn bump(&'a mut self) {}
}
pub fn twice() {
    let mut lexer = Lexer("text");
    lexer.bump();
    lexer.bump();
}
