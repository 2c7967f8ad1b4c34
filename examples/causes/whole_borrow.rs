pub struct Game { name: String, score: u32 }
impl Game {
    fn name(&self) -> &String { &self.name }
    pub fn win(&mut self) {
        let name = self.name();
        self.score += 1;
        println!("{name}");
    }
}
