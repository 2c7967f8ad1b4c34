use std::io::BufRead;

fn main() {
    let mut input = "a,b\nc,d,e\n".as_bytes();
    let mut line = String::new();
    let mut cells = Vec::new();
    while input.read_line(&mut line).unwrap() > 0 {
        cells.extend(line.trim_end().split(','));
        println!("{}", cells.join("+"));
        cells.clear();
        line.clear();
    }
}
//@ cause: 6
//@ prints: a+b
//@ prints: c+d+e
//@ fix: declare-in-loop
//@ edition: 2021
