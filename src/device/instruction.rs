//! The eleven instructions.

use std::fmt;

/// One access to the LCD, as the datasheet's instruction table lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    /// Fills DDRAM with spaces, then does as `Home` and sets left-to-right entry.
    Clear,
    /// Moves to address 0 and undoes any display shift.
    Home,
    /// Says what follows each data write.
    EntryMode {
        /// I/D: the address goes up, not down.
        increment: bool,
        /// S: the display shifts too.
        shift: bool,
    },
    /// Switches the display and the two cursors.
    DisplayControl {
        /// D: the text is visible.
        display: bool,
        /// C: the underline is visible.
        cursor: bool,
        /// B: the cursor's cell blinks.
        blink: bool,
    },
    /// Moves the cursor, or shifts the display, by one cell.
    Shift {
        /// S/C: the display, not the cursor.
        display: bool,
        /// R/L: to the right.
        right: bool,
    },
    /// Sets the bus width, the number of lines and the font.
    FunctionSet {
        /// DL: eight data lines, not four.
        eight_bit: bool,
        /// N: two lines, not one.
        two_lines: bool,
        /// F: 5x10 dots, not 5x8. Ignored with two lines.
        tall_font: bool,
    },
    /// Points at a glyph row; the low six bits count.
    SetCgramAddress(u8),
    /// Points at a character cell; the low seven bits count.
    SetDdramAddress(u8),
    /// Reads the busy flag and the address counter.
    ReadStatus,
    /// Writes a byte at the address counter.
    WriteData(u8),
    /// Reads the byte at the address counter.
    ReadData,
}

impl Instruction {
    /// The level of RS, and so of `cmd_rs`.
    pub fn rs(self) -> bool {
        matches!(self, Self::WriteData(_) | Self::ReadData)
    }

    /// The level of R/W, and so of `cmd_read`.
    pub fn is_read(self) -> bool {
        matches!(self, Self::ReadStatus | Self::ReadData)
    }

    /// The byte on the data lines, and so on `cmd_data`; zero for a read.
    pub fn byte(self) -> u8 {
        let bit = |flag: bool, at: u8| u8::from(flag) << at;
        match self {
            Self::Clear => 0x01,
            Self::Home => 0x02,
            Self::EntryMode { increment, shift } => 0x04 | bit(increment, 1) | bit(shift, 0),
            Self::DisplayControl { display, cursor, blink } => 0x08 | bit(display, 2) | bit(cursor, 1) | bit(blink, 0),
            Self::Shift { display, right } => 0x10 | bit(display, 3) | bit(right, 2),
            Self::FunctionSet { eight_bit, two_lines, tall_font } => {
                0x20 | bit(eight_bit, 4) | bit(two_lines, 3) | bit(tall_font, 2)
            }
            Self::SetCgramAddress(address) => 0x40 | (address & 0x3F),
            Self::SetDdramAddress(address) => 0x80 | address,
            Self::WriteData(byte) => byte,
            Self::ReadStatus | Self::ReadData => 0,
        }
    }

    /// What the chip makes of these pin levels. Only a write of 0x00 with RS low means nothing.
    pub fn decode(rs: bool, read: bool, byte: u8) -> Option<Instruction> {
        let bit = |at: u8| byte >> at & 1 == 1;
        Some(match (rs, read, byte) {
            (false, true, _) => Self::ReadStatus,
            (true, true, _) => Self::ReadData,
            (true, false, _) => Self::WriteData(byte),
            (.., 0x00) => return None,
            (.., 0x01) => Self::Clear,
            (.., 0x02..=0x03) => Self::Home,
            (.., 0x04..=0x07) => Self::EntryMode { increment: bit(1), shift: bit(0) },
            (.., 0x08..=0x0F) => Self::DisplayControl { display: bit(2), cursor: bit(1), blink: bit(0) },
            (.., 0x10..=0x1F) => Self::Shift { display: bit(3), right: bit(2) },
            (.., 0x20..=0x3F) => Self::FunctionSet { eight_bit: bit(4), two_lines: bit(3), tall_font: bit(2) },
            (.., 0x40..=0x7F) => Self::SetCgramAddress(byte & 0x3F),
            (.., 0x80..=0xFF) => Self::SetDdramAddress(byte & 0x7F),
        })
    }

    /// Whether the chip needs the `clear` wait after this, not `exec`.
    pub(crate) fn is_slow(self) -> bool {
        matches!(self, Self::Clear | Self::Home)
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pick = |flag: bool, yes: &'static str, no: &'static str| if flag { yes } else { no };
        let on = |flag: bool| pick(flag, "on", "off");
        match *self {
            Self::Clear => write!(f, "Clear"),
            Self::Home => write!(f, "Home"),
            Self::EntryMode { increment, shift } => {
                let direction = pick(increment, "increment", "decrement");
                write!(f, "Entry mode: {direction}, shift {}", on(shift))
            }
            Self::DisplayControl { display, cursor, blink } => {
                write!(f, "Display {}, cursor {}, blink {}", on(display), on(cursor), on(blink))
            }
            Self::Shift { display, right } => {
                let what = pick(display, "Shift display", "Move cursor");
                write!(f, "{what} {}", pick(right, "right", "left"))
            }
            Self::FunctionSet { eight_bit, two_lines, tall_font } => write!(
                f,
                "Function set: {}, {}, {}",
                pick(eight_bit, "8-bit", "4-bit"),
                pick(two_lines, "2 lines", "1 line"),
                pick(tall_font, "5x10", "5x8")
            ),
            Self::SetCgramAddress(address) => write!(f, "Set CGRAM address {address:#04x}"),
            Self::SetDdramAddress(address) => write!(f, "Set DDRAM address {address:#04x}"),
            Self::ReadStatus => write!(f, "Read status"),
            Self::WriteData(byte @ 0x20..=0x7D) if byte != b'\\' => {
                write!(f, "Write {byte:#04x} '{}'", char::from(byte))
            }
            Self::WriteData(byte) => write!(f, "Write {byte:#04x}"),
            Self::ReadData => write!(f, "Read data"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Instruction::{self, *};

    #[test]
    fn all_eleven_encode_decode_and_print() {
        for (instruction, rs, read, byte, text) in [
            (Clear, false, false, 0x01, "Clear"),
            (Home, false, false, 0x02, "Home"),
            (EntryMode { increment: true, shift: false }, false, false, 0x06, "Entry mode: increment, shift off"),
            (
                DisplayControl { display: true, cursor: false, blink: true },
                false,
                false,
                0x0D,
                "Display on, cursor off, blink on",
            ),
            (Shift { display: true, right: false }, false, false, 0x18, "Shift display left"),
            (
                FunctionSet { eight_bit: false, two_lines: true, tall_font: false },
                false,
                false,
                0x28,
                "Function set: 4-bit, 2 lines, 5x8",
            ),
            (SetCgramAddress(0x08), false, false, 0x48, "Set CGRAM address 0x08"),
            (SetDdramAddress(0x40), false, false, 0xC0, "Set DDRAM address 0x40"),
            (ReadStatus, false, true, 0, "Read status"),
            (WriteData(0x41), true, false, 0x41, "Write 0x41 'A'"),
            (ReadData, true, true, 0, "Read data"),
        ] {
            assert_eq!((instruction.rs(), instruction.is_read(), instruction.byte()), (rs, read, byte));
            assert_eq!(Instruction::decode(rs, read, byte), Some(instruction));
            assert_eq!(instruction.to_string(), text);
        }
    }

    #[test]
    fn unused_bits_are_ignored() {
        assert_eq!(Instruction::decode(false, false, 0x00), None);
        assert_eq!(Instruction::decode(false, false, 0x03), Some(Home));
        for byte in 1..=255 {
            let decoded = Instruction::decode(false, false, byte).unwrap();
            assert_eq!(decoded.byte() & 0xFC, byte & 0xFC);
        }
    }
}
