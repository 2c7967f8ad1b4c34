pub fn first_word(line: String) -> usize {
    let mut words = line.split(' ');
    let first = words.next();
    drop(line);
    first.map_or(0, str::len)
}
