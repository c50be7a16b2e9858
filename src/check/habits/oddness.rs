//! What is unlike a driver in some writes, once its mistakes are set aside. A mistake accounts for just the bytes that are it.

use super::Points;
use super::likeness::{LONE_NIBBLE, Likeness};
use super::worth::{JUNK, RARE, SET_CGRAM, SET_DDRAM, UNCOMMON, worth};
use crate::check::CauseId;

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
    excuses: &'static [CauseId],
}

/// A Function Set, one for two lines, Display On, and Clear.
const NEEDS: [Need; 4] = [
    Need { is_met_by: |code| code & 0xE0 == 0x20, worth: JUNK, excuses: &[CauseId::NeverInitialised] },
    Need {
        is_met_by: |code| code & 0xE8 == 0x28,
        worth: UNCOMMON,
        excuses: &[CauseId::NeverInitialised, CauseId::OneLineMode],
    },
    Need {
        is_met_by: |code| code & 0xFC == 0x0C,
        worth: RARE,
        excuses: &[CauseId::NeverInitialised, CauseId::DisplayOff],
    },
    Need { is_met_by: |code| code == 0x01, worth: RARE, excuses: &[CauseId::NeverInitialised] },
];

/// The mistake that the instruction `code` may be.
fn slip(code: u8) -> Option<CauseId> {
    match code {
        0x04 | 0x05 | 0x07 => Some(CauseId::EntryMode),
        0x0A | 0x0B => Some(CauseId::DisplayOff),
        SET_CGRAM..SET_DDRAM => Some(CauseId::StillInCgram),
        _ => None,
    }
}

impl Likeness {
    /// The points against the writes that none of `mistakes` accounts for.
    pub fn oddness(&self, mistakes: &[CauseId]) -> Points {
        if mistakes.contains(&CauseId::HalfBytes) {
            // Its nibbles make no bytes, and the model has found each of them usual.
            return 0.0;
        }
        let lone = if self.lone_nibbles > 0 && !mistakes.contains(&CauseId::NibblePhase) { -LONE_NIBBLE } else { 0.0 };
        let unused = -RARE * Points::from(self.start_up.unused_addresses);
        lone + unused + self.odd_instructions(mistakes) + self.odd_text(mistakes) + self.lacks(mistakes)
    }

    fn odd_instructions(&self, mistakes: &[CauseId]) -> Points {
        // With RS always low, text comes as instructions.
        let is_text = |code: u8| code.is_ascii_graphic() && self.characters == 0 && mistakes.contains(&CauseId::NoText);
        let is_slip = |code: u8| slip(code).is_some_and(|id| mistakes.contains(&id));
        let odd = self.odd.codes(false).filter(|&code| !is_text(code) && !is_slip(code));
        odd.map(|code| -worth(self.bus, (false, code))).sum()
    }

    pub fn odd_text(&self, mistakes: &[CauseId]) -> Points {
        let is_slip = |code: u8| code < 0x10 && mistakes.contains(&CauseId::NotRomText);
        let odd: Points =
            self.odd.codes(true).filter(|&code| !is_slip(code)).map(|code| -worth(self.bus, (true, code))).sum();
        // The ROM's upper half is seldom mixed with ASCII, but for the degree sign and the full cell.
        let is_mixed = self.seen.codes(true).any(|code| code.is_ascii_graphic()) && !self.has_utf8;
        let foreign = self.seen.codes(true).filter(|code| is_mixed && matches!(code, 0xA1..=0xDE | 0xE0..=0xFD));
        (CHARACTER_SHARE * odd - UNCOMMON * foreign.count() as Points).min(MOST_FOR_TEXT)
    }

    fn lacks(&self, mistakes: &[CauseId]) -> Points {
        if self.characters == 0 && self.seen.codes(false).count() < WHOLE_START_UP {
            return 0.0;
        }
        let is_lacking = |need: &&Need| !self.seen.codes(false).any(need.is_met_by);
        let is_excused = |need: &Need| need.excuses.iter().any(|id| mistakes.contains(id));
        NEEDS.iter().filter(is_lacking).filter(|need| !is_excused(need)).map(|need| -need.worth).sum()
    }
}
