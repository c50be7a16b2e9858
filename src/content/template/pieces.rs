//! Cuts a template into characters, fields and tags, and shows where a fault lies.

use anyhow::{Error, Result, anyhow};
use std::fmt;

/// Characters of a faulty line that are shown on either side of the fault.
const CONTEXT: usize = 60;

/// Some characters of one line.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub line: usize,
    pub start: usize,
    pub length: usize,
}

/// A message about some place in a template. It prints with a mark under that place.
#[derive(Clone, Debug)]
pub struct Marked {
    pub span: Span,
    text: String,
}

impl fmt::Display for Marked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for Marked {}

impl Span {
    /// `error`, then the line with a mark under this span.
    pub fn blame(self, lines: &[String], error: &Error) -> Error {
        let (skipped, length) = (self.start.saturating_sub(CONTEXT), self.length.min(CONTEXT));
        let line = lines[self.line].chars().skip(skipped).take(self.start - skipped + length + CONTEXT);
        let line: Vec<char> = line.map(|c| if c.is_control() { ' ' } else { c }).collect();
        let columns = |text: &[char]| text.iter().map(|c| 1 + usize::from(('\u{3000}'..'\u{FF61}').contains(c))).sum();
        let (before, from) = line.split_at(self.start - skipped);
        let marks = " ".repeat(columns(before)) + &"^".repeat(columns(&from[..length]));
        let (number, character, line) = (self.line + 1, self.start + 1, String::from_iter(&line));
        Marked { span: self, text: format!("line {number}, character {character}: {error}\n  {line}\n  {marks}") }
            .into()
    }
}

/// `C` is a condition.
pub enum Tag<C> {
    If(C),
    Elif(C),
    Else,
    End,
}

/// At first a field and a condition are the text that they were written as.
pub enum Piece<F = String, C = String> {
    Char(char),
    Field(F),
    Tag(Tag<C>),
}

impl Piece {
    /// What stands between two braces. `{elif :u8}` is a field, since no condition begins with a colon.
    fn braced(text: String) -> Piece {
        let (word, rest) = text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
        let condition = || rest.trim().to_owned();
        match word.to_lowercase().as_str() {
            _ if rest.trim_start().starts_with(':') => Piece::Field(text),
            "if" if !rest.is_empty() => Piece::Tag(Tag::If(condition())),
            "elif" if !rest.is_empty() => Piece::Tag(Tag::Elif(condition())),
            "else" if rest.is_empty() => Piece::Tag(Tag::Else),
            "end" if rest.is_empty() => Piece::Tag(Tag::End),
            _ => Piece::Field(text),
        }
    }
}

/// The pieces of one line.
pub fn pieces(lines: &[String], line: usize) -> Result<Vec<(Span, Piece)>> {
    let chars: Vec<char> = lines[line].chars().collect();
    let (mut pieces, mut start) = (Vec::new(), 0);
    while start < chars.len() {
        let fault = |problem: &'static str| Span { line, start, length: 1 }.blame(lines, &anyhow!(problem));
        let (length, piece) = match chars[start..] {
            ['{', '{', ..] | ['}', '}', ..] => (2, Piece::Char(chars[start])),
            ['{', ref rest @ ..] => match rest.iter().position(|c| matches!(c, '{' | '}')) {
                Some(end) if rest[end] == '}' => (end + 2, Piece::braced(rest[..end].iter().collect())),
                Some(_) if holds_a_field(rest) => {
                    return Err(fault(
                        "a label cannot hold a field; write a choice, as in {if ok:u1}OK{else}Error {code:u8}{end}",
                    ));
                }
                _ => return Err(fault("this field is never closed; add }, or for a brace itself write {{")),
            },
            ['}', ..] => return Err(fault("this closes no field; for a brace itself write }}")),
            ['\u{FFFD}' | '\0', ..] => {
                return Err(fault("this is not UTF-8 or UTF-16 text; save the template as UTF-8"));
            }
            _ => (1, Piece::Char(chars[start])),
        };
        pieces.push((Span { line, start, length }, piece));
        start += length;
    }
    Ok(pieces)
}

/// Whether the field that `rest` is the inside of has labels, and is closed after the fields within it.
fn holds_a_field(rest: &[char]) -> bool {
    let mut depth = 1;
    let end = rest.iter().position(|&c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    });
    end.is_some_and(|end| rest[..end].contains(&'|'))
}
