//! What comes before the data.

use super::Write;
use super::worth::{FUNCTION_SET, SET_CGRAM, SET_DDRAM};
use crate::device::Bus;
use std::ops::Range;

const DISPLAY_ON: Range<u8> = 0x0C..0x10;
const SECOND_ROW: u8 = 0xC0;
/// A Function Set's DL and N.
const EIGHT_BIT: u8 = 0x10;
const TWO_LINES: u8 = 0x08;

#[derive(Clone, Copy, Default)]
pub struct StartUp {
    pub has_begun: bool,
    is_over: bool,
    /// The Function Sets that have come, by DL and then by N.
    function_sets: [[bool; 2]; 2],
    pub has_display_on: bool,
    /// The addresses in mid-row, or of a glyph, that no data followed; and whether the last byte was one.
    pub unused_addresses: u8,
    is_address_open: bool,
}

impl StartUp {
    pub fn hear(&mut self, (rs, code): Write) {
        // The first write may be a glitch, from before the pins had a value.
        self.is_over |= rs && self.has_begun;
        self.has_begun = true;
        if rs || self.is_over {
            return;
        }
        if FUNCTION_SET.contains(&code) {
            self.function_sets[usize::from(code & EIGHT_BIT != 0)][usize::from(code & TWO_LINES != 0)] = true;
        }
        self.has_display_on |= DISPLAY_ON.contains(&code);
        self.unused_addresses = self.unused_addresses.saturating_add(self.is_address_open.into());
        self.is_address_open = code >= SET_CGRAM && ![SET_DDRAM, SECOND_ROW].contains(&code);
    }

    /// Whether it has a Function Set that suits `bus`. One with the other DL or with one line takes Display On to bear it out.
    pub fn suits(&self, bus: Bus) -> bool {
        let [four_bit, eight_bit] = self.function_sets;
        let ([own_one_line, own], [_, other]) =
            if bus == Bus::Four { (four_bit, eight_bit) } else { (eight_bit, four_bit) };
        own || (own_one_line || other) && self.has_display_on
    }
}
