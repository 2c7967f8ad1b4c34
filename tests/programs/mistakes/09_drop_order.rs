pub struct Logger<'a>(&'a str);

impl Drop for Logger<'_> {
    fn drop(&mut self) {}
}

pub fn run() {
    let logger;
    let prefix = String::from("app");
    logger = Logger(&prefix);
}
