//! Runs one model for each way in which a waveform can be read, and keeps the likeliest.
//!
//! Eight recorded lines may be a 4-bit bus on the upper four, and a recording that starts after
//! initialisation may start between the two nibbles of a byte.

use super::levels::Levels;
use crate::device::{Bus, Time};
use crate::model::{Lcd, Pins};

#[derive(Default)]
pub struct Readings {
    eight_bit: Option<Lcd>,
    four_bit: Option<Lcd>,
    /// As `four_bit`, but it does not see the first pulse.
    out_of_step: Option<Lcd>,
    lines: usize,
    last: Option<(Pins, Option<u8>)>,
    pulses: u64,
    /// The lower lines at each write, as a set of their sixteen values.
    lower_values: u16,
    unknown: bool,
    pub now: Time,
    /// When a pulse first latched an X.
    pub unknown_at: Option<Time>,
    pub e2_pulsed: bool,
}

impl Readings {
    /// `model` makes the model of a bus, or `None` if the waveform cannot be read as that; one must be possible.
    pub fn new(lines: usize, starts_late: bool, model: impl Fn(Bus) -> Option<Lcd>) -> Readings {
        let four_bit = model(Bus::Four);
        let out_of_step = if starts_late { four_bit.clone() } else { None };
        Readings { eight_bit: model(Bus::Eight), four_bit, out_of_step, lines, ..Readings::default() }
    }

    pub fn update(&mut self, now: Time, levels: &Levels) {
        let (pins, recorded) = levels.pins();
        let was_unknown = std::mem::replace(&mut self.unknown, levels.any_unknown());
        self.now = now;
        let old = match self.last.replace((pins, recorded)) {
            Some(last) if last == (pins, recorded) => return,
            last => last.map_or(pins, |last| last.0),
        };
        if (old.e && !pins.e) || (old.e2 && !pins.e2) {
            self.pulses += 1;
            self.lower_values |= old.db.map_or(0, |db| 1 << (db & 0x0F));
            self.unknown_at = self.unknown_at.or(was_unknown.then_some(now));
            self.e2_pulsed |= old.e2;
        }
        let late = self.out_of_step.as_mut().filter(|_| self.pulses > 0);
        for lcd in [self.eight_bit.as_mut(), self.four_bit.as_mut(), late].into_iter().flatten() {
            let unwired = self.lines - lcd.config().bus.width();
            lcd.replay(now, Pins { db: pins.db.map(|db| db >> unwired), ..pins }, recorded.map(|db| db >> unwired));
        }
    }

    pub fn likeliest(self, warnings: &mut Vec<String>) -> Lcd {
        let has = |lcd: &Lcd, ids: &[&str]| lcd.diagnoses().iter().any(|found| ids.contains(&found.id));
        let Some(four) = self.four_bit else { return self.eight_bit.expect("one bus is possible") };
        // Four lines win if the lower ones carry nothing, or if only they make sense of the start-up.
        let idle_lower = self.lower_values.count_ones() == 1 && self.pulses > 1;
        let sensible = !has(&four, &["bus-width", "nibble-phase", "never-initialised"]);
        if let Some(eight) = self.eight_bit.filter(|eight| !(idle_lower || (sensible && has(eight, &["bus-width"])))) {
            return eight;
        }
        match self.out_of_step {
            Some(shifted) if shifted.odd_pairs() < four.odd_pairs() => {
                warnings.push("the recording seems to start in mid-byte, so its first pulse was left out".to_owned());
                shifted
            }
            _ => four,
        }
    }
}
