//! What each byte means: the text controls, and the Matrix Orbital commands that follow 0xFE.
//!
//! The table lives in a block RAM, where it costs no logic.

use crate::device::Config;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Action {
    Nothing,
    Print,
    Newline,
    Return,
    Backspace,
    Back,
    Clear,
    Home,
    Forward,
    /// To the column before this byte, and the row in the byte, both counted from 1.
    Move,
    /// The byte is a row of a glyph.
    Dots,
    Underline,
    Blink,
    NoWrap,
    NoScroll,
    Dark,
}

/// What the next byte is.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Expect {
    Text,
    Opcode,
    /// An output number if it is 1 to 8, else text.
    Output,
    Ignored,
    Column,
    Row,
    Slot,
    DotRow,
    Brightness,
    /// 0 to 3: the quarters of the brightness to take off.
    Quarters,
}

/// The table's entry for one byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Meaning {
    /// What it does as text if `control` is set, else as an opcode.
    pub action: Action,
    /// As an opcode: its first argument, and how many it has.
    pub first: Expect,
    pub arguments: Bits<4>,
    pub control: Bit,
    /// As an opcode that switches a mode: the new setting.
    pub on: Bit,
    /// As an argument: it is a column of this module; it is 8 or less.
    pub column: Bit,
    pub small: Bit,
}

/// In `Meaning::arguments`: one for each cell.
pub const ONE_SCREEN: u8 = 15;

pub fn meaning(byte: u8, config: &Config) -> Meaning {
    let deletes = config.utf8 && byte == 0x7F;
    let action = match byte {
        0x08 => Action::Backspace,
        _ if deletes => Action::Backspace,
        b'\n' => Action::Newline,
        b'\r' => Action::Return,
        0x0C | 0x58 => Action::Clear,
        0x48 => Action::Home,
        0x4C => Action::Back,
        0x4D => Action::Forward,
        0x4A | 0x4B => Action::Underline,
        0x53 | 0x54 => Action::Blink,
        0x43 | 0x44 => Action::NoWrap,
        0x51 | 0x52 => Action::NoScroll,
        0x42 | 0x46 => Action::Dark,
        _ => Action::Nothing,
    };
    let (first, arguments) = match byte {
        0x47 => (Expect::Column, 2),
        0x4E => (Expect::Slot, 9),
        0x98 | 0x99 => (Expect::Brightness, 1),
        0x59 => (Expect::Quarters, 1),
        0x56 | 0x57 => (Expect::Output, 1),
        // Backlight minutes, contrast (twice), baud rate, glyph bank.
        0x42 | 0x50 | 0x91 | 0x39 | 0xC0 => (Expect::Ignored, 1),
        // Size, output state, vertical bar, large digit.
        0xD1 | 0xC3 | 0x3D | 0x23 => (Expect::Ignored, 2),
        // Colour, medium digit.
        0xD0 | 0x6F => (Expect::Ignored, 3),
        // Horizontal bar.
        0x7C => (Expect::Ignored, 4),
        // A glyph for a bank.
        0xC1 => (Expect::Ignored, 10),
        // Start-up text.
        0x40 => (Expect::Ignored, ONE_SCREEN),
        _ => (Expect::Text, 0),
    };
    Meaning {
        action,
        first,
        arguments: arguments.to_bits(),
        control: matches!(byte, 0x08 | b'\n' | 0x0C | b'\r' | 0xFE) || deletes,
        on: matches!(byte, 0x4A | 0x53 | 0x44 | 0x52 | 0x46),
        column: (1..=config.geometry.cols()).contains(&byte.into()),
        small: byte <= 8,
    }
}
