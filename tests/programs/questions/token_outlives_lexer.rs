// The token is part of the input, so why does it borrow the lexer?
//@ teaches: this elided lifetime is that of `&mut self`
pub struct Lexer<'input>(&'input str);
impl<'input> Lexer<'input> {
    fn token(&mut self) -> &str {
        self.0
    }
}
pub fn pair(input: &str) -> usize {
    let mut lexer = Lexer(input);
    let first = lexer.token();
    let second = lexer.token();
    first.len() + second.len()
}
