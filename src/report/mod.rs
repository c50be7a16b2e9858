//! A result as text or JSON, for the command line and the page alike.

pub mod check;
pub mod model;
pub mod verdict;

/// `word` in a form that a shell leaves alone; `cmd.exe` too, where there is one.
pub fn quoted(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "._/=,-".contains(c)) {
        word.to_owned()
    } else if word.contains(['"', '$', '`', '!']) || word.contains(r"\\") || word.ends_with('\\') {
        format!("'{}'", word.replace('\'', r"'\''"))
    } else {
        format!("\"{word}\"")
    }
}
