//! What is unlike a driver in some writes, once its mistakes are set aside. A mistake accounts for just the bytes that are it.

use super::Points;
use super::likeness::{LONE_NIBBLE, Likeness};
use super::worth::{JUNK, RARE, SET_CGRAM, SET_DDRAM, UNCOMMON, worth};

/// A character says less than an instruction, since text may be anything. However long it is, it counts up to this.
const CHARACTER_SHARE: Points = 0.5;
const MOST_FOR_TEXT: Points = 6.0;
/// A start-up with so many different instructions is over, even if no text has come.
const WHOLE_START_UP: usize = 6;

/// Something that nearly every driver sends at some time.
struct Need {
    is_met_by: fn(u8) -> bool,
    /// What it is worth to lack it, and the mistakes that account for that.
    worth: Points,
    excuses: &'static [&'static str],
}

/// A Function Set, one for two lines, Display On, and Clear.
const NEEDS: [Need; 4] = [
    Need { is_met_by: |code| code & 0xE0 == 0x20, worth: JUNK, excuses: &["never-initialised"] },
    Need { is_met_by: |code| code & 0xE8 == 0x28, worth: UNCOMMON, excuses: &["never-initialised", "one-line-mode"] },
    Need { is_met_by: |code| code & 0xFC == 0x0C, worth: RARE, excuses: &["never-initialised", "display-off"] },
    Need { is_met_by: |code| code == 0x01, worth: RARE, excuses: &["never-initialised"] },
];

/// The id of the mistake that the instruction `code` may be.
fn slip(code: u8) -> Option<&'static str> {
    match code {
        0x04 | 0x05 | 0x07 => Some("entry-mode"),
        0x0A | 0x0B => Some("display-off"),
        SET_CGRAM..SET_DDRAM => Some("still-in-cgram"),
        _ => None,
    }
}

impl Likeness {
    /// The points against the writes that none of `mistakes`, which are causes' ids, accounts for.
    pub fn oddness(&self, mistakes: &[&str]) -> Points {
        let lone = if self.lone_nibbles > 0 && !mistakes.contains(&"nibble-phase") { -LONE_NIBBLE } else { 0.0 };
        let unused = -RARE * Points::from(self.start_up.unused_addresses);
        lone + unused + self.odd_instructions(mistakes) + self.odd_text(mistakes) + self.lacks(mistakes)
    }

    fn odd_instructions(&self, mistakes: &[&str]) -> Points {
        // With RS always low, text comes as instructions.
        let is_text = |code: u8| code.is_ascii_graphic() && self.characters == 0 && mistakes.contains(&"no-text");
        let is_slip = |code: u8| slip(code).is_some_and(|id| mistakes.contains(&id));
        let odd = self.odd.codes(false).filter(|&code| !is_text(code) && !is_slip(code));
        odd.map(|code| -worth(self.bus, (false, code))).sum()
    }

    pub fn odd_text(&self, mistakes: &[&str]) -> Points {
        let is_slip = |code: u8| code < 0x10 && mistakes.contains(&"not-rom-text");
        let odd: Points =
            self.odd.codes(true).filter(|&code| !is_slip(code)).map(|code| -worth(self.bus, (true, code))).sum();
        // The ROM's upper half is seldom mixed with ASCII, but for the degree sign and the full cell.
        let is_mixed = self.seen.codes(true).any(|code| code.is_ascii_graphic()) && !self.has_utf8;
        let foreign = self.seen.codes(true).filter(|code| is_mixed && matches!(code, 0xA1..=0xDE | 0xE0..=0xFD));
        (CHARACTER_SHARE * odd - UNCOMMON * foreign.count() as Points).min(MOST_FOR_TEXT)
    }

    fn lacks(&self, mistakes: &[&str]) -> Points {
        if self.characters == 0 && self.seen.codes(false).count() < WHOLE_START_UP {
            return 0.0;
        }
        let is_lacking = |need: &&Need| !self.seen.codes(false).any(need.is_met_by);
        let is_excused = |need: &Need| need.excuses.iter().any(|id| mistakes.contains(id));
        NEEDS.iter().filter(is_lacking).filter(|need| !is_excused(need)).map(|need| -need.worth).sum()
    }
}
