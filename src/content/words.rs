//! Cuts a script line into words and quoted text, and reads numbers and text from them.

use super::fit::{Cell, Fitter};
use anyhow::{Context, Result, bail, ensure};
use std::ops::RangeInclusive;
use unicode_normalization::UnicodeNormalization;

#[derive(Debug, PartialEq)]
pub enum Token {
    /// In lower case.
    Word(String),
    /// As typed between the quotes.
    Quoted(String),
}

/// The tokens of `line`, up to any comment.
pub fn split(line: &str) -> Result<Vec<Token>> {
    let is_gap = |c: char| c.is_whitespace() || matches!(c, ',' | '\u{FEFF}');
    let mut tokens = Vec::new();
    let mut chars = line.chars().peekable();
    while let Some(first) = chars.next() {
        let mut text = String::new();
        match first {
            '#' => break,
            _ if is_gap(first) => {}
            '"' | '“' => {
                let close = if first == '"' { '"' } else { '”' };
                let mut next = || chars.next().context("the text has no closing quote; end it with \"");
                loop {
                    match next()? {
                        c if c == close => break,
                        '\\' => text.extend(['\\', next()?]),
                        c => text.push(c),
                    }
                }
                tokens.push(Token::Quoted(text));
            }
            _ => {
                text.push(first);
                text.extend(std::iter::from_fn(|| chars.next_if(|&c| !is_gap(c) && !matches!(c, '#' | '"'))));
                tokens.push(Token::Word(text.to_lowercase()));
            }
        }
    }
    let damaged = |token: &Token| {
        let (Token::Word(text) | Token::Quoted(text)) = token;
        text.contains(['\u{FFFD}', '\0'])
    };
    ensure!(!tokens.iter().any(damaged), "this line is not UTF-8 or UTF-16 text; save the script as UTF-8");
    Ok(tokens)
}

/// Reads a decimal, `0x` or `0b` number; `what` names it in the error.
pub fn number(word: &str, what: &str, range: RangeInclusive<usize>) -> Result<usize> {
    let value = match word.split_at_checked(2) {
        Some(("0x", digits)) => usize::from_str_radix(digits, 16),
        Some(("0b", digits)) => usize::from_str_radix(digits, 2),
        _ => word.parse(),
    };
    let (least, most) = (range.start(), range.end());
    let hint = if *most >= 0x3F { ", in decimal or as in 0x2a" } else { "" };
    let in_range = value.ok().filter(|value| range.contains(value));
    in_range.with_context(|| format!("{what} cannot be {word:?}; give {least} to {most}{hint}"))
}

/// Five of `.` and `#`, as a glyph's row.
pub fn dot_row(word: &str) -> Option<u8> {
    let is_row = word.len() == 5 && word.chars().all(|c| matches!(c, '.' | '#'));
    is_row.then(|| word.chars().fold(0, |row, dot| row << 1 | u8::from(dot == '#')))
}

/// The cells of quoted text, as one list for each row that it touches.
pub fn cells(quoted: &str, fitter: &mut Fitter) -> Result<Vec<Vec<Cell>>> {
    let (mut rows, mut row) = (Vec::new(), Vec::new());
    let mut chars = quoted.nfc().zip(1..);
    while let Some((c, at)) = chars.next() {
        let place = format!("character {at} of the text");
        if c != '\\' {
            row.extend(fitter.cells(c, &place)?);
            continue;
        }
        match chars.next().map_or(' ', |(c, _)| c.to_ascii_lowercase()) {
            c @ ('"' | '\\') => row.extend(fitter.cells(c, &place)?),
            c @ '0'..='7' => row.push((c as u8 - b'0').into()),
            'n' => rows.push(std::mem::take(&mut row)),
            'x' => {
                let digits: String = chars.by_ref().take(2).map(|(c, _)| c).filter(char::is_ascii_hexdigit).collect();
                ensure!(digits.len() == 2, "\\x needs two hex digits, as in \\xdf");
                row.push(u8::from_str_radix(&digits, 16)?.into());
            }
            c => bail!("\\{c} means nothing; text can hold \\0 to \\7 (glyphs), \\xNN, \\n, \\\" and \\\\"),
        }
    }
    rows.push(row);
    Ok(rows)
}
