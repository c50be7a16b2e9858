//! What each instruction does to one controller chip's memories and settings.

use crate::device::{self, Instruction, step_address};

#[derive(Clone)]
pub struct Chip {
    pub kind: device::Chip,
    pub ddram: [u8; 80],
    /// What a cell was meant to read as, for as long as it holds that write.
    pub meant: [Option<char>; 80],
    pub cgram: [u8; 64],
    pub counter: u8,
    pub in_cgram: bool,
    /// How far the display has moved left, modulo 80.
    pub shifted: usize,
    pub increment: bool,
    pub auto_shift: bool,
    pub display_on: bool,
    pub cursor_on: bool,
    pub blink_on: bool,
    pub eight_bit: bool,
    pub two_lines: bool,
    pub tall_font: bool,
    /// A WS0010 is in character mode with its supply on.
    pub shows_text: bool,
    /// A KS0073's RE and NW.
    pub extended: bool,
    pub four_lines: bool,
    /// The two bits below RE, as last set without it and with it.
    pub unknown_modes: [u8; 2],
    /// A Function Set has been executed.
    pub configured: bool,
    /// What the next data read returns.
    pub prefetch: u8,
    /// `prefetch` was loaded from the current address.
    pub prefetch_fresh: bool,
}

/// What decides which codes the glass shows.
pub type Appearance = ([u8; 80], usize, [bool; 4]);

impl Chip {
    pub fn appearance(&self) -> Appearance {
        (self.ddram, self.shifted, [self.display_on, self.shows_text, self.two_lines, self.four_lines])
    }

    /// As the chip's own reset leaves it. CGRAM is unknown, so it starts as noise.
    pub fn new(kind: device::Chip) -> Chip {
        Chip {
            kind,
            shows_text: true,
            extended: false,
            four_lines: false,
            unknown_modes: [0; 2],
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

    /// Whether this kind of chip must never be sent the instruction `byte` over `four` lines.
    pub fn forbids(&self, byte: u8, four: bool) -> bool {
        // Bit 0 is a test bit in Home, and in Function Set picks a font table that needs eight lines.
        self.kind.quirks().sync_zeros.is_some() && (byte == 0x03 || four && byte & 0xE1 == 0x21)
    }

    /// Carries out an instruction that only this kind of chip has, and names it; `None` if `byte` is an HD44780's.
    pub fn execute_own(&mut self, byte: u8) -> Option<&'static str> {
        let quirks = self.kind.quirks();
        if quirks.four_lines.is_some() && byte >> 5 == 1 {
            self.extended = byte & 4 != 0;
            self.unknown_modes[usize::from(self.extended)] = byte & 3;
        }
        if self.extended && byte >> 3 == 1 {
            self.four_lines = byte & 1 != 0;
            return Some(if self.four_lines {
                "Extended function set: 4 lines"
            } else {
                "Extended function set: 1 or 2 lines"
            });
        }
        self.shows_text = quirks.supply_on.filter(|_| quirks.sets_supply(byte))? == byte;
        Some(if self.shows_text { "Characters, supply on" } else { "Graphics, or supply off" })
    }

    /// Its display memory holds only spaces.
    pub fn is_blank(&self) -> bool {
        self.ddram.iter().all(|&code| code == b' ')
    }

    pub fn lines(&self) -> u8 {
        if self.four_lines { 4 } else { 1 + u8::from(self.two_lines) }
    }

    /// The characters in a line, and the addresses from one line's start to the next.
    fn line_size(&self) -> (u8, u8) {
        (80 / self.lines(), 0x80 / self.lines())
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
                self.tall_font = tall_font && !two_lines && !self.extended;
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
        let (length, apart) = self.line_size();
        if address % apart < length { address } else { address.wrapping_add(apart - length) & 0x7F }
    }

    /// Where in `ddram` an address lies.
    pub fn index_of(&self, address: u8) -> usize {
        let ((length, apart), address) = (self.line_size(), self.effective(address));
        usize::from(address / apart * length + address % apart)
    }

    /// Where in `ddram` the cell wired to `home` looks now; `None` if its line is not driven.
    pub fn shown_at(&self, home: u8) -> Option<usize> {
        let (length, apart) = self.line_size();
        let wired_apart = if self.kind.quirks().four_lines.is_some() { 0x20 } else { 0x40 };
        let (line, offset, length) = (usize::from(home / apart), usize::from(home % apart), usize::from(length));
        (offset < wired_apart).then_some(line * length + (offset + self.shifted) % length)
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
        self.counter = step_address(from, up, self.in_cgram, self.lines());
    }

    fn shift(&mut self, left: bool) {
        self.shifted = (self.shifted + if left { 1 } else { 79 }) % 80;
    }
}
