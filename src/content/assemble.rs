//! Unrolls a script's statements into a program.

use super::Fault;
use super::fit::Cell;
use super::statement::{Line, Statement};
use super::writer::{Meaning, Writer};
use crate::device::{Config, Time};
use crate::hdl::{MOST_WORDS, Program, Word};
use anyhow::{Result, ensure};

/// Statements run while unrolling; it stops loops that emit nothing.
const MOST_STATEMENTS: usize = 2_000_000;

/// Where a program will run.
#[derive(Clone, Copy)]
pub enum Target<'a> {
    /// Pauses are skipped, and `repeat forever` runs `loops` times.
    Sim { loops: usize },
    /// Nothing is read or expected.
    Board { name: &'a str, most_words: usize },
}

/// Something that the simulator does once `after` commands have been sent.
pub struct Mark {
    pub after: usize,
    pub line: usize,
    pub note: Note,
}

pub enum Note {
    Read { rs: bool, expected: Option<u8> },
    Expect { row: usize, cells: Vec<Cell> },
    Pause(Time),
}

#[derive(Default)]
pub struct Assembly {
    pub program: Program,
    pub marks: Vec<Mark>,
    pub meanings: Vec<Meaning>,
    /// A `repeat forever` was cut short.
    pub endless: bool,
}

/// The program, which first defines `glyphs`; and the codes of all the glyphs that it touches.
pub(super) fn assemble(
    lines: &[Line],
    glyphs: &[(u8, Vec<u8>)],
    config: &Config,
    target: Target,
) -> Result<(Assembly, Vec<u8>), Fault> {
    let mut assembler = Assembler { config, target, writer: Writer::new(config), result: Assembly::default(), run: 0 };
    glyphs.iter().for_each(|(code, dots)| assembler.writer.glyph(*code, dots));
    assembler.block(lines)?;
    let Assembler { mut result, writer, .. } = assembler;
    (result.program.words, result.meanings) = (writer.words, writer.meanings);
    Ok((result, writer.glyphs_used.into_iter().collect()))
}

struct Assembler<'a> {
    config: &'a Config,
    target: Target<'a>,
    writer: Writer<'a>,
    result: Assembly,
    run: usize,
}

impl Assembler<'_> {
    fn block(&mut self, lines: &[Line]) -> Result<(), Fault> {
        for line in lines {
            let fault = |error: anyhow::Error| Fault { line: line.number, error };
            match (&line.statement, self.target) {
                (Statement::Repeat { times: None, body }, Target::Board { .. }) => self.forever(body)?,
                (&Statement::Repeat { times: Some(times), ref body }, _)
                | (&Statement::Repeat { times: None, ref body }, Target::Sim { loops: times }) => {
                    self.result.endless |= matches!(line.statement, Statement::Repeat { times: None, .. });
                    for _ in 0..times {
                        self.block(body)?;
                        self.check_size().map_err(fault)?;
                    }
                }
                _ => self.simple(line).map_err(fault)?,
            }
            self.check_size().map_err(fault)?;
        }
        Ok(())
    }

    /// A pass may emit other commands than the one before, as when it restores a position that
    /// moves. So passes are unrolled until the state comes round, unless they are all alike.
    fn forever(&mut self, body: &[Line]) -> Result<(), Fault> {
        let mut states = Vec::new();
        let mut passes: Vec<Vec<Word>> = Vec::new();
        let start = self.writer.words.len();
        let first_of_cycle = loop {
            if let Some(seen) = states.iter().position(|&state| state == self.writer.state) {
                break seen;
            }
            states.push(self.writer.state);
            self.block(body)?;
            passes.push(self.writer.words.split_off(start));
        };
        let alike = passes.iter().all(|pass| *pass == passes[0]);
        let (lead_in, cycle) = if alike { (&passes[..0], &passes[..1]) } else { passes.split_at(first_of_cycle) };
        self.writer.words.extend(lead_in.concat());
        self.result.program.repeat_from = Some(self.writer.words.len());
        self.writer.words.extend(cycle.concat());
        Ok(())
    }

    fn check_size(&mut self) -> Result<()> {
        self.run += 1;
        ensure!(self.run <= MOST_STATEMENTS, "the script runs over {MOST_STATEMENTS} lines; lower the repeat counts");
        let (place, most) = match self.target {
            Target::Sim { .. } => ("simulator", MOST_WORDS),
            Target::Board { name, most_words } => (name, most_words),
        };
        let fix = "shorten it, lower the repeat counts or use `repeat forever`";
        ensure!(self.writer.words.len() <= most, "the script passes the {place}'s limit of {most} steps here; {fix}");
        Ok(())
    }

    fn simple(&mut self, line: &Line) -> Result<()> {
        let simulated = matches!(self.target, Target::Sim { .. });
        let writer = &mut self.writer;
        let mut mark = |writer: &Writer, note: Note| {
            self.result.marks.push(Mark { after: writer.words.len(), line: line.number, note });
        };
        match line.statement {
            Statement::Text(ref rows) => {
                for (index, cells) in rows.iter().enumerate() {
                    if index > 0 {
                        writer.next_row();
                    }
                    writer.text(cells);
                }
            }
            Statement::At { row, col } => writer.at(row, col),
            Statement::Commands(ref bytes) => bytes.iter().for_each(|&byte| writer.command(byte)),
            Statement::Data(ref bytes) => bytes.iter().for_each(|&byte| writer.data(byte)),
            Statement::Switch { bit, on } => writer.switch(bit, on),
            Statement::Glyph { code, ref rows } => writer.glyph(code, rows),
            Statement::Pause(time) if simulated => mark(writer, Note::Pause(time)),
            Statement::Pause(time) => {
                let (ms, longest) = (time.as_ns().div_ceil(1_000_000), u64::from(Word::LONGEST_PAUSE));
                let parts = (0..ms).step_by(longest as usize).map(|done| (ms - done).min(longest));
                writer.words.extend(parts.map(|part| Word::Pause(part as u16)));
            }
            Statement::Read { rs, ref expected } if simulated => {
                ensure!(self.config.busy_flag, "a read needs R/W to be wired; add --busy-flag");
                for &expected in expected {
                    writer.read(rs);
                    mark(writer, Note::Read { rs, expected });
                }
            }
            Statement::Read { rs: true, ref expected } => expected.iter().for_each(|_| writer.skip()),
            Statement::Expect { row, ref cells } if simulated => {
                mark(writer, Note::Expect { row, cells: cells.clone() })
            }
            Statement::Read { .. } | Statement::Expect { .. } | Statement::Repeat { .. } => {}
        }
        Ok(())
    }
}
