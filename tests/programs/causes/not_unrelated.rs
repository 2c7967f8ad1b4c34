// No lifetime of the signature is involved.
pub fn inner() -> usize {
    let kept;
    {
        let text = String::new();
        kept = &text;
    }
    kept.len()
}
