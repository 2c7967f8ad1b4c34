type Test = Box<dyn Fn(&str) -> bool>;
pub fn starts_with(start: &str) -> Test {
    Box::new(move |text| text.starts_with(start))
}
