fn number(text: &str) -> Result<u32, &str> {
    text.parse().map_err(|_| text)
}
fn setting(raw: &str) -> Result<u32, &str> {
    let cleaned = raw.replace('_', "");
    let value = number(&cleaned)?;
    Ok(value * 2)
}
fn main() {
    println!("{:?}", setting("1_000"));
    println!("{:?}", setting("1_x"));
}
//@ cause: 1,4,6
//@ prints: Ok(2000)
//@ prints: Err("1x")
//@ fix: own-error
//@ edition: 2021
