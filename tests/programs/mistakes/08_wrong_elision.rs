pub struct Table(String);

impl Table {
    pub fn get(&self, fallback: &str) -> &str {
        let chosen = if self.0.is_empty() { fallback } else { &self.0 };
        chosen
    }
}
