//! Searching MIR text without being misled by what stands within brackets or quotes.

use region_ir::Region;

/// The offsets of the bytes that lie outside all brackets and literals. An opening bracket is such a
/// byte itself, and so is a closing one that has no partner.
pub(super) fn outer_offsets(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let mut next = 0;
    let mut depth = 0_usize;
    std::iter::from_fn(move || {
        while next < bytes.len() {
            let offset = next;
            let is_outer = depth == 0;
            next += 1;
            match bytes[offset..] {
                [b'"', ..] => next = end_of_string(bytes, offset),
                [b'\'', _, b'\'', ..] => next += 2,
                [b'\'', b'\\', _, b'\'', ..] => next += 3,
                // The `>` of an arrow closes nothing.
                [b'-' | b'=', b'>', ..] => next += 1,
                [b'(' | b'[' | b'{' | b'<', ..] => depth += 1,
                [b')' | b']' | b'}' | b'>', ..] => depth = depth.saturating_sub(1),
                _ => {}
            }
            if is_outer && text.is_char_boundary(offset) {
                return Some(offset);
            }
        }
        None
    })
}

fn end_of_string(bytes: &[u8], opening_quote: usize) -> usize {
    let mut offset = opening_quote + 1;
    while offset < bytes.len() && bytes[offset] != b'"' {
        offset += if bytes[offset] == b'\\' { 2 } else { 1 };
    }
    offset + 1
}

/// The text before and after the first `separator` outside brackets.
pub(super) fn split_once<'t>(text: &'t str, separator: &str) -> Option<(&'t str, &'t str)> {
    let offset = outer_offsets(text).find(|&offset| text[offset..].starts_with(separator))?;
    Some((&text[..offset], &text[offset + separator.len()..]))
}

/// The trimmed pieces between the `separator`s outside brackets. Empty ones are left out.
pub(super) fn split<'t>(mut text: &'t str, separator: &str) -> Vec<&'t str> {
    let mut pieces = Vec::new();
    while let Some((piece, rest)) = split_once(text, separator) {
        pieces.push(piece.trim());
        text = rest;
    }
    pieces.push(text.trim());
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

/// For text that follows an opening bracket: what lies within the brackets, and what comes after them.
pub(super) fn until_closed(text: &str) -> Option<(&str, &str)> {
    let offset = outer_offsets(text).find(|&offset| text[offset..].starts_with([')', ']', '}', '>']))?;
    Some((&text[..offset], &text[offset + 1..]))
}

/// For text that ends with a bracket: what comes before its partner, and what lies between the two.
pub(super) fn last_brackets(text: &str, opening: char) -> Option<(&str, &str)> {
    let offset = outer_offsets(text).last().filter(|&offset| text[offset..].starts_with(opening))?;
    let (within, _) = until_closed(&text[offset + 1..])?;
    Some((&text[..offset], within))
}

/// The decimal number that `text` starts with, and the rest.
pub(super) fn leading_number(text: &str) -> Option<(u32, &str)> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    Some((text[..digits].parse().ok()?, &text[digits..]))
}

/// The numbered regions in `text`, from left to right.
pub(super) fn regions_in(text: &str) -> impl Iterator<Item = Region> {
    text.split("'?").skip(1).filter_map(|rest| Some(Region::from_raw(leading_number(rest)?.0)))
}

pub(super) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The identifier that `text` starts with, which may be empty.
pub(super) fn leading_word(text: &str) -> &str {
    &text[..text.find(|character| !is_word_character(character)).unwrap_or(text.len())]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_arrows_and_literals_hide_their_separators() {
        let pieces = split(r#"f::<fn(u8, u8) -> u8>, const "a, \"(", const '(', é"#, ",");
        assert_eq!(pieces, ["f::<fn(u8, u8) -> u8>", r#"const "a, \"(""#, "const '('", "é"]);
        assert_eq!(last_brackets("<(u8,) as T>::f(move _1)", '('), Some(("<(u8,) as T>::f", "move _1")));
    }
}
