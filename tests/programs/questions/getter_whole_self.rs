struct Mailer {
    sender: String,
    outbox: Vec<String>,
}
impl Mailer {
    fn sender(&self) -> &str {
        &self.sender
    }
    fn send(&mut self, body: &str) {
        let from = self.sender();
        self.outbox.push(body.to_string());
        println!("{from} queued {}", self.outbox.len());
    }
}
fn main() {
    let mut mailer = Mailer { sender: "ops".into(), outbox: Vec::new() };
    mailer.send("disk full");
    println!("{} {:?}", mailer.sender(), mailer.outbox);
}
//@ cause: 6,10
//@ prints: ops queued 1
//@ prints: ops ["disk full"]
//@ fix: use-field
//@ edition: 2021
