//! Small pieces of output that a front end or a command line needs as well.

use region_ir::{is_unprintable, printable};
use serde::Serialize;

/// Each line made safe to print, and ended with `\n`.
pub fn printable_lines(lines: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut text = String::new();
    for line in lines {
        text += &printable(line.as_ref());
        text.push('\n');
    }
    text
}

/// `value` as one line of JSON that is safe to print.
///
/// # Panics
/// If `value` has a map whose keys are not strings.
pub fn json_line(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).expect("the keys of every map are strings");
    if !json.contains(is_unprintable) {
        return json + "\n";
    }
    let mut escaped = String::new();
    for character in json.chars() {
        if is_unprintable(character) {
            escaped += &format!("\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped + "\n"
}

/// A number with its noun: `1 body`, `2 bodies`.
pub fn count(number: usize, singular: &str, plural: &str) -> String {
    format!("{number} {}", if number == 1 { singular } else { plural })
}

/// A list with commas, of which only the first `most` items are spelled out.
pub(crate) fn abridged(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(most).collect();
    let left_out = items.count();
    if left_out > 0 {
        shown.push(format!("… {left_out} more"));
    }
    shown.join(", ")
}

/// `a`, `a and b`, `a, b and c`.
pub(crate) fn conjoined(items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    }
}

/// `text` in lines that fit behind a margin and a `= note: `.
pub(crate) fn wrapped(text: &str) -> String {
    const WIDTH: usize = 104;
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}
