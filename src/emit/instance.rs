//! Looks at a user's instance of a panel, for a field that it leaves unconnected. Verilog tools let that pass.

use crate::device::Language;

/// The line that connects the port `name`.
pub fn connection(name: &str, language: Language) -> String {
    if language == Language::Vhdl { format!("{name} => your_signal,") } else { format!(".{name}(your_signal),") }
}

/// Words and single marks, without comments.
fn tokens(text: &str, language: Language) -> Vec<String> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let comments = [(if language == Language::Vhdl { "--" } else { "//" }, "\n"), ("/*", "*/")];
    while let Some(first) = rest.chars().next() {
        let comment = comments.iter().find(|comment| rest.starts_with(comment.0));
        let length = match comment {
            Some((_, end)) => rest.find(end).map_or(rest.len(), |at| at + end.len()),
            None => rest.find(|c| !is_letter(c)).unwrap_or(rest.len()).max(first.len_utf8()),
        };
        tokens.extend((comment.is_none() && !first.is_whitespace()).then(|| rest[..length].to_owned()));
        rest = &rest[length..];
    }
    tokens
}

/// Whether `text` surely leaves `port` open. That can be told only of an instance of `module` that names its ports.
pub fn leaves_open(text: &str, language: Language, module: &str, port: &str) -> bool {
    let tokens = tokens(text, language);
    let has = |statement: &[String], words: &[&str]| {
        statement
            .windows(words.len())
            .any(|run| run.iter().zip(words).all(|(token, word)| language.confuses(token, word)))
    };
    let names = |statement: &[String], port: &str| match language {
        Language::Vhdl => has(statement, &[port, "=", ">"]) || has(statement, &[port, "("]),
        Language::Verilog => has(statement, &[".", port]) && !has(statement, &[".", port, "(", ")"]),
    };
    let mut instances = tokens.split(|token| token == ";").filter(|statement| has(statement, &[module]));
    instances.any(|instance| names(instance, "clk") && !has(instance, &[".", "*"]) && !names(instance, port))
}
