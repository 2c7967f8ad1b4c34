// The `dyn` has a lifetime that is not `'static`.
pub fn starts_with<'a>(start: &str, _: &'a str) -> Box<dyn Fn(&str) -> bool + 'a> {
    Box::new(move |text| text.starts_with(start))
}
