//! Scores how much some writes look like a driver starting an LCD and showing text.
//!
//! It is the test behind every guess about pins, and looks at values alone, never at times.

use super::tape::Sample;
use crate::device::Bus;

/// The writes that are scored.
pub const WRITES: usize = 96;

/// RS and the data lines at one write. With four lines, bit 0 is DB4.
pub type Write = (bool, u8);

/// The first writes on either E. A pulse whose rise was not recorded is left out.
pub fn writes(samples: impl Iterator<Item = Sample>) -> Vec<Write> {
    let (mut last, mut risen) = (None::<Sample>, false);
    let write = |sample: Sample| {
        let (old, new) = (last.replace(sample)?.pins, sample.pins);
        risen |= new.e && !old.e;
        (risen && old.e && !new.e && !old.rw).then(|| (old.rs, old.db.unwrap_or(0xFF)))
    };
    samples.filter_map(write).take(WRITES).collect()
}

#[derive(Clone, Copy, Default)]
pub struct Sense {
    four_lines: bool,
    four_bit: bool,
    first: Option<Write>,
    in_cgram: bool,
    has_glyphs: bool,
    /// A Function Set that suits the wiring has come, and none since that does not.
    configured: bool,
    /// A bit each for Clear, Entry Mode, Display Control and text, since then.
    steps: u8,
    /// Bytes that no driver sends, until the start-up is over.
    oddities: u8,
    /// The same, throughout.
    pub junk: u32,
    pub starts: bool,
    pub bytes: i32,
    /// How usual the instructions are, less anything senseless in the text.
    pub order: i32,
    /// How much like words the text is.
    pub style: i32,
    /// A digest of the text.
    pub text: u64,
}

impl Sense {
    pub fn new(bus: Bus) -> Sense {
        Sense { four_lines: bus == Bus::Four, ..Sense::default() }
    }

    pub fn of(bus: Bus, writes: impl IntoIterator<Item = Write>) -> Sense {
        let mut sense = Sense::new(bus);
        for write in writes {
            sense.hear(write);
            if sense.is_hopeless() {
                break;
            }
        }
        sense
    }

    pub fn score(&self) -> i32 {
        self.order + self.style
    }

    fn is_hopeless(&self) -> bool {
        self.oddities > 1
    }

    /// It starts the LCD, and goes on sensibly: more than noise could do by luck.
    pub fn is_convincing(&self) -> bool {
        self.starts && (self.switches_on() || self.steps & 9 == 9) && self.score() >= self.bytes + 10
    }

    pub fn switches_on(&self) -> bool {
        self.steps & 4 != 0
    }

    pub fn hear(&mut self, (rs, db): Write) {
        if !self.four_lines {
            return self.byte(rs, db);
        }
        let nibble = db & 0x0F;
        match (self.four_bit, self.first.take()) {
            // A wake-up write. Some drivers first send zeros, as the high half of 0x02.
            (false, _) => {
                self.four_bit = (rs, nibble) == (false, 2);
                self.note(match (rs, nibble) {
                    (false, 2 | 3) => 3,
                    (false, 0 | 8) => 0,
                    _ => -3,
                });
            }
            (true, None) => self.first = Some((rs, nibble)),
            (true, Some((first_rs, high))) if first_rs == rs => self.byte(rs, high << 4 | nibble),
            (true, Some(_)) => self.note(-6),
        }
    }

    fn note(&mut self, worth: i32) {
        self.bytes += 1;
        self.order += worth;
        self.junk += u32::from(worth < 0);
        self.oddities += u8::from(worth < 0 && !self.starts && !self.is_hopeless());
    }

    fn byte(&mut self, rs: bool, byte: u8) {
        let (worth, step) = match (rs, byte) {
            (true, _) if !self.configured => (-3, 0),
            (true, _) if self.in_cgram => (0, 0),
            (true, 1..8) if !self.has_glyphs => (-1, 0),
            (true, 8..0x20) if !matches!(byte, b'\r' | b'\n') && !self.has_glyphs => (-2, 0),
            (true, _) => (0, 8),
            (false, 0x00) => (if self.configured { -2 } else { 0 }, 0),
            (false, 0x01) => (4, 1),
            (false, 0x02 | 0x03) => (1, 0),
            (false, 0x06) => (4, 2),
            (false, 0x04..=0x07) => (0, 2),
            (false, 0x0C) => (4, 4),
            (false, 0x0D..=0x0F) => (3, 4),
            (false, 0x08) => (2, 0),
            (false, 0x09 | 0x10 | 0x14 | 0x17 | 0x18 | 0x1C) => (0, 0),
            (false, 0x28 | 0x30 | 0x38) => (4, 0),
            (false, 0x33 | 0x3C) => (2, 0),
            (false, 0x20..=0x3F) => (0, 0),
            (false, _) if !self.configured => (-3, 0),
            (false, 0x80 | 0xC0 | 0x40) => (3, 0),
            (false, 0x41..=0x7F) if byte.is_multiple_of(8) => (0, 0),
            (false, 0x80..=0xA8 | 0xC0..=0xE7) => (0, 0),
            (false, _) => (-2, 0),
        };
        self.note(worth);
        if rs {
            self.has_glyphs |= self.in_cgram;
            self.text = self.text.wrapping_mul(31).wrapping_add(byte.into());
            self.style += match byte {
                _ if self.in_cgram => i32::from(byte < 0x20),
                _ if b" etaoinsrl".contains(&byte) => 3,
                b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => 2,
                _ => i32::from(byte.is_ascii_graphic()),
            };
        } else if byte >> 5 == 1 {
            self.four_bit = self.four_lines && byte & 0x10 == 0;
            self.configured = (byte & 0x10 == 0) == self.four_lines;
        } else if byte >= 0x40 || matches!(byte, 1..=3) {
            self.in_cgram = byte >> 6 == 1;
        }
        self.steps |= if self.configured { step } else { 0 };
        self.starts |= self.configured && !self.is_hopeless() && self.steps.count_ones() >= 2 && self.steps & 5 != 0;
    }
}

/// The best that `writes` can mean if the lines in `mask` had been free to move.
pub fn with_free_lines(bus: Bus, writes: &[Write], mask: u8) -> Sense {
    const KEPT: usize = 24;
    let mut best = vec![Sense::new(bus)];
    for &(rs, db) in writes {
        let heard = |mut sense: Sense, db: u8| {
            sense.hear((rs, db));
            sense
        };
        best = best.iter().flat_map(|&sense| [heard(sense, db & !mask), heard(sense, db | mask)]).collect();
        best.sort_by_key(|sense| (sense.is_hopeless(), -sense.score()));
        // One of each state, so that an early lead does not crowd out the others.
        let mut seen = std::collections::HashSet::new();
        best.retain(|s| seen.insert((s.four_bit, s.first, s.in_cgram, s.configured, s.steps, s.oddities)));
        best.truncate(KEPT);
    }
    best.into_iter().max_by_key(|sense| (sense.starts, sense.score())).unwrap_or_default()
}
