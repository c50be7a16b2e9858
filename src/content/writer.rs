//! Emits a program's commands, and follows what they do to the LCD's address and modes.
//!
//! Knowing these lets a glyph be defined without losing the text position, and lets the two
//! chips of a 40x4 act as one screen.

use super::fit::Cell;
use crate::device::{Config, Instruction, step_address};
use crate::hdl::Word;
use std::collections::BTreeSet;

const DISPLAY_ON: u8 = 0x0C;
const CURSOR_BITS: u8 = 0x03;

/// Everything that decides which commands a statement becomes.
#[derive(Clone, Copy, PartialEq)]
pub struct State {
    /// The chip that text goes to.
    chip: usize,
    row: usize,
    address: u8,
    in_cgram: bool,
    increment: bool,
    auto_shift: bool,
    lines: u8,
    control: u8,
}

/// A cell that reads as `character` once `after` commands have been sent.
pub struct Meaning {
    pub after: usize,
    pub chip: usize,
    pub address: u8,
    pub character: char,
}

pub struct Writer<'a> {
    config: &'a Config,
    pub words: Vec<Word>,
    pub state: State,
    pub meanings: Vec<Meaning>,
    /// The codes of the glyphs that have been shown or written to.
    pub glyphs_used: BTreeSet<u8>,
}

impl<'a> Writer<'a> {
    /// Starts as initialisation leaves the LCD.
    pub fn new(config: &'a Config) -> Self {
        let state = State {
            chip: 0,
            row: 0,
            address: 0,
            in_cgram: false,
            increment: true,
            auto_shift: false,
            lines: config.layout().lines(),
            control: DISPLAY_ON,
        };
        Self { config, words: Vec::new(), state, meanings: Vec::new(), glyphs_used: BTreeSet::new() }
    }

    fn send(&mut self, every_chip: bool, rs: bool, byte: u8) {
        for chip in (0..self.config.layout().chips()).filter(|&chip| every_chip || chip == self.state.chip) {
            // Only the half that text goes to shows a cursor.
            let hides = !rs && byte & 0xF8 == 0x08 && chip != self.state.chip;
            let byte = if hides { byte & !CURSOR_BITS } else { byte };
            self.words.push(Word::Send { rs, read: false, lower: chip == 1, byte });
        }
    }

    fn step(&mut self, up: bool) {
        let State { address, in_cgram, lines, .. } = self.state;
        self.state.address = step_address(address, up, in_cgram, lines);
    }

    fn choose_chip(&mut self, chip: usize) {
        if std::mem::replace(&mut self.state.chip, chip) != chip && self.state.control & CURSOR_BITS != 0 {
            self.command(self.state.control);
        }
    }

    pub fn command(&mut self, byte: u8) {
        let mut every_chip = true;
        let state = &mut self.state;
        match Instruction::decode(false, false, byte) {
            Some(which @ (Instruction::Clear | Instruction::Home)) => {
                (state.row, state.address, state.in_cgram) = (0, 0, false);
                state.increment |= which == Instruction::Clear;
                self.choose_chip(0);
            }
            Some(Instruction::EntryMode { increment, shift }) => {
                (state.increment, state.auto_shift) = (increment, shift)
            }
            Some(Instruction::DisplayControl { .. }) => state.control = byte,
            Some(Instruction::FunctionSet { two_lines, .. }) => {
                state.lines = if state.lines == 4 { 4 } else { 1 + u8::from(two_lines) }
            }
            Some(Instruction::SetCgramAddress(address)) => (state.address, state.in_cgram) = (address, true),
            Some(Instruction::SetDdramAddress(address)) => {
                (state.address, state.in_cgram, every_chip) = (address, false, false);
                let geometry = self.config.layout();
                let cell = geometry.positions().find(|&(row, col)| geometry.locate(row, col) == (state.chip, address));
                state.row = cell.map_or(state.row, |(row, _)| row);
            }
            Some(Instruction::Shift { display: false, right }) => {
                every_chip = state.in_cgram;
                self.step(right);
            }
            _ => {}
        }
        self.send(every_chip, false, byte);
    }

    pub fn data(&mut self, byte: u8) {
        self.glyphs_used.extend(if self.state.in_cgram {
            Some(self.state.address / 8)
        } else {
            (byte < 16).then_some(byte)
        });
        self.send(self.state.in_cgram, true, byte);
        self.step(self.state.increment);
    }

    pub fn read(&mut self, rs: bool) {
        self.words.push(Word::Send { rs, read: true, lower: self.state.chip == 1, byte: 0 });
        if rs {
            self.step(self.state.increment);
        }
    }

    /// Moves the address as a data read would.
    pub fn skip(&mut self) {
        self.command(Instruction::Shift { display: false, right: self.state.increment }.byte());
    }

    pub fn switch(&mut self, bit: u8, on: bool) {
        self.command(if on { self.state.control | bit } else { self.state.control & !bit });
    }

    pub fn at(&mut self, row: usize, col: usize) {
        let (chip, address) = self.config.layout().locate(row, col);
        self.choose_chip(chip);
        self.command(Instruction::SetDdramAddress(address).byte());
    }

    /// To the start of the next row; after the last comes the first.
    pub fn next_row(&mut self) {
        self.at((self.state.row + 1) % self.config.layout().rows(), 0);
    }

    /// As `data`, but it also crosses the seam in the middle of the usual 16x1.
    pub fn text(&mut self, cells: &[Cell]) {
        let geometry = self.config.layout();
        for &Cell { code, meant } in cells {
            let before = self.state;
            self.data(code);
            let (after, chip, address) = (self.words.len(), before.chip, before.address);
            let meant = meant.filter(|&meant| meant != self.config.rom.char_of(code) && !before.in_cgram);
            self.meanings.extend(meant.map(|character| Meaning { after, chip, address, character }));
            let col = (0..geometry.cols()).find(|&col| geometry.locate(before.row, col).1 == before.address);
            let next = col.and_then(|col| col.checked_add_signed(if before.increment { 1 } else { -1 }));
            if let Some(next) = next.filter(|&next| next < geometry.cols() && !before.in_cgram && !before.auto_shift)
                && geometry.locate(before.row, next).1 != self.state.address
            {
                self.at(before.row, next);
            }
        }
    }

    /// Defines a glyph, and puts the address back.
    pub fn glyph(&mut self, code: u8, rows: &[u8]) {
        let before = self.state;
        let mut rows = rows.to_vec();
        rows.resize(self.config.font.height(), 0);
        let mut first = self.config.font.glyph_address(code);
        if !before.increment {
            rows.reverse();
            first += rows.len() as u8 - 1;
        }
        self.command(Instruction::SetCgramAddress(first).byte());
        rows.into_iter().for_each(|row| self.data(row));
        let back = if before.in_cgram { Instruction::SetCgramAddress } else { Instruction::SetDdramAddress };
        self.send(true, false, back(before.address).byte());
        self.state = before;
    }
}
