//! A user's own Verilog or VHDL, read just far enough to find its modules and the statements in them.

use crate::device::Language;

/// What stands for a string among the tokens, and for a macro or a directive.
const STRING: &str = "\"";
pub const MACRO: &str = "`";

/// What lies between two semicolons.
pub struct Statement {
    /// Words and single marks, without comments.
    pub tokens: Vec<String>,
    /// No `ifdef` or `generate` can leave out any of it.
    pub is_certain: bool,
}

/// A module, or an entity's architecture.
pub struct Unit {
    pub name: String,
    pub statements: Vec<Statement>,
}

fn is_letter(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// The length of `text` up to the first `end` that no `escape` comes before, and with it.
fn length_through(text: &str, end: char, escape: Option<char>) -> usize {
    let mut letters = text.char_indices().skip(1);
    while let Some((at, letter)) = letters.next() {
        if Some(letter) == escape {
            letters.next();
        } else if letter == end {
            return at + end.len_utf8();
        }
    }
    text.len()
}

/// The length of what `text` starts with, and its token if it has one.
fn next_token(text: &str, first: char, language: Language) -> (usize, Option<&str>) {
    let is_verilog = language == Language::Verilog;
    let word = |from: usize| text[from..].find(|letter| !is_letter(letter)).map_or(text.len(), |at| from + at);
    match first {
        _ if text.starts_with(language.comment()) => (length_through(text, '\n', None), None),
        _ if text.starts_with("/*") => (text.find("*/").map_or(text.len(), |at| at + 2), None),
        _ if text.starts_with("`define") => (length_through(text, '\n', Some('\\')), None),
        '"' => (length_through(text, '"', is_verilog.then_some('\\')), Some(STRING)),
        // A character such as '"' or ';'.
        '\'' if !is_verilog && text.as_bytes().get(2) == Some(&b'\'') => (3, Some(STRING)),
        // In Verilog, \name is name.
        '\\' => (1, None),
        '`' => (word(1), Some(&text[..word(1)])),
        _ if first.is_whitespace() => (first.len_utf8(), None),
        _ if is_letter(first) => (word(0), Some(&text[..word(0)])),
        _ => (first.len_utf8(), Some(&text[..first.len_utf8()])),
    }
}

/// VHDL's are in lower case.
fn tokens(text: &str, language: Language) -> Vec<String> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let (length, token) = next_token(rest, first, language);
        tokens.extend(token.map(|token| language.folded(token)));
        rest = &rest[length..];
    }
    tokens
}

/// Whether `token`, which follows `before`, opens (1) or closes (-1) something that may be left out of a design.
fn nesting(before: &str, token: &str, language: Language) -> isize {
    match (language, before, token) {
        (_, _, "`ifdef" | "`ifndef" | "`if") => 1,
        (_, _, "`endif" | "`end") => -1,
        (Language::Verilog, _, "begin" | "case" | "casex" | "casez") => 1,
        (Language::Verilog, _, "end" | "endcase") => -1,
        (Language::Vhdl, "end", "generate") => -1,
        (Language::Vhdl, _, "generate") => 1,
        _ => 0,
    }
}

/// The name of the unit that starts in this statement.
fn unit_name(tokens: &[String], language: Language) -> Option<&String> {
    match language {
        Language::Verilog => tokens.windows(2).find(|words| words[0] == "module").map(|words| &words[1]),
        Language::Vhdl => {
            tokens.windows(4).find(|words| words[0] == "architecture" && words[2] == "of").map(|words| &words[3])
        }
    }
}

/// The units in `text`. The first has no name, and holds what comes before the others.
pub fn units(text: &str, language: Language) -> Vec<Unit> {
    let (mut units, mut unit) = (Vec::new(), Unit { name: String::new(), statements: Vec::new() });
    let mut depth = 0;
    for tokens in tokens(text, language).split(|token| token == ";") {
        if let Some(name) = unit_name(tokens, language) {
            units.push(std::mem::replace(&mut unit, Unit { name: name.clone(), statements: Vec::new() }));
        }
        // What closes the last statement's block is not part of this one.
        let (mut start, mut before) = (0, "");
        let is_closing = |token: &&String| nesting("", token, language) < 0;
        for token in tokens.iter().take_while(is_closing) {
            (start, depth) = (start + 1, depth + nesting("", token, language));
        }
        let mut is_certain = depth == 0;
        for token in &tokens[start..] {
            depth += nesting(before, token, language);
            is_certain &= depth == 0 && !["if", "else", "for"].contains(&token.as_str());
            before = token;
        }
        unit.statements.push(Statement { tokens: tokens[start..].to_vec(), is_certain });
    }
    units.push(unit);
    units
}
