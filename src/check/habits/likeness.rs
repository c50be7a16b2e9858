//! Scores some writes by how much likelier an LCD's driver is to send them than noise is. Each byte counts once.
//!
//! It keeps no track of the LCD's mode, so that a faulty driver's traffic is still known for what it is.

use super::start_up::StartUp;
use super::worth::{FUNCTION_SET, JUNK, NEUTRAL, RARE, SET_CGRAM, SET_DDRAM, worth};
use super::{FOUR_BIT, Points, WAKE_UP, Write};
use crate::device::Bus;
use std::ops::Range;

/// The instructions of a start-up come to this much: two usual ones.
pub const START_UP: Points = 10.0;
/// Text counts up to this, since a display may show one letter or a hundred. With no start-up it needs all of it.
pub const FULL_TEXT: Points = 24.0;
/// Sense must be this many times the junk.
const SENSE_TO_JUNK: Points = 4.0;
/// A nibble that is left over when the others are paired.
pub(super) const LONE_NIBBLE: Points = RARE;
/// Data is mostly text or glyph rows if at most one in so many different codes is neither, to the nearest one.
const CODES_TO_JUNK: u16 = 8;

const ENTRY_MODE: u8 = 0x04;
const GLYPH_ROWS: Range<u8> = 0..0x20;

/// A set of instructions and characters.
#[derive(Clone, Copy, Default)]
pub(super) struct Writes([u128; 4]);

impl Writes {
    fn place((rs, code): Write) -> (usize, u128) {
        (2 * usize::from(rs) + usize::from(code >> 7), 1 << (code & 0x7F))
    }

    fn has(&self, write: Write) -> bool {
        let (word, bit) = Writes::place(write);
        self.0[word] & bit != 0
    }

    fn add(&mut self, write: Write) {
        let (word, bit) = Writes::place(write);
        self.0[word] |= bit;
    }

    /// The codes of the characters if `rs`, and else of the instructions.
    pub fn codes(&self, rs: bool) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |&code| self.has((rs, code)))
    }
}

#[derive(Clone, Copy)]
pub struct Likeness {
    pub total: Points,
    /// The points for instructions, for text, and against; and of that, for what no driver sends.
    pub instructions: Points,
    pub text: Points,
    pub against: Points,
    junk: Points,
    /// How many different codes there are as data, and how many of those are neither text nor a glyph's row.
    pub characters: u16,
    junk_characters: u16,
    pub(super) bus: Bus,
    /// What has come, and of that what counted against.
    pub(super) seen: Writes,
    pub(super) odd: Writes,
    /// The nibbles that were left over, and are no part of a wake-up.
    pub(super) lone_nibbles: usize,
    /// The last two codes of data, the later one last.
    last_data: [u8; 2],
    pub(super) has_utf8: bool,
    in_cgram: bool,
    has_function_set: bool,
    pub(super) start_up: StartUp,
}

impl Likeness {
    /// Of no writes.
    pub fn new(bus: Bus) -> Likeness {
        Likeness {
            total: 0.0,
            instructions: 0.0,
            text: 0.0,
            against: 0.0,
            junk: 0.0,
            characters: 0,
            junk_characters: 0,
            bus,
            seen: Writes::default(),
            odd: Writes::default(),
            lone_nibbles: 0,
            last_data: [0; 2],
            has_utf8: false,
            in_cgram: false,
            has_function_set: false,
            start_up: StartUp::default(),
        }
    }

    pub fn of(bus: Bus, writes: &[Write]) -> Likeness {
        let mut sum = Likeness::new(bus);
        if bus == Bus::Eight {
            writes.iter().for_each(|&write| sum.hear(write));
            return sum;
        }
        // Nibbles are paired anew at each change of RS. A run may have a lone one at either end, and the first at both.
        let mut left = writes.len();
        for (index, run) in writes.chunk_by(|a, b| a.0 == b.0).enumerate() {
            left -= run.len();
            let with_pairs = |skipped: usize| sum.with_pairs(run, skipped, left == 0);
            let (from_first, may_skip) = (with_pairs(0), index == 0 || run.len() % 2 == 1);
            let from_second = may_skip.then(|| with_pairs(1));
            // A start-up that suits the bus, and ends just as the data begins, is paired rightly however odd it is.
            let merit =
                |one: &Likeness| (index == 0 && left > 0 && one.lone_nibbles == 0 && one.is_set_up(), one.total);
            sum = from_second.filter(|second| merit(second) > merit(&from_first)).unwrap_or(from_first);
        }
        sum
    }

    /// The last run may be cut off in mid-byte.
    fn with_pairs(mut self, run: &[Write], skipped: usize, is_last: bool) -> Likeness {
        let pairs = run[skipped..].chunks_exact(2);
        let is_waking = !self.start_up.has_begun && [(false, WAKE_UP), (false, FOUR_BIT)].contains(&run[0]);
        self.lone_nibbles += usize::from(skipped > 0 && !is_waking) + if is_last { 0 } else { pairs.remainder().len() };
        self.total += LONE_NIBBLE * (skipped + pairs.remainder().len()) as Points;
        pairs.for_each(|pair| self.hear((pair[0].0, pair[0].1 << 4 | pair[1].1)));
        self
    }

    pub fn has_seen(&self, write: Write) -> bool {
        self.seen.has(write)
    }

    /// What a whole byte is worth at this point, if it is new.
    pub fn worth_here(&self, write @ (rs, code): Write) -> Points {
        // Settings come before the text, and Clear, Home and addresses after some setting.
        let is_setting = (ENTRY_MODE..SET_DDRAM).contains(&code);
        let is_in_place = if is_setting { self.text == 0.0 } else { self.instructions > 0.0 };
        if rs && self.in_cgram && GLYPH_ROWS.contains(&code) {
            NEUTRAL
        } else if rs && (self.counts_on_to(code) || self.ends_utf8(code)) {
            worth(self.bus, write).max(NEUTRAL)
        } else if rs || is_in_place {
            worth(self.bus, write)
        } else {
            worth(self.bus, write).min(NEUTRAL)
        }
    }

    /// A demonstration may count through the ROM.
    fn counts_on_to(&self, code: u8) -> bool {
        self.last_data == [code.wrapping_sub(2), code.wrapping_sub(1)]
    }

    fn ends_utf8(&self, code: u8) -> bool {
        let [first, second] = self.last_data;
        !code.is_ascii() && (str::from_utf8(&[second, code]).is_ok() || str::from_utf8(&[first, second, code]).is_ok())
    }

    /// Adds a whole byte.
    pub fn hear(&mut self, write @ (rs, code): Write) {
        if !rs && FUNCTION_SET.contains(&code) {
            self.has_function_set = true;
        } else if !rs && (code >= SET_CGRAM || (1..ENTRY_MODE).contains(&code)) {
            self.in_cgram = (SET_CGRAM..SET_DDRAM).contains(&code);
        }
        self.start_up.hear(write);
        let worth = (!self.has_seen(write)).then(|| self.worth_here(write));
        if rs {
            self.has_utf8 |= self.ends_utf8(code);
            self.last_data = [self.last_data[1], code];
        }
        let Some(worth) = worth else { return };
        self.seen.add(write);
        self.total += if rs { worth.min((FULL_TEXT - self.text).max(0.0)) } else { worth };
        self.characters += u16::from(rs);
        if worth <= JUNK {
            self.junk -= worth;
            self.junk_characters += u16::from(rs);
        }
        if worth < 0.0 {
            self.against -= worth;
            self.odd.add(write);
        } else if rs {
            self.text += worth;
        } else {
            self.instructions += worth;
        }
    }

    /// Whether the start-up suits the bus. A single nibble that is left over may be a driver's slip.
    pub fn is_set_up(&self) -> bool {
        self.start_up.suits(self.bus) && self.lone_nibbles <= 1
    }

    pub fn has_display_on(&self) -> bool {
        self.start_up.has_display_on
    }

    /// Whether the data is mostly text or glyph rows.
    pub fn is_mostly_text(&self) -> bool {
        CODES_TO_JUNK * self.junk_characters <= self.characters + CODES_TO_JUNK / 2
    }

    pub fn carries_bytes(&self) -> bool {
        self.is_set_up() && self.is_mostly_text()
    }

    /// How much more sense this makes than `other`. Text that merely reads better counts for nothing.
    pub fn gain_over(&self, other: &Likeness) -> Points {
        self.instructions - other.instructions + other.against - self.against
    }

    pub fn has_little_junk(&self) -> bool {
        SENSE_TO_JUNK * self.junk <= self.instructions + self.text
    }

    /// It has a Function Set, some more of the usual instructions, and little that is senseless.
    pub fn starts(&self) -> bool {
        self.has_function_set && self.instructions >= START_UP && self.has_little_junk()
    }
}
