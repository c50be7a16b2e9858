//! What to show, from `--text` or `--script`, as a program for the player. docs/scripts.md has the format.

mod assemble;
mod parse;
mod statement;
mod text;
mod words;
mod writer;

pub use assemble::{Assembly, Note, Target};
pub use text::{greeting, lay_out};

use crate::device::Config;
use crate::files::{Encoding, read_input, unix_lines};
use anyhow::{Result, anyhow};
use std::path::Path;

/// What is wrong with a script, and on which line.
struct Fault {
    line: usize,
    error: anyhow::Error,
}

/// Reads the script in `path` and turns it into a program for `target`.
pub fn load(path: &Path, config: &Config, target: Target) -> Result<Assembly> {
    let bytes = read_input(path)?;
    let (encoding, mark) = Encoding::detect(&bytes);
    parse::parse(&unix_lines(&encoding.decode(&bytes[mark..])), config)
        .and_then(|lines| assemble::assemble(&lines, config, target))
        .map_err(|Fault { line, error }| anyhow!("{}:{line}: {error}", path.display()))
}
