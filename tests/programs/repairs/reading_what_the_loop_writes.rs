pub struct Till {
    total: u32,
    prices: Vec<u32>,
}
impl Till {
    fn is_full(&self) -> bool {
        self.total > 100
    }
    pub fn ring_up(&mut self) {
        for price in &mut self.prices {
            if !self.is_full() {
                self.total += std::mem::take(price);
            }
        }
    }
}
//@ hides: before the borrow is taken
