//! Joins a script's lines into statements, with the blocks that `glyph` and `repeat` open.

use super::Fault;
use super::fit::Fitter;
use super::statement::{Line, Statement, statement};
use super::words::{Token, dot_row, split};
use crate::device::Config;
use anyhow::{Context, Result, anyhow, bail, ensure};

const DEEPEST: usize = 16;

/// Parses a whole script, whose lines end in LF.
pub fn parse(text: &str, config: &Config, fitter: &mut Fitter) -> Result<Vec<Line>, Fault> {
    let mut parser = Parser { config, fitter, script: Vec::new(), open: Vec::new() };
    let mut first_over = None;
    for (line, number) in text.lines().zip(1..) {
        parser.line(line.trim(), number).map_err(|error| Fault { line: number, error })?;
        first_over = first_over.or(parser.fitter.is_over().then_some(number));
    }
    parser.fitter.glyphs().map_err(|error| Fault { line: first_over.unwrap_or(1), error })?;
    match parser.open.pop() {
        Some(block) => {
            Err(Fault { line: block.number, error: anyhow!("this block is never closed; add a line `end`") })
        }
        None if parser.script.is_empty() => {
            Err(Fault { line: 1, error: anyhow!("the script is empty; start with a line such as text \"Hello\"") })
        }
        None => Ok(parser.script),
    }
}

struct Parser<'a> {
    config: &'a Config,
    fitter: &'a mut Fitter,
    script: Vec<Line>,
    /// The blocks that await their `end`, innermost last.
    open: Vec<Line>,
}

impl Parser<'_> {
    fn line(&mut self, line: &str, number: usize) -> Result<()> {
        let glyph = match self.open.last_mut() {
            Some(Line { statement: Statement::Glyph { rows, .. }, .. }) => Some(rows),
            _ => None,
        };
        // In a glyph, `#` begins a comment only where it is not followed by more dots.
        let first = line.split_whitespace().next().unwrap_or("");
        let in_glyph = glyph.is_some();
        if let Some(rows) = glyph.filter(|_| first.len() > 1 && first.chars().all(|c| matches!(c, '.' | '#'))) {
            let height = self.config.font.height();
            let alone = split(&line[first.len()..])?.is_empty();
            let row = dot_row(first).filter(|_| alone).context("a glyph row is five dots, as in .###.")?;
            ensure!(rows.len() < height, "a glyph has at most {height} rows; remove one, or add `end` before this");
            rows.push(row);
            return Ok(());
        }
        match &split(line)?[..] {
            [] => {}
            [Token::Word(word)] if word == "end" => match self.open.pop() {
                Some(block) => self.add(block),
                None => bail!("`end` has no `repeat` or `glyph` to close; remove it"),
            },
            _ if in_glyph => bail!("a glyph holds only rows of five dots, as in .###. and closes with `end`"),
            tokens => {
                let line = Line { number, statement: statement(tokens, self.config, self.fitter)? };
                let endless = |line: &Line| matches!(line.statement, Statement::Repeat { times: None, .. });
                ensure!(!self.script.last().is_some_and(endless), "nothing runs after `repeat forever`; move this up");
                ensure!(self.open.is_empty() || !endless(&line), "`repeat forever` cannot be nested; give a count");
                if matches!(line.statement, Statement::Glyph { .. } | Statement::Repeat { .. }) {
                    ensure!(self.open.len() < DEEPEST, "blocks nest at most {DEEPEST} deep; is an `end` missing?");
                    self.open.push(line);
                } else {
                    self.add(line);
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, line: Line) {
        match self.open.last_mut() {
            Some(Line { statement: Statement::Repeat { body, .. }, .. }) => body.push(line),
            _ => self.script.push(line),
        }
    }
}
