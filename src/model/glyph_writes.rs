//! How a driver writes to glyph memory (CGRAM).

use crate::device::Time;

/// The bytes from one glyph to the next. Many drivers write one row fewer.
const ROWS: usize = 8;
/// The codes below this show glyphs.
const CODES: u8 = 0x10;

#[derive(Clone, Default)]
pub struct GlyphWrites {
    /// A bit for each address that was written to.
    pub rows: u64,
    /// The first two addresses at which whole glyphs were begun that lie less than a glyph apart.
    pub overlap: Option<[u8; 2]>,
    /// Where the present run of writes began, and its length; and where the last whole glyph before it began.
    start: u8,
    length: usize,
    last_start: Option<u8>,
    /// The first write beyond whole glyphs, while each such write is the code of a glyph that has its rows; in this run,
    /// and in any before.
    surplus: Option<(Time, u8)>,
    earlier_surplus: Option<(Time, u8)>,
    /// A bit for each glyph whose code has been written to display memory.
    used: u8,
}

impl GlyphWrites {
    pub fn note_address(&mut self, address: u8) {
        self.last_start = (self.length >= ROWS - 1).then_some(self.start).or(self.last_start);
        self.earlier_surplus = self.surplus.take().or(self.earlier_surplus);
        (self.start, self.length) = (address, 0);
    }

    pub fn note_row(&mut self, now: Time, address: u8, byte: u8) {
        let beyond = self.length % ROWS;
        let is_surplus = self.length >= ROWS && beyond < ROWS / 2 && usize::from(self.start) % ROWS == 0;
        let is_code = byte < CODES && self.rows.to_le_bytes()[usize::from(byte) % ROWS] == u8::MAX;
        self.surplus = if beyond == 0 { Some((now, byte)) } else { self.surplus }.filter(|_| is_surplus && is_code);
        self.rows |= 1 << address;
        self.length += 1;
        let is_near = |last: &u8| (1..ROWS - 1).contains(&last.abs_diff(self.start).into());
        if let Some(last) = self.last_start.filter(|last| self.length == ROWS - 1 && is_near(last)) {
            self.overlap.get_or_insert([last, self.start]);
        }
    }

    pub fn note_character(&mut self, code: u8) {
        self.used |= u8::from(code < CODES) << (usize::from(code) % ROWS);
    }

    /// When a glyph's code followed whole glyphs in one run, and that code; if it never reached display memory.
    pub fn stray_code(&self) -> Option<(Time, u8)> {
        self.surplus.or(self.earlier_surplus).filter(|&(_, code)| self.used >> (usize::from(code) % ROWS) & 1 == 0)
    }
}
