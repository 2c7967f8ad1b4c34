pub fn folder<'a>(name: &'a str) -> Result<&'a std::path::Path, ()> {
    let file = std::path::PathBuf::from(name);
    Ok(file.parent().ok_or(())?)
}
//@ repaired: -> Result<std::path::PathBuf, ()> {
