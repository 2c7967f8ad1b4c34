trait Source {
    fn sizes(&self) -> Box<dyn Iterator<Item = usize>>;
}
struct Folder {
    files: Vec<String>,
}
impl Source for Folder {
    fn sizes(&self) -> Box<dyn Iterator<Item = usize>> {
        let sizes = self
            .files
            .iter()
            .filter(|name| !name.starts_with('.'))
            .map(|name| name.len());
        Box::new(sizes)
    }
}
fn main() {
    let folder = Folder { files: vec![".git".into(), "notes".into(), "a.rs".into()] };
    println!("{:?}", folder.sizes().collect::<Vec<_>>());
}
//@ cause: 2,8
//@ prints: [5, 4]
//@ fix: plus-underscore
//@ edition: 2021
