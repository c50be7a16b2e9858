//! Things that other languages have and templates lack. Each is a natural first try, so its error says how to go on.

use super::glyph::OWN_LINE;
use anyhow::{Error, anyhow};

/// A better error than `error`, if there is one, for the field or the condition `text`.
pub fn explained(text: &str, error: Error) -> Error {
    // Labels may hold any character, and only their field's name is surely no label.
    let has_labels = text.replace("||", "").contains('|');
    let code = if has_labels { text.split(':').next().unwrap_or(text) } else { text }.trim();
    let lower = code.to_lowercase();
    let first_word = lower.split_whitespace().next().unwrap_or("");
    let is_indexed = code.contains('[')
        || code.split_once('(').is_some_and(|(_, rest)| rest.trim_start().starts_with(|c: char| c.is_ascii_digit()));
    let advice = if first_word == "glyph"
        && lower != first_word
        && !lower[first_word.len()..].trim_start().starts_with(':')
    {
        OWN_LINE
    } else if code.ends_with('%') {
        "a per cent sign is text; put it after the field, as in {n:u7}%"
    } else if code.contains('%') || lower.contains(" mod ") {
        "there is no %; count each part apart in your design, as minutes and seconds, and give each an input of its own"
    } else if is_indexed {
        "a bit of an input, or a slice, needs an input of its own, as in {sign:u1}; connect the bit to that"
    } else if code.contains(['(', ')']) {
        "there are no brackets: a scale goes from left to right, and `and` binds tighter than `or`; for more, nest one {if} in another"
    } else {
        return error;
    };
    anyhow!(advice)
}
