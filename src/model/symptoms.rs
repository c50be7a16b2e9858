//! What a chip has seen that may explain its screen.

use super::chip::Chip;
use crate::device::{Instruction, Rule, Time};
use std::collections::BTreeMap;

/// How often something happened, and when first.
#[derive(Clone, Copy, Default)]
pub struct Tally(pub Option<(u64, Time)>);

impl Tally {
    fn note(&mut self, now: Time) {
        self.0.get_or_insert((0, now)).0 += 1;
    }
}

/// What one chip has seen that may explain its screen.
#[derive(Clone, Default)]
pub struct Symptoms {
    pub any_read: bool,
    pub any_write: bool,
    pub any_text: bool,
    pub ever_on: bool,
    pub ever_four_bit: bool,
    pub lost: BTreeMap<Rule, Tally>,
    /// Nibbles that were paired but seem not to belong together, since the last wake-up.
    pub odd_pairs: Tally,
    pub text_in_cgram: Tally,
    pub undefined_writes: Tally,
    stale_reads: Tally,
}

impl Symptoms {
    pub fn note_pair(&mut self, now: Time, mismatched: bool, gap_before: Time, gap_within: Time) {
        // A master waits between bytes, not within them, so this is a wait in the wrong place.
        if mismatched || (gap_before < Time::us(30) && gap_within > Time::us(30).max(gap_before * 4)) {
            self.odd_pairs.note(now);
        }
    }

    /// How many pairs of nibbles seem not to belong together.
    pub fn odd_pairs(&self) -> u64 {
        self.odd_pairs.0.map_or(0, |(count, _)| count)
    }

    pub fn note_pulse(&mut self, read: bool) {
        self.any_read |= read;
        self.any_write |= !read;
    }

    pub fn note_lost(&mut self, now: Time, busy_with: Rule) {
        self.lost.entry(busy_with).or_default().note(now);
    }

    /// `chip` is about to execute `instruction`.
    pub fn note_instruction(&mut self, now: Time, chip: &Chip, instruction: Instruction) {
        match instruction {
            Instruction::DisplayControl { display, .. } => self.ever_on |= display,
            Instruction::FunctionSet { eight_bit: false, .. } => self.ever_four_bit = true,
            Instruction::Clear => (self.odd_pairs, self.text_in_cgram) = Default::default(),
            // A glyph row has five bits, so a letter is not meant as one.
            Instruction::WriteData(0x20..=0x7E) if chip.in_cgram => self.text_in_cgram.note(now),
            Instruction::WriteData(_) if chip.in_cgram => {}
            Instruction::WriteData(_) => {
                self.any_text = true;
                if chip.effective(chip.counter) != chip.counter {
                    self.undefined_writes.note(now);
                }
            }
            Instruction::ReadData if !chip.prefetch_fresh => self.stale_reads.note(now),
            _ => {}
        }
        if chip.eight_bit && instruction.byte() >> 4 == 0x2 && !instruction.rs() {
            self.odd_pairs = Tally::default();
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        [
            (self.undefined_writes, "write(s) at a DDRAM address that the datasheet leaves undefined (most chips take 0x28 as 0x40, but not all)"),
            (self.stale_reads, "stale data read(s): set the address before reading"),
        ]
        .into_iter()
        .filter_map(|(tally, what)| tally.0.map(|(count, first)| format!("{count} {what}, the first at {first}")))
    }
}
