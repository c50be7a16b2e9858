//! What a chip has seen that may explain its screen.

use super::chip::Chip;
use super::glyph_writes::GlyphWrites;
use crate::device::{Instruction, Rule, Time};
use std::collections::BTreeMap;

/// How often something happened, and when first.
#[derive(Clone, Copy, Default)]
pub struct Tally(pub Option<(u64, Time)>);

impl Tally {
    pub fn note(&mut self, now: Time) {
        self.0.get_or_insert((0, now)).0 += 1;
    }
}

/// The address at which the second line starts.
const SECOND_LINE: u8 = 0x40;
/// Text that stands for less than this before it is cleared cannot be read steadily.
const STEADY: Time = Time::ms(50);

/// A gap between pulses that is shorter than this is no wait for the chip.
const NO_WAIT: Time = Time::us(30);
const WAKE_UP_PULSES: u8 = 3;

/// Clears that are further apart than this start new screens.
const SLOWEST_FLICKER: Time = Time::ms(500);

/// How a driver clears its text.
#[derive(Clone, Copy, Default)]
pub struct Wipes {
    /// The Clears in a row that came before the text had stood for `STEADY`, or for as long as it took to draw.
    pub hasty: Tally,
    cleared: Time,
    /// When a cell first and last changed on a display that was on, if one has since the last Clear.
    drawn: Option<(Time, Time)>,
    /// When the last text was cleared, and how long it had stood, if that was too short to be seen.
    pub unseen: Option<(Time, Time)>,
    /// Some earlier text stood for long enough.
    pub any_seen: bool,
}

impl Wipes {
    fn note_drawn(&mut self, now: Time) {
        (self.drawn.get_or_insert((now, now)).1, self.unseen) = (now, None);
    }

    fn note_clear(&mut self, now: Time) {
        if let Some((begun, drawn)) = self.drawn.take() {
            let stood = now - drawn;
            if stood < STEADY.max(drawn - self.cleared) && now - self.cleared < SLOWEST_FLICKER {
                self.hasty.note(now);
            } else {
                self.hasty = Tally::default();
            }
            // Text that is drawn slowly is seen as it grows.
            self.unseen = (stood < STEADY && now - begun < SLOWEST_FLICKER).then_some((now, stood));
            self.any_seen |= self.unseen.is_none();
        }
        self.cleared = now;
    }
}

/// What one chip has seen that may explain its screen.
#[derive(Clone, Default)]
pub struct Symptoms {
    pub any_read: bool,
    pub any_write: bool,
    pub any_rs_high: bool,
    pub last_pulse: Time,
    /// Of text or of a glyph's rows.
    pub any_data: bool,
    pub any_text: bool,
    pub any_text_read: bool,
    /// The display has been on with text in its memory.
    pub text_seen: bool,
    /// The last character came in 8-bit mode.
    pub text_in_eight_bit: Option<bool>,
    /// Some character since the last Clear came in 4-bit mode.
    pub text_in_four_bit: bool,
    /// The display has been shifted while it had text; and Entry Mode has done that, since the last Clear.
    pub shifted: bool,
    pub shifted_by_entry: bool,
    /// The display was moved with text in its memory.
    pub scrolled: bool,
    /// A bit for each instruction that has come; and those that have come since the last that was new.
    known: [u128; 2],
    pub repeats: Tally,
    /// The Function Sets that came after some other instruction, as when a start-up begins again.
    pub restarts: Tally,
    is_past_function_set: bool,
    /// Each DDRAM address that was set and then written to, and the most characters that followed.
    pub runs: BTreeMap<u8, usize>,
    run: Option<(u8, usize)>,
    pub glyphs: GlyphWrites,
    /// Characters that came with Entry Mode 0x05.
    pub backward_shifts: Tally,
    /// Some write was no upper half of what a driver for eight lines sends.
    pub any_lower_half: bool,
    /// Instructions that read as letters and had no data after them.
    pub letters: Tally,
    /// The status reads since the last write, unless one is known to have found the LCD ready.
    pub polls: Tally,
    /// A write has followed a poll.
    pub got_past_a_poll: bool,
    answer_recorded: bool,
    /// The waveform shows what some read gave.
    pub any_answer: bool,
    /// Data reads, since the last character, that carried text which the chip does not hold.
    pub foreign_reads: Tally,
    /// The writes so far, if each was 0x00 with RS low.
    pub only_zeros: Tally,
    /// The instruction nibbles of 3 in a row, and whether a wake-up has come that works from any mode and phase.
    threes: u8,
    pub was_woken: bool,
    pub ever_on: bool,
    pub ever_four_bit: bool,
    /// A Function Set has come with both its halves.
    pub any_whole_function_set: bool,
    /// The characters on the glass from before the first Function Set.
    pub text_before_start_up: u64,
    pub lost: BTreeMap<Rule, Tally>,
    /// Nibbles that were paired but seem not to belong together, since the last wake-up.
    pub odd_pairs: Tally,
    /// Some of them differ in RS or R/W.
    any_mismatch: bool,
    /// The master is known to wait within its bytes.
    pub waits_in_mid_byte: bool,
    /// The upper half of the last instruction, if that came in 8-bit mode.
    last_single: Option<u8>,
    pub text_in_cgram: Tally,
    /// Characters, since the last Clear, that a falling address took past the start of their line; and whether
    /// the present run has got there.
    pub below_line_start: Tally,
    is_below: bool,
    pub wipes: Wipes,
    pub undefined_writes: Tally,
    stale_reads: Tally,
}

impl Symptoms {
    /// `is_first_data` says that the first data comes with this pair of nibbles.
    pub fn note_pair(&mut self, now: Time, mismatched: bool, is_first_data: bool, gap_before: Time, gap_within: Time) {
        // Most masters wait between bytes, so a wait within one suggests that the chip is out of phase.
        let is_wait_within = gap_before < NO_WAIT && gap_within > NO_WAIT.max(gap_before * 4);
        self.any_mismatch |= mismatched;
        // But RS rising just as a byte begins shows that it is not.
        if is_wait_within && is_first_data && !self.any_mismatch {
            (self.waits_in_mid_byte, self.odd_pairs) = (true, Tally::default());
        }
        if mismatched || is_wait_within && !self.waits_in_mid_byte {
            self.odd_pairs.note(now);
        }
    }

    /// A write of `db`, which is DB7 to DB0, less the lines that are not wired.
    pub fn note_write(&mut self, now: Time, rs: bool, db: u8) {
        match (rs, db) {
            (false, 0) if !self.any_write || self.only_zeros.0.is_some() => self.only_zeros.note(now),
            _ => self.only_zeros = Tally::default(),
        }
        // ASCII, the degree sign and the full cell; and Function Set, the settings and addresses in the two rows.
        let upper_halves: &[u8] = if rs { &[2, 3, 4, 5, 6, 7, 0xD, 0xF] } else { &[3, 0, 8, 0xC] };
        self.any_lower_half |= !upper_halves.contains(&(db >> 4));
        self.threes = if !rs && db >> 4 == 0x3 { self.threes.saturating_add(1) } else { 0 };
        self.was_woken |= self.threes >= WAKE_UP_PULSES && !self.any_data;
    }

    /// How many pairs of nibbles seem not to belong together.
    pub fn odd_pairs(&self) -> u64 {
        self.odd_pairs.0.map_or(0, |(count, _)| count)
    }

    pub fn note_pulse(&mut self, now: Time, rs: bool, read: bool) {
        self.got_past_a_poll |= !read && self.any_read;
        self.any_read |= read;
        self.any_write |= !read;
        self.any_rs_high |= rs;
        self.last_pulse = now;
        if rs || !read {
            self.polls = Tally::default();
        }
    }

    /// Whether the waveform shows what the master read.
    pub fn note_answer(&mut self, recorded: bool) {
        self.answer_recorded = recorded;
        self.any_answer |= recorded;
    }

    /// Lines that nothing drives read as busy, unless the master has shown that it gets past that.
    pub fn note_poll(&mut self, now: Time, busy: bool) {
        if if self.answer_recorded { busy } else { !self.got_past_a_poll } {
            self.polls.note(now);
        } else {
            self.polls = Tally::default();
        }
    }

    pub fn note_lost(&mut self, now: Time, busy_with: Rule) {
        self.lost.entry(busy_with).or_default().note(now);
    }

    /// The chip has taken `byte`, be it an instruction or not.
    pub fn note_byte(&mut self, now: Time, byte: u8) {
        let (known, bit) = (&mut self.known[usize::from(byte >> 7)], 1 << (byte & 0x7F));
        if std::mem::replace(known, *known | bit) & bit == 0 {
            self.repeats = Tally::default()
        } else {
            self.repeats.note(now)
        }
    }

    /// `chip` is about to execute `instruction`.
    pub fn note_instruction(&mut self, now: Time, chip: &Chip, instruction: Instruction) {
        let is_function_set = matches!(instruction, Instruction::FunctionSet { .. });
        if std::mem::replace(&mut self.is_past_function_set, chip.configured && !is_function_set) && is_function_set {
            self.restarts.note(now);
        }
        self.any_data |= matches!(instruction, Instruction::WriteData(_));
        match instruction {
            Instruction::DisplayControl { display, .. } => {
                self.ever_on |= display;
                self.text_seen |= display && self.any_text;
                if display && !chip.display_on && !chip.is_blank() {
                    self.wipes.note_drawn(now);
                }
            }
            Instruction::Shift { display: true, .. } if !chip.is_blank() => {
                self.shifted = true;
                self.scrolled |= self.text_seen;
            }
            Instruction::SetCgramAddress(address) => {
                self.glyphs.note_address(address);
                if instruction.byte().is_ascii_alphabetic() {
                    self.letters.note(now);
                }
            }
            Instruction::FunctionSet { eight_bit: false, .. } => self.ever_four_bit = true,
            Instruction::Clear => {
                (self.odd_pairs, self.text_in_cgram, self.below_line_start, self.runs) = Default::default();
                (self.text_before_start_up, self.text_in_four_bit, self.shifted_by_entry) = (0, false, false);
                // What was overwritten with spaces is not wiped.
                self.wipes.drawn.take_if(|_| chip.is_blank());
                self.wipes.note_clear(now);
            }
            Instruction::WriteData(code) if chip.in_cgram => {
                self.glyphs.note_row(now, chip.counter, code);
                // A glyph row has five bits, so a letter is not meant as one.
                if (0x20..=0x7E).contains(&code) {
                    self.text_in_cgram.note(now);
                }
            }
            Instruction::WriteData(code) => {
                self.text_before_start_up += u64::from(!chip.configured);
                self.text_in_four_bit |= !chip.eight_bit;
                self.shifted_by_entry |= chip.auto_shift;
                self.glyphs.note_character(code);
                if chip.auto_shift && !chip.increment {
                    self.backward_shifts.note(now);
                }
                self.shifted |= chip.auto_shift || chip.shifted != 0;
                if self.is_below && code != b' ' {
                    self.below_line_start.note(now);
                }
                self.is_below = !chip.increment && (self.is_below || chip.counter.is_multiple_of(SECOND_LINE));
                if chip.display_on && chip.ddram[chip.index_of(chip.counter)] != code {
                    self.wipes.note_drawn(now);
                }
                (self.any_text, self.text_in_eight_bit, self.foreign_reads) =
                    (true, Some(chip.eight_bit), Tally::default());
                self.text_seen |= chip.display_on;
                let (start, length) = self.run.get_or_insert((chip.counter, 0));
                *length += 1;
                self.runs.entry(*start).and_modify(|most| *most = (*most).max(*length)).or_insert(1);
                if chip.effective(chip.counter) != chip.counter {
                    self.undefined_writes.note(now);
                }
            }
            Instruction::ReadData if !chip.prefetch_fresh => self.stale_reads.note(now),
            _ => {}
        }
        self.any_text_read |= instruction == Instruction::ReadData;
        if matches!(instruction, Instruction::SetDdramAddress(_) | Instruction::Clear | Instruction::Home) {
            (self.run, self.is_below) = (None, false);
        }
        // The wake-up ends with 3 and 2 as single pulses, which leave the chip in phase.
        let single = (chip.eight_bit && !instruction.rs()).then_some(instruction.byte() >> 4);
        if (self.last_single, single) == (Some(0x3), Some(0x2)) {
            self.odd_pairs = Tally::default();
        }
        self.last_single = single;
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
