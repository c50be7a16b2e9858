//! The statements that fit on one line.

use super::fit::{Cell, Fitter};
use super::words::{Token, cells, number};
use crate::device::{Bus, Config, Font, Instruction, Time};
use anyhow::{Result, bail, ensure};

pub enum Statement {
    /// Cells for the current row, and for each row begun by `\n`.
    Text(Vec<Vec<Cell>>),
    At {
        row: usize,
        col: usize,
    },
    Commands(Vec<u8>),
    Data(Vec<u8>),
    /// Changes one bit of Display Control and keeps the others.
    Switch {
        bit: u8,
        on: bool,
    },
    Pause(Time),
    /// One read for each entry, with the byte that it should give.
    Read {
        rs: bool,
        expected: Vec<Option<u8>>,
    },
    Expect {
        row: usize,
        cells: Vec<Cell>,
    },
    Glyph {
        code: u8,
        rows: Vec<u8>,
    },
    /// `None` is for ever.
    Repeat {
        times: Option<usize>,
        body: Vec<Line>,
    },
}

pub struct Line {
    pub number: usize,
    pub statement: Statement,
}

/// Each statement's first word, and examples of it.
const USAGE: [(&str, &str); 20] = [
    ("text", "text \"Hello\""),
    ("at", "at row 1 col 0"),
    ("clear", "clear"),
    ("home", "home"),
    ("entry", "entry right, entry left or entry right shift"),
    ("display", "display on or display off"),
    ("cursor", "cursor on or cursor off"),
    ("blink", "blink on or blink off"),
    ("move", "move left or move right 3"),
    ("shift", "shift left or shift right 3"),
    ("function", "function 2-line or function 1-line 5x10"),
    ("cgram", "cgram 0x08"),
    ("ddram", "ddram 0x40"),
    ("command", "command 0x0c"),
    ("data", "data 0x41 0x42"),
    ("glyph", "glyph 0, then rows such as .###. and then end"),
    ("pause", "pause 250ms"),
    ("repeat", "repeat 5 or repeat forever, then lines and then end"),
    ("read", "read status, read data or read data 0x41 0x42"),
    ("expect", "expect row 0 \"Hello\""),
];

/// Reads one line. `glyph` and `repeat` come back empty, for the lines after them to fill.
pub fn statement(tokens: &[Token], config: &Config, fitter: &mut Fitter) -> Result<Statement> {
    // Quoted text stands in the patterns below as a lone quote mark, which no word can be.
    let mut quoted = "";
    let mut words: Vec<&str> = Vec::new();
    for token in tokens {
        match token {
            Token::Word(word) => words.push(word),
            Token::Quoted(text) => {
                quoted = text;
                words.push("\"");
            }
        }
    }
    let (rows, cols) = (config.geometry.rows(), config.geometry.cols());
    let row_number = |word: &str| number(word, "the row, counted from 0,", 0..=rows - 1);
    let bytes = |words: &[&str]| -> Result<Vec<u8>> {
        words.iter().map(|word| Ok(number(word, "a byte", 0..=0xFF)? as u8)).collect()
    };
    let one = |instruction: Instruction| Statement::Commands(vec![instruction.byte()]);

    Ok(match words[..] {
        ["text", "\""] => Statement::Text(cells(quoted, fitter)?),
        ["at", "row", row, "col" | "column", col] | ["at", row, col] if row != "row" => {
            Statement::At { row: row_number(row)?, col: number(col, "the column, counted from 0,", 0..=cols - 1)? }
        }
        ["clear"] => one(Instruction::Clear),
        ["home"] => one(Instruction::Home),
        ["entry", way @ ("left" | "right"), ref rest @ ..] if matches!(rest, [] | ["shift"]) => {
            one(Instruction::EntryMode { increment: way == "right", shift: !rest.is_empty() })
        }
        ["display", to @ ("on" | "off")] => Statement::Switch { bit: 0x04, on: to == "on" },
        ["cursor", to @ ("on" | "off")] => Statement::Switch { bit: 0x02, on: to == "on" },
        ["blink", to @ ("on" | "off")] => Statement::Switch { bit: 0x01, on: to == "on" },
        [what @ ("move" | "shift"), way @ ("left" | "right"), ref count @ ..] if count.len() <= 1 => {
            let count = count.first().map_or(Ok(1), |count| number(count, "the number of cells", 1..=80))?;
            Statement::Commands(vec![
                Instruction::Shift { display: what == "shift", right: way == "right" }.byte();
                count
            ])
        }
        ["function", lines @ ("1-line" | "2-line"), ref font @ ..] if matches!(font, [] | ["5x8" | "5x10"]) => {
            let eight_bit = config.bus == Bus::Eight;
            one(Instruction::FunctionSet { eight_bit, two_lines: lines == "2-line", tall_font: font == ["5x10"] })
        }
        ["cgram", at] => one(Instruction::SetCgramAddress(number(at, "a CGRAM address", 0..=0x3F)? as u8)),
        ["ddram", at] => one(Instruction::SetDdramAddress(number(at, "a DDRAM address", 0..=0x7F)? as u8)),
        ["command", _, ..] => Statement::Commands(bytes(&words[1..])?),
        ["data", _, ..] => Statement::Data(bytes(&words[1..])?),
        ["pause", _, ..] => Statement::Pause(words[1..].join(" ").parse()?),
        ["read", what @ ("status" | "data"), ref values @ ..] => {
            let expected = if values.is_empty() { vec![None] } else { bytes(values)?.into_iter().map(Some).collect() };
            Statement::Read { rs: what == "data", expected }
        }
        ["expect", "row", row, "\""] | ["expect", row, "\""] => {
            let mut text = cells(quoted, fitter)?;
            ensure!(text.len() == 1 && text[0].len() <= cols, "a row has {cols} cells; expect one row at a time");
            text[0].resize(cols, b' '.into());
            Statement::Expect { row: row_number(row)?, cells: text.remove(0) }
        }
        ["glyph", code] => {
            let code = number(code, "a glyph's number", 0..=7)? as u8;
            let exists = config.font == Font::Dots5x8 || code.is_multiple_of(2);
            ensure!(exists, "the 5x10 font has four glyphs; number them 0, 2, 4 and 6");
            Statement::Glyph { code, rows: Vec::new() }
        }
        ["repeat"] | ["repeat", "forever"] => Statement::Repeat { times: None, body: Vec::new() },
        ["repeat", times] => {
            Statement::Repeat { times: Some(number(times, "the count", 0..=1_000_000)?), body: Vec::new() }
        }
        _ => {
            if let Some((name, usage)) = USAGE.iter().find(|(name, _)| *name == words[0]) {
                bail!("`{name}` is not written this way; write {usage}");
            }
            let word: String = words[0].chars().take(24).collect();
            let names = USAGE.map(|(name, _)| name).join(", ");
            bail!("no statement begins with {word:?}; write text \"...\" to show text, or use one of: {names}")
        }
    })
}
