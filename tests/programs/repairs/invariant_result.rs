use std::cell::Cell;

pub struct Input<'text, 'run>(Cell<&'text str>, Cell<&'run str>);
pub struct Mark<'run>(Cell<&'run str>);

impl<'text, 'run> Input<'text, 'run> {
    pub fn mark(&self) -> Mark<'text> {
        Mark(Cell::new(""))
    }

    pub fn go_to(&mut self, mark: Mark<'run>) {
        self.1 = mark.0;
    }
}

pub fn stay<'text: 'run, 'run>(input: &mut Input<'text, 'run>) {
    let mark = input.mark();
    input.go_to(mark);
}

pub fn stay_too<'text: 'run, 'run>(input: &mut Input<'text, 'run>) {
    let mark = input.mark();
    input.go_to(mark);
}
//@ repaired: fn mark(&self) -> Mark<'run>
