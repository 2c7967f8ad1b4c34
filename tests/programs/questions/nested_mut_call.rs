struct Machine {
    stack: Vec<i32>,
}
impl Machine {
    fn pop(&mut self) -> i32 {
        self.stack.pop().unwrap()
    }
    fn push(&mut self, value: i32) {
        self.stack.push(value);
    }
    fn negate(&mut self) {
        self.push(-self.pop());
    }
}
fn main() {
    let mut machine = Machine { stack: vec![3, 8] };
    machine.negate();
    println!("{:?}", machine.stack);
}
//@ cause: 12
//@ prints: [3, -8]
//@ fix: hoist-argument
//@ edition: 2021
