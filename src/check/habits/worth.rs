//! How much likelier a driver is to send a byte than noise is.

use super::{Points, Write};
use crate::device::Bus;

/// A space, or one of the commonest small letters.
const COMMON_LETTER: Points = 4.0;
const LETTER_OR_DIGIT: Points = 3.0;
const COMMON_MARK: Points = 2.0;
/// What nearly every driver sends: Function Set for its width, Display On, Clear, Entry Mode, a row's start.
const USUAL: Points = 5.0;
/// The same with a cursor, and the wake-up on four lines.
const COMMON: Points = 4.0;
/// Home, Display Off, the wake-up on eight lines, and a Function Set for the other width.
const OCCASIONAL: Points = 2.5;
/// An address on the glass.
const POSSIBLE: Points = 1.0;
/// Katakana, glyphs, bars and a glyph's rows, and instructions that only some drivers need.
pub const NEUTRAL: Points = 0.0;
/// Some sound drivers send it; few do; hardly any does.
pub const UNCOMMON: Points = -1.0;
pub const RARE: Points = -2.0;
pub const JUNK: Points = -4.0;

/// The instructions below this are settings, and those from it on addresses.
pub const SET_CGRAM: u8 = 0x40;
pub const SET_DDRAM: u8 = 0x80;
pub const FUNCTION_SET: std::ops::Range<u8> = 0x20..SET_CGRAM;

/// What a whole byte is worth on its own.
pub fn worth(bus: Bus, (rs, code): Write) -> Points {
    if rs { of_character(code) } else { of_instruction(bus, code) }
}

fn of_character(code: u8) -> Points {
    match code {
        b' ' | b'a' | b'e' | b'i' | b'l' | b'n' | b'o' | b'r' | b's' | b't' => COMMON_LETTER,
        b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => LETTER_OR_DIGIT,
        b'.' | b',' | b':' | b'!' | b'-' | b'=' | b'%' => COMMON_MARK,
        0x08..=0x0F | b'"' | b'$' | b'&' | b';' | b'@' | b'\\' | b'^' | b'`' | b'{' | b'}' | b'~' | 0x7F => UNCOMMON,
        // The usual ROM has no dots for these.
        0x10..=0x1F | 0x80..=0xA0 | 0xFE => JUNK,
        _ => NEUTRAL,
    }
}

fn of_instruction(bus: Bus, code: u8) -> Points {
    let is_aligned = code.is_multiple_of(if code < SET_CGRAM { 4 } else { 8 });
    match (bus, code) {
        (_, 0x01 | 0x06 | 0x0C | 0x80 | 0xC0) | (Bus::Four, 0x28) | (Bus::Eight, 0x38) => USUAL,
        (_, 0x0E | 0x0F) | (Bus::Four, 0x32 | 0x33) | (Bus::Eight, 0x3C) => COMMON,
        (_, 0x02 | 0x08 | 0x28 | 0x30 | 0x38) => OCCASIONAL,
        (_, 0x40 | 0x81..=0xA8 | 0xC1..=0xE7) => POSSIBLE,
        // A KS0073's four lines, and a WS0010's supply.
        (_, 0x09 | 0x17) => NEUTRAL,
        // Entry Mode with a shift, a blink alone, and the shifts.
        (_, 0x07 | 0x0D | 0x10 | 0x14 | 0x18 | 0x1C) => UNCOMMON,
        // No instruction, Home with its spare bit, and an address that counts down.
        (_, 0x00 | 0x03..=0x05) => RARE,
        // This is the end of the wake-up on four lines.
        (Bus::Eight, 0x20) => JUNK,
        // Other Function Sets, and the start of a glyph.
        (_, ..SET_DDRAM) if is_aligned => NEUTRAL,
        _ => JUNK,
    }
}
