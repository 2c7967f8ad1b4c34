pub fn pick<'kept, 'seen>(
    kept: &'seen str,
    seen: &'seen str,
) -> &'kept str {
    println!("{seen}");
    kept
}
//@ teaches: `kept` comes in with `'seen`
//@ teaches: the result must be valid for `'kept`
