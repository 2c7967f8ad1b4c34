// The lifetime of `self` is the method's own.
pub struct Lexer<'a>(&'a str);
impl<'a> Lexer<'a> {
    fn rest<'s>(&'s mut self) -> &'s mut &'a str {
        &mut self.0
    }
}
pub fn twice(mut lexer: Lexer<'_>) {
    let first = lexer.rest();
    lexer.rest();
    *first = "";
}
