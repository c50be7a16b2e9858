//! Turns the four-state values of a waveform into what a real module would see.
//!
//! RS, R/W and the data lines have pull-ups, so a floating one is high. E has none, and counts as
//! low unless it is certainly high.

use super::formats::Level;
use super::pinout::Pinout;
use super::tape::Sample;
use super::wire::Tap;
use crate::device::Time;
use crate::model::Pins;

/// The present value of some taps.
pub struct Levels {
    values: Vec<(Tap, Level)>,
}

impl Levels {
    pub fn new(taps: impl Iterator<Item = Tap>) -> Levels {
        Levels { values: taps.map(|tap| (tap, Level::Unknown)).collect() }
    }

    pub fn signals(&self) -> Vec<usize> {
        let mut signals: Vec<usize> = self.values.iter().map(|(tap, _)| tap.signal).collect();
        signals.sort();
        signals.dedup();
        signals
    }

    pub fn change(&mut self, signal: usize, level: &dyn Fn(u32) -> Level) {
        self.values
            .iter_mut()
            .filter(|(tap, _)| tap.signal == signal)
            .for_each(|value| value.1 = level(value.0.position));
    }

    /// A pin that the waveform lacks is grounded.
    pub fn get(&self, tap: Option<Tap>) -> Level {
        self.values.iter().find(|(other, _)| Some(*other) == tap).map_or(Level::Low, |(_, level)| *level)
    }

    /// The byte on `lines`, unless none of them has a definite level.
    fn byte(&self, lines: &[Tap]) -> Option<u8> {
        let levels = || lines.iter().rev().map(|&tap| self.get(Some(tap)));
        let driven = levels().any(|level| matches!(level, Level::Low | Level::High));
        driven.then(|| levels().fold(0, |byte, level| byte << 1 | u8::from(level != Level::Low)))
    }

    pub fn sample(&self, time: Time, pinout: &Pinout) -> Sample {
        let Pinout { e, e2, rs, rw, drive, ref data, ref input, .. } = *pinout;
        let rw = self.get(rw) != Level::Low;
        let driving = if drive.is_some() { self.get(drive) == Level::High } else { !rw };
        let pins = Pins {
            e: self.get(e) == Level::High,
            e2: self.get(e2) == Level::High,
            rs: self.get(rs) != Level::Low,
            rw,
            db: self.byte(data).filter(|_| driving),
        };
        let answer = if !input.is_empty() { self.byte(input) } else { self.byte(data).filter(|_| pinout.shared) };
        Sample { time, pins, answer: answer.filter(|_| rw), lines: self.byte(data) }
    }

    /// Whether a pin that a pulse would latch is X.
    pub fn any_unknown(&self, pinout: &Pinout) -> bool {
        let Pinout { rs, rw, ref data, .. } = *pinout;
        let written = data.iter().filter(|_| self.get(rw) == Level::Low).map(|&tap| Some(tap));
        written.chain([rs, rw]).any(|tap| self.get(tap) == Level::Unknown)
    }
}
