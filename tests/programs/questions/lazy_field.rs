struct Page {
    body: String,
    summary: Option<String>,
}
impl Page {
    fn summary(&mut self) -> &str {
        if let Some(ready) = &self.summary {
            return ready;
        }
        println!("computing");
        self.summary = Some(self.body[..5].to_string());
        self.summary.as_ref().unwrap()
    }
}
fn main() {
    let mut page = Page { body: "hello world".into(), summary: None };
    println!("{}", page.summary());
    println!("{}", page.summary());
}
//@ cause: 7,8
//@ prints: computing
//@ prints: hello
//@ prints: hello
//@ fix: entry-api
//@ edition: 2021
