//! Plays a tape into a model of the module, or of one that is more patient.

use super::reading::Reading;
use crate::device::{Bus, Config, Frequency, Rule, Time};
use crate::model::{Lcd, Screens, Tape};
use anyhow::Result;

#[derive(Clone, Copy)]
pub struct Rerun<'a> {
    pub tape: &'a Tape,
    pub reading: Reading,
    pub config: Config,
    pub oscillator: Frequency,
    /// For a capture, how far its times may be out.
    pub resolution: Option<Time>,
    pub initialised: bool,
    /// The recording starts in mid-byte, so its first pulse is left out.
    pub out_of_step: bool,
}

impl Rerun<'_> {
    /// The module at the end, if it is busy only for `waits`.
    pub fn play(&self, waits: &'static [Rule]) -> Result<Lcd> {
        self.watch(waits, |_, _| {})
    }

    /// The same, and what it showed on the way.
    pub fn film(&self, waits: &'static [Rule]) -> Result<(Lcd, Screens)> {
        let mut screens = Screens::default();
        let lcd = self.watch(waits, |now, lcd| screens.look(now, lcd))?;
        screens.finish(&lcd);
        Ok((lcd, screens))
    }

    fn watch(&self, waits: &'static [Rule], mut each: impl FnMut(Time, &Lcd)) -> Result<Lcd> {
        let mut lcd = Lcd::new(&Config { bus: self.reading.bus, ..self.config }).with_oscillator(self.oscillator);
        lcd.busy_only_for(waits);
        if let Some(resolution) = self.resolution {
            lcd.sampled(resolution);
        }
        if self.initialised {
            lcd.assume_initialised();
        }
        let (mut skipping, mut was_high) = (self.out_of_step, false);
        self.tape.play(|sample| {
            let sample = self.reading.apply(self.tape, sample);
            skipping &= !std::mem::replace(&mut was_high, sample.pins.e) || sample.pins.e;
            if !skipping {
                lcd.replay(sample.time, sample.pins, sample.answer);
                each(sample.time, &lcd);
            }
        })?;
        Ok(lcd)
    }

    /// A recording that starts after initialisation may start between the two nibbles of a byte.
    pub fn in_step(self) -> Result<Self> {
        let other = Rerun { out_of_step: true, ..self };
        let may_be_out = self.initialised && self.reading.bus == Bus::Four;
        Ok(if may_be_out && other.play(&[])?.odd_pairs() < self.play(&[])?.odd_pairs() { other } else { self })
    }
}

pub fn look_alike(first: &Lcd, second: &Lcd) -> bool {
    let (first, second) = (first.glass(), second.glass());
    first.codes == second.codes && first.dots == second.dots
}
