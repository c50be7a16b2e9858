//! The LCD's pins over time, kept so that they can be played again with one thing changed.
//!
//! A long tape goes to a temporary file, so memory stays bounded.

use super::lcd::Pins;
use crate::device::Time;
use anyhow::{Context, Result};
use std::cell::RefCell;
use std::io::{BufReader, BufWriter, Read, Seek, Write};
use tempfile::SpooledTempFile;

/// A browser has no temporary files.
const IN_MEMORY: usize = if cfg!(target_family = "wasm") { 1 << 30 } else { 64 << 20 };
/// The samples in which a start-up is looked for.
const OPENING: usize = 50_000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sample {
    pub time: Time,
    pub pins: Pins,
    /// What the LCD was recorded to put on the data lines.
    pub answer: Option<u8>,
    /// What is on the data lines, whoever drives them.
    pub lines: Option<u8>,
}

impl Sample {
    fn pack(self) -> [u8; 12] {
        let Sample { time, pins: Pins { e, e2, rs, rw, db }, answer, lines } = self;
        let flags = [e, e2, rs, rw, db.is_some(), answer.is_some(), lines.is_some()]
            .into_iter()
            .rfold(0, |flags, flag| flags << 1 | u8::from(flag));
        let mut bytes = [flags, db.unwrap_or(0), answer.unwrap_or(0), lines.unwrap_or(0), 0, 0, 0, 0, 0, 0, 0, 0];
        bytes[4..].copy_from_slice(&time.as_ps().to_le_bytes());
        bytes
    }

    fn unpack([flags, db, answer, lines, time @ ..]: [u8; 12]) -> Sample {
        let flag = |bit: u8| flags >> bit & 1 == 1;
        let pins = Pins { e: flag(0), e2: flag(1), rs: flag(2), rw: flag(3), db: flag(4).then_some(db) };
        Sample {
            time: Time::ps(u64::from_le_bytes(time)),
            pins,
            answer: flag(5).then_some(answer),
            lines: flag(6).then_some(lines),
        }
    }

    /// Puts other values on the data lines.
    pub fn with_data(self, change: impl Fn(u8) -> u8) -> Sample {
        let pins = Pins { db: self.pins.db.map(&change), ..self.pins };
        Sample { pins, answer: self.answer.map(&change), lines: self.lines.map(&change), ..self }
    }
}

pub struct Tape {
    /// The data lines that were recorded: 4 or 8.
    pub lines: usize,
    pub opening: Vec<Sample>,
    rest: RefCell<BufWriter<SpooledTempFile>>,
    length: u64,
    last: Option<Sample>,
    failure: Option<std::io::Error>,
    /// When the recording ends.
    pub end: Time,
    /// The data lines that were ever high at a write, and ever low.
    pub ever: [u8; 2],
    /// The same of RS.
    rs_ever: [bool; 2],
    pub pulses: u64,
    pub e2_pulsed: bool,
}

impl Tape {
    pub fn new(lines: usize) -> Tape {
        let (rest, end) = (BufWriter::new(SpooledTempFile::new(IN_MEMORY)).into(), Time::ZERO);
        Tape {
            lines,
            opening: Vec::new(),
            rest,
            length: 0,
            last: None,
            failure: None,
            end,
            ever: [0; 2],
            rs_ever: [false; 2],
            pulses: 0,
            e2_pulsed: false,
        }
    }

    /// Adds `sample` if it differs from the last. Returns whether it ends a pulse.
    pub fn push(&mut self, sample: Sample) -> bool {
        self.end = self.end.max(sample.time);
        let last = self.last.replace(sample);
        if last.is_some_and(|last| Sample { time: sample.time, ..last } == sample) {
            return false;
        }
        if self.opening.len() < OPENING {
            self.opening.push(sample);
        } else {
            self.length += 1;
            self.failure = self.failure.take().or_else(|| self.rest.get_mut().write_all(&sample.pack()).err());
        }
        let Some(old) = last.map(|last| last.pins).filter(|old| old.e && !sample.pins.e || old.e2 && !sample.pins.e2)
        else {
            return false;
        };
        self.pulses += 1;
        self.e2_pulsed |= old.e2;
        if let Some(db) = old.db {
            self.ever = [self.ever[0] | db, self.ever[1] | !db];
            self.rs_ever[usize::from(!old.rs)] = true;
        }
        true
    }

    /// The data lines that are the same at every write.
    pub fn steady(&self) -> u8 {
        !(self.ever[0] & self.ever[1])
    }

    pub fn is_rs_steady(&self) -> bool {
        self.rs_ever != [true; 2]
    }

    pub fn play(&self, mut each: impl FnMut(Sample)) -> Result<()> {
        let cannot = "cannot keep the pins in a temporary file; make room, or set TMPDIR";
        anyhow::ensure!(self.failure.is_none(), cannot);
        self.opening.iter().copied().for_each(&mut each);
        let mut rest = self.rest.borrow_mut();
        rest.rewind().context(cannot)?;
        let (mut reader, mut bytes) = (BufReader::new(rest.get_mut()), [0; 12]);
        for _ in 0..self.length {
            reader.read_exact(&mut bytes).context(cannot)?;
            each(Sample::unpack(bytes));
        }
        Ok(())
    }
}
