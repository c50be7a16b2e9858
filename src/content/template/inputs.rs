//! The names in a template. Each is a port, and gets its type at its first use.

use super::kind::Type;
use super::pieces::Span;
use crate::device::Language;
use anyhow::{Context, Result, ensure};
use std::ops::Range;

/// The most words of 32 bits that the inputs may fill.
const MOST_WORDS: usize = 256;

#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    pub kind: Type,
    /// The first of its input words.
    pub word: usize,
    /// Its first use.
    pub span: Span,
}

impl Input {
    pub fn words(&self) -> Range<usize> {
        self.word..self.word + self.kind.bits().div_ceil(32)
    }
}

/// The index of the input `name`, which is added if it is new.
pub fn declare(inputs: &mut Vec<Input>, name: &str, kind: Option<Type>, span: Span) -> Result<usize> {
    if let Some(index) = inputs.iter().position(|input| input.name == name) {
        let (known, kind) = (inputs[index].kind, kind.unwrap_or(inputs[index].kind));
        ensure!(known == kind, "{name} is already {known}, so it cannot be {kind}; use one type, or another name");
        return Ok(index);
    }
    let kind = kind.with_context(|| match name.to_lowercase().replace(' ', "").as_str() {
        "endif" | "fi" => "a choice ends with {end}".to_owned(),
        "if" | "elif" => format!("{{{name}}} needs a condition, as in {{{name} state:u2=1}}"),
        _ if name.starts_with("else") || name.starts_with("elsif") => {
            "a further branch begins {elif CONDITION}".to_owned()
        }
        _ => "a name needs a type at its first use, as in {n:u8}; for a brace itself write {{".to_owned(),
    })?;
    Language::check_spelling(name, "field")?;
    let input = Input { name: name.to_owned(), kind, word: inputs.last().map_or(0, |last| last.words().end), span };
    ensure!(input.words().end <= MOST_WORDS, "the limit is {MOST_WORDS} inputs of up to 32 bits; use fewer names");
    inputs.push(input);
    Ok(inputs.len() - 1)
}
