use std::io::BufRead;

fn main() {
    let mut total = 0;
    for line in "Rent = 700\nFood = 250\n".as_bytes().lines() {
        let mut halves = line.unwrap().split('=');
        let label = halves.next().unwrap().trim();
        total += halves.next().unwrap().trim().parse::<u32>().unwrap();
        println!("{label} brings it to {total}");
    }
}
//@ cause: 6
//@ prints: Rent brings it to 700
//@ prints: Food brings it to 950
//@ fix: bind-temporary
//@ edition: 2021
