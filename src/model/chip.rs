//! What each instruction does to one controller chip's memories and settings.

use crate::device::{Instruction, step_address};

#[derive(Clone)]
pub struct Chip {
    pub ddram: [u8; 80],
    /// What a cell was meant to read as, for as long as it holds that write.
    pub meant: [Option<char>; 80],
    pub cgram: [u8; 64],
    pub counter: u8,
    pub in_cgram: bool,
    /// How far the display has moved left, modulo 80.
    shifted: usize,
    increment: bool,
    auto_shift: bool,
    pub display_on: bool,
    pub cursor_on: bool,
    pub blink_on: bool,
    pub eight_bit: bool,
    pub two_lines: bool,
    pub tall_font: bool,
    /// A Function Set has been executed.
    pub configured: bool,
    /// What the next data read returns.
    pub prefetch: u8,
    /// `prefetch` was loaded from the current address.
    pub prefetch_fresh: bool,
}

impl Chip {
    /// As the chip's own reset leaves it. CGRAM is unknown, so it starts as noise.
    pub fn new() -> Chip {
        Chip {
            ddram: [b' '; 80],
            meant: [None; 80],
            cgram: std::array::from_fn(|n| (n * n * 29 / 3 + n * 11 + 21) as u8),
            counter: 0,
            in_cgram: false,
            shifted: 0,
            increment: true,
            auto_shift: false,
            display_on: false,
            cursor_on: false,
            blink_on: false,
            eight_bit: true,
            two_lines: false,
            tall_font: false,
            configured: false,
            prefetch: 0,
            prefetch_fresh: false,
        }
    }

    pub fn execute(&mut self, instruction: Instruction) {
        match instruction {
            Instruction::Clear => {
                self.ddram.fill(b' ');
                self.meant.fill(None);
                self.increment = true;
                self.execute(Instruction::Home);
            }
            Instruction::Home => {
                (self.counter, self.in_cgram, self.shifted) = (0, false, 0);
                self.prefetch_fresh = false;
            }
            Instruction::EntryMode { increment, shift } => (self.increment, self.auto_shift) = (increment, shift),
            Instruction::DisplayControl { display, cursor, blink } => {
                (self.display_on, self.cursor_on, self.blink_on) = (display, cursor, blink);
            }
            Instruction::Shift { display: true, right } => self.shift(!right),
            Instruction::Shift { display: false, right } => {
                self.step(right);
                self.fetch();
            }
            Instruction::FunctionSet { eight_bit, two_lines, tall_font } => {
                (self.eight_bit, self.two_lines) = (eight_bit, two_lines);
                self.tall_font = tall_font && !two_lines;
                self.configured = true;
            }
            Instruction::SetCgramAddress(address) => {
                (self.counter, self.in_cgram) = (address & 0x3F, true);
                self.fetch();
            }
            Instruction::SetDdramAddress(address) => {
                (self.counter, self.in_cgram) = (address & 0x7F, false);
                self.fetch();
            }
            Instruction::WriteData(byte) => {
                *self.addressed() = byte;
                if !self.in_cgram {
                    self.meant[self.index_of(self.counter)] = None;
                }
                self.step(self.increment);
                self.prefetch_fresh = false;
                if self.auto_shift && !self.in_cgram {
                    self.shift(self.increment);
                }
            }
            Instruction::ReadData => {
                self.step(self.increment);
                self.fetch();
            }
            Instruction::ReadStatus => {}
        }
    }

    /// The address that `address` acts as. The datasheet defines only those that act as themselves;
    /// most chips carry the others on into the next line, and after the last into the first.
    pub fn effective(&self, address: u8) -> u8 {
        match (self.two_lines, address) {
            (false, 0x50..) => address - 0x50,
            (true, 0x28..0x40) => address - 0x28 + 0x40,
            (true, 0x68..) => address - 0x68,
            _ => address,
        }
    }

    /// Where in `ddram` an address lies.
    pub fn index_of(&self, address: u8) -> usize {
        match (self.two_lines, usize::from(self.effective(address))) {
            (true, at @ 0x40..) => at - 0x40 + 40,
            (_, at) => at,
        }
    }

    /// Where in `ddram` the cell wired to `home` looks now; `None` if its line is not driven.
    pub fn shown_at(&self, home: u8) -> Option<usize> {
        let (line, offset) = (usize::from(home >> 6), usize::from(home & 0x3F));
        match (self.two_lines, line) {
            (true, _) => Some(line * 40 + (offset + self.shifted) % 40),
            (false, 0) => Some((offset + self.shifted) % 80),
            (false, _) => None,
        }
    }

    fn addressed(&mut self) -> &mut u8 {
        if self.in_cgram {
            &mut self.cgram[usize::from(self.counter)]
        } else {
            &mut self.ddram[self.index_of(self.counter)]
        }
    }

    fn fetch(&mut self) {
        self.prefetch = *self.addressed();
        self.prefetch_fresh = true;
    }

    fn step(&mut self, up: bool) {
        let from = if self.in_cgram { self.counter } else { self.effective(self.counter) };
        self.counter = step_address(from, up, self.in_cgram, self.two_lines);
    }

    fn shift(&mut self, left: bool) {
        self.shifted = (self.shifted + if left { 1 } else { 79 }) % 80;
    }
}
