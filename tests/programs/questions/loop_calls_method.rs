struct Till {
    prices: Vec<u32>,
    total: u32,
}
impl Till {
    fn add(&mut self, price: u32) {
        self.total += price + price / 10;
    }
    fn ring_up(&mut self) {
        for price in &self.prices {
            self.add(*price);
        }
    }
}
fn main() {
    let mut till = Till { prices: vec![100, 250], total: 0 };
    till.ring_up();
    println!("{} {}", till.total, till.prices.len());
}
//@ cause: 6,11
//@ prints: 385 2
//@ fix: pass-fields
//@ edition: 2021
