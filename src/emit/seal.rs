//! The last line of a panel's file. `sync` writes such files again, and learns from it whether that would lose an edit.

use crate::content::checksum;
use crate::device::Language;

const LABEL: &str = "Checksum of this file, by which sync knows not to overwrite an edit:";

/// Editors and version control change white space, so that is left out.
fn sum(text: &str) -> u64 {
    let lines = text.lines().filter(|line| !line.contains(LABEL));
    checksum(lines.flat_map(str::chars).filter(|letter| !letter.is_whitespace()).map(u32::from))
}

pub fn sealed(text: String, language: Language) -> String {
    format!("{text}{} {LABEL} {}\n", language.comment(), sum(&text))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Seal {
    Whole,
    /// The file was edited.
    Broken,
    /// There is no such line, as in core header 1, so an edit cannot be told.
    Missing,
}

impl Seal {
    pub fn of(text: &str) -> Seal {
        match text.lines().rev().find_map(|line| line.get(2..)?.trim().strip_prefix(LABEL)) {
            Some(stated) if stated.trim().parse() == Ok(sum(text)) => Seal::Whole,
            Some(_) => Seal::Broken,
            None => Seal::Missing,
        }
    }
}
