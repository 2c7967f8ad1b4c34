// The reference and what it holds have two lifetimes.
fn note<'a>(log: &mut Vec<&'a str>, line: &'a str) {
    log.push(line);
}
pub fn short(log: &mut Vec<&str>) {
    let line = String::new();
    note(log, &line);
}
