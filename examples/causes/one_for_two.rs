fn note<'a>(log: &'a mut Vec<&'a str>, line: &'a str) {
    log.push(line);
}
pub fn twice() {
    let mut log = Vec::new();
    note(&mut log, "one");
    note(&mut log, "two");
}
