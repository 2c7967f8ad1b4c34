use std::collections::HashSet;

fn archive(tags: Vec<String>) -> String {
    tags.join(";")
}
fn main() {
    let tags = vec!["red".to_string(), "blue".to_string(), "red".to_string()];
    let mut distinct = HashSet::new();
    for tag in &tags {
        distinct.insert(tag.as_str());
    }
    let stored = archive(tags);
    println!("{} distinct", distinct.len());
    println!("{stored}");
}
//@ cause: 10,12,13
//@ prints: 2 distinct
//@ prints: red;blue;red
//@ fix: reorder-statements
//@ edition: 2021
