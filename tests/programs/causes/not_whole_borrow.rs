// The method borrows the very field that is changed.
pub struct Game { name: String }
impl Game {
    fn name(&self) -> &String { &self.name }
    pub fn win(&mut self) {
        let name = self.name();
        self.name.push('!');
        println!("{name}");
    }
}
