struct Button {
    listeners: Vec<Box<dyn Fn(u32) -> String>>,
}
impl Button {
    fn listen(&mut self, listener: impl Fn(u32) -> String) {
        self.listeners.push(Box::new(listener));
    }
}
fn main() {
    let mut button = Button { listeners: Vec::new() };
    button.listen(|clicks| format!("{clicks} clicks"));
    println!("{}", button.listeners[0](2));
}
//@ cause: 2,5
//@ prints: 2 clicks
//@ fix: add-static-bound
//@ edition: 2021
