use std::collections::BTreeMap;

fn main() {
    let mut stock = BTreeMap::from([(1, 0), (2, 5), (3, 0)]);
    let mut sold_out = Vec::new();
    for (id, count) in &stock {
        if *count == 0 {
            sold_out.push(id);
        }
    }
    for id in sold_out {
        stock.remove(&id);
    }
    println!("{stock:?}");
}
//@ cause: 8
//@ prints: {2: 5}
//@ fix: copy-out
//@ edition: 2021
