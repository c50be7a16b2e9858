//! Cuts a template into characters and fields, and shows where a fault lies.

use anyhow::{Error, Result, anyhow};

/// Characters of a faulty line that are shown on either side of the fault.
const CONTEXT: usize = 60;

/// Some characters of one line.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub row: usize,
    pub start: usize,
    pub length: usize,
}

impl Span {
    /// `error`, then the line with a mark under this span.
    pub fn blame(self, lines: &[String], error: &Error) -> Error {
        let (skipped, length) = (self.start.saturating_sub(CONTEXT), self.length.min(CONTEXT));
        let line = lines[self.row].chars().skip(skipped).take(self.start - skipped + length + CONTEXT);
        let line: Vec<char> = line.map(|c| if c.is_control() { ' ' } else { c }).collect();
        let columns = |text: &[char]| text.iter().map(|c| 1 + usize::from(('\u{3000}'..'\u{FF61}').contains(c))).sum();
        let (before, from) = line.split_at(self.start - skipped);
        let marks = " ".repeat(columns(before)) + &"^".repeat(columns(&from[..length]));
        let (row, character, line) = (self.row + 1, self.start + 1, String::from_iter(&line));
        anyhow!("line {row}, character {character}: {error}\n  {line}\n  {marks}")
    }
}

pub enum Piece {
    Char(char),
    /// What stands between the braces.
    Field(String),
}

pub fn pieces(lines: &[String]) -> Result<Vec<(Span, Piece)>> {
    let mut pieces = Vec::new();
    for (row, line) in lines.iter().enumerate() {
        let chars: Vec<char> = line.chars().collect();
        let mut start = 0;
        while start < chars.len() {
            let fault = |problem: &'static str| Span { row, start, length: 1 }.blame(lines, &anyhow!(problem));
            let (length, piece) = match chars[start..] {
                ['{', '{', ..] | ['}', '}', ..] => (2, Piece::Char(chars[start])),
                ['{', ref rest @ ..] => match rest.iter().position(|c| matches!(c, '{' | '}')) {
                    Some(end) if rest[end] == '}' => (end + 2, Piece::Field(rest[..end].iter().collect())),
                    _ => return Err(fault("this field is never closed; add }, or for a brace itself write {{")),
                },
                ['}', ..] => return Err(fault("this closes no field; for a brace itself write }}")),
                ['\u{FFFD}' | '\0', ..] => {
                    return Err(fault("this is not UTF-8 or UTF-16 text; save the template as UTF-8"));
                }
                _ => (1, Piece::Char(chars[start])),
            };
            pieces.push((Span { row, start, length }, piece));
            start += length;
        }
    }
    Ok(pieces)
}
