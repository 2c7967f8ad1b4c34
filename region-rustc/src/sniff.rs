//! Telling Rust from the notation, for text that has no file name.

/// Whether `text` is Rust source rather than constraints, by the signs that only Rust has.
pub fn looks_like_rust(text: &str) -> bool {
    const FIRST_WORDS: [&str; 12] =
        ["pub", "use", "struct", "enum", "impl", "trait", "mod", "async", "let", "const", "unsafe", "macro_rules"];
    text.lines().map(str::trim).any(|line| {
        let first_word = line.split(|next: char| !next.is_alphanumeric() && next != '_').next().unwrap_or_default();
        // The notation has `fn NAME` too, and a name may hold anything. But no block follows it.
        let opens_a_function = first_word == "fn"
            && line.contains('(')
            && (line.ends_with('{') || line.contains(" { ") || line.ends_with(" {}"));
        opens_a_function || FIRST_WORDS.contains(&first_word) || line.starts_with("#![") || line.starts_with("#[derive")
    })
}
