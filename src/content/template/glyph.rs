//! Reads a `{glyph}`, which gives a character its dots.

use super::inputs::Input;
use super::kind::Type;
use super::pieces::Span;
use crate::content::words::{dot_row, number};
use anyhow::{Context, Error, Result, anyhow, ensure};

const TAG: &str = "{glyph";
const FULL_ROW: usize = 0x1F;
pub const OWN_LINE: &str = "a {glyph} stands on a line of its own, and ends with }";

pub struct Glyph {
    pub character: char,
    /// Its rows from the top; bit 4 is the left dot.
    pub dots: Vec<u8>,
    /// Where the character stands.
    pub span: Span,
}

/// Whether `line` begins a definition, and not a field that is called `glyph`. `inputs` are those before it.
pub fn is_definition(line: &str, inputs: &[Input]) -> bool {
    let Some((tag, rest)) = line.trim_start().split_once(char::is_whitespace) else { return false };
    let rest = rest.trim_start();
    let has_type = rest
        .strip_prefix(':')
        .and_then(|rest| rest.split([':', '*', '/', '+', '-', '}']).next())
        .is_some_and(Type::is_spelt);
    let is_known = inputs.iter().any(|input| Some(input.name.as_str()) == tag.get(1..));
    let is_field = has_type || is_known && rest.starts_with([':', '*', '/', '+', '-', '}']);
    tag.eq_ignore_ascii_case(TAG) && !is_field
}

impl Glyph {
    /// Reads line number `line`, which is `text`, for a font of `height` rows. An error comes with the place to blame.
    pub fn parse(text: &str, line: usize, height: usize) -> Result<Glyph, (Span, Error)> {
        let whole = Span { line, start: 0, length: text.chars().count() };
        let inside = text.strip_suffix('}').ok_or((whole, anyhow!(OWN_LINE)))?;
        let mut words = words(inside, line).into_iter().skip(1);
        let (span, name) =
            words.next().ok_or((whole, anyhow!("give the character, then its rows, as in {{glyph ♥ .#.#. #####}}")))?;
        let character = character(&name).map_err(|error| (span, error))?;
        let mut dots = Vec::new();
        for (span, word) in words.flat_map(|(span, word)| between_commas(span, &word)) {
            if dots.len() == height {
                return Err((span, anyhow!("a glyph has at most {height} rows in this font; remove one")));
            }
            dots.push(row(&word).map_err(|error| (span, error))?);
        }
        Ok(Glyph { character, dots, span })
    }
}

fn words(text: &str, line: usize) -> Vec<(Span, String)> {
    cut(Span { line, ..Span::default() }, text, char::is_whitespace)
}

fn between_commas(span: Span, word: &str) -> Vec<(Span, String)> {
    cut(span, word, |c| c == ',')
}

/// The parts of `text`, which starts at `span`, between its gaps.
fn cut(span: Span, text: &str, is_gap: fn(char) -> bool) -> Vec<(Span, String)> {
    let (mut parts, mut start) = (Vec::new(), span.start);
    for part in text.split(is_gap) {
        let length = part.chars().count();
        if length > 0 {
            parts.push((Span { start, length, ..span }, part.to_owned()));
        }
        start += length + 1;
    }
    parts
}

fn character(word: &str) -> Result<char> {
    // Keyboards put one of these after some symbols, to say whether it is in colour.
    let chars: Vec<char> = word.trim_end_matches(['\u{FE0E}', '\u{FE0F}']).chars().collect();
    ensure!(!word.contains(['\u{FFFD}', '\0']), "this is not UTF-8 or UTF-16 text; save the template as UTF-8");
    ensure!(chars.len() == 1, "a glyph is for one character, which comes first, as in {{glyph ♥ .#.#. #####}}");
    Ok(chars[0])
}

fn row(word: &str) -> Result<u8> {
    ensure!(!word.contains(['{', '}']), OWN_LINE);
    let is_bits = word.len() == 5 && word.chars().all(|c| matches!(c, '0' | '1')) && word != "00000";
    ensure!(!is_bits, "{word} could be binary or decimal; write 0b{word}, or use . and #");
    let as_number = || number(&word.to_lowercase(), "a row", 0..=FULL_ROW).ok().map(|row| row as u8);
    dot_row(word).or_else(as_number).with_context(|| {
        format!("{word:?} is no row; write five of . and #, as in .###., or a number from 0 to {FULL_ROW}, as in 0x0e")
    })
}
