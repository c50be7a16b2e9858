//! What the player plays, and how it is stored.

use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Optional, purpose};
use rust_hdl::prelude::*;

/// The most words in a program. The ROM holds one more, which marks the end.
pub const MOST_WORDS: usize = 8191;

/// One step of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Send {
        rs: bool,
        read: bool,
        lower: bool,
        byte: u8,
    },
    /// Milliseconds, up to `Word::LONGEST_PAUSE`.
    Pause(u16),
}

impl Word {
    pub const LONGEST_PAUSE: u16 = 0xFFF;
    const END: u64 = 0x2000;

    /// Bit 13 marks the end and bit 12 a pause; below them is the length or the command.
    fn encode(self) -> u64 {
        match self {
            Word::Send { rs, read, lower, byte } => {
                u64::from(lower) << 10 | u64::from(read) << 9 | u64::from(rs) << 8 | u64::from(byte)
            }
            Word::Pause(ms) => 0x1000 | u64::from(ms),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub words: Vec<Word>,
    /// Where to go after the last word; `None` stops.
    pub repeat_from: Option<usize>,
}

purpose!("the commands and pauses to play.");

/// A ROM's depth is part of its type, so this holds the smallest of three that fits.
#[derive(LogicBlock, Default)]
pub struct ProgramRom {
    pub clk: Signal<In, Clock>,
    pub address: Signal<In, Bits<13>>,
    /// One clock after the address.
    pub word: Signal<Out, Bits<14>>,

    small_rom: Optional<SyncROM<Bits<14>, 8>>,
    medium_rom: Optional<SyncROM<Bits<14>, 12>>,
    large_rom: Optional<SyncROM<Bits<14>, 13>>,
    purpose: Purpose,
}

synchronous!(ProgramRom: address);

impl ProgramRom {
    pub fn new(program: &Program) -> Self {
        let words = program.words.iter().map(|word| word.encode()).chain([Word::END]).map(bits);
        match program.words.len() {
            ..256 => Self { small_rom: Optional(Some(words.into())), ..Self::default() },
            256..4096 => Self { medium_rom: Optional(Some(words.into())), ..Self::default() },
            _ => Self { large_rom: Optional(Some(words.into())), ..Self::default() },
        }
    }
}

impl Logic for ProgramRom {
    #[hdl_gen]
    fn update(&mut self) {
        for _once in 0..self.small_rom.count() {
            self.small_rom.clock.next = self.clk.val();
            self.small_rom.address.next = bit_cast::<8, 13>(self.address.val());
            self.word.next = self.small_rom.data.val();
        }
        for _once in 0..self.medium_rom.count() {
            self.medium_rom.clock.next = self.clk.val();
            self.medium_rom.address.next = bit_cast::<12, 13>(self.address.val());
            self.word.next = self.medium_rom.data.val();
        }
        for _once in 0..self.large_rom.count() {
            self.large_rom.clock.next = self.clk.val();
            self.large_rom.address.next = self.address.val();
            self.word.next = self.large_rom.data.val();
        }
    }
}
