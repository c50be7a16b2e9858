//! Reads back a core that we wrote: the command and the template in its header, and whether it was edited since.
//!
//! A header is only ever data. Its command may choose hardware, and may name no file to read or write.

use super::command::unescape;
use super::seal::Seal;
use crate::content::{Sums, written_lines};
use crate::device::Language;
use crate::files::has_conflict_marks;
use anyhow::{Context, Result, bail, ensure};

const FLAGS: [&str; 4] = ["--busy-flag", "--utf8", "--typed", "--raw"];
const OPTIONS: &str = "--board --module --pin --clock --geometry --bus --timing --set --backpack --i2c-address --chip \
    --rom --font --core --refresh --baud --heal --host --reset --name --ram-init";

pub struct CoreFile {
    pub language: Language,
    /// The command's options, one a word, but for the template and the output.
    pub options: Vec<String>,
    /// The lines of the template in its command.
    pub template: Option<Vec<String>>,
    /// That template is the one from which the hardware was made.
    pub is_template_true: bool,
    pub seal: Seal,
}

/// What the comments say, a line each, with a long command in one piece again.
fn comments(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines().map(str::trim) {
        let Some(comment) = line.strip_prefix("//").or(line.strip_prefix("--")).map(str::trim) else { continue };
        match (lines.last_mut(), comment.strip_prefix('+')) {
            (Some(last), Some(rest)) if last.ends_with('+') => {
                last.pop();
                *last += rest;
            }
            _ => lines.push(comment.to_owned()),
        }
    }
    lines
}

fn options<'a>(mut words: impl Iterator<Item = &'a str>) -> Result<Vec<String>> {
    let mut options = Vec::new();
    while let Some(word) = words.next() {
        if FLAGS.contains(&word) {
            options.push(word.to_owned());
        } else if word == "-o" {
            words.next();
        } else if word != "--escaped" {
            let value = words.next().unwrap_or_default();
            let names_a_file = word == "--board" && value.contains(['.', '/', '\\']);
            if names_a_file || !OPTIONS.split_whitespace().any(|option| option == word) {
                bail!("its header has {word} {value}, which this release never writes there; use the one that made it");
            }
            options.push(format!("{word}={value}"));
        }
    }
    Ok(options)
}

impl CoreFile {
    /// Whether `text` has the header of a core that we wrote as the module `name`.
    pub fn is_of(text: &str, name: &str) -> bool {
        let title = format!("Module {name}: the ");
        comments(text).iter().any(|line| line.starts_with(&title))
    }

    /// Whether it is known to differ from what we wrote.
    pub fn is_edited(&self) -> bool {
        self.seal == Seal::Broken || !self.is_template_true
    }

    pub fn read(text: &str) -> Result<CoreFile> {
        ensure!(
            !has_conflict_marks(text),
            "it has the conflict marks of a merge. A core cannot be merged by lines; take one side's whole"
        );
        let comments = comments(text);
        let command = comments.iter().find_map(|line| line.strip_prefix("hd44780-hdl "));
        let command = command.context("it has no hd44780-hdl command in its header; get a new core from the page")?;
        let (words, template) = match command.split_once(" --panel \"") {
            Some((words, quoted)) => (words, Some(written_lines(&unescape(quoted.trim_end_matches('"'))?))),
            None => (command, None),
        };
        let mut words = words.split_whitespace();
        let language = words.next().unwrap_or_default().parse()?;
        let sums = comments.iter().find_map(|line| Sums::read(line.strip_prefix("Template (checksum")?));
        let is_template_true = sums.zip(template.as_ref()).is_none_or(|(sums, lines)| sums.are_of(lines));
        Ok(CoreFile { language, options: options(words)?, template, is_template_true, seal: Seal::of(text) })
    }
}
