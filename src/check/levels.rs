//! Turns the four-state values of a waveform into what a real module would see.
//!
//! RS, R/W and the data lines have pull-ups, so a floating one is high. E has none, and counts as
//! low unless it is certainly high.

use super::mapping::Tap;
use super::pinout::Pinout;
use crate::model::Pins;
use wellen::{SignalRef, SignalValueRef};

#[derive(Clone, Copy, PartialEq)]
enum Level {
    Low,
    High,
    Floating,
    Unknown,
}

/// The present value of every pin.
pub struct Levels<'a> {
    pinout: &'a Pinout,
    values: Vec<(Tap, Level)>,
}

impl<'a> Levels<'a> {
    pub fn new(pinout: &'a Pinout) -> Self {
        let single = [pinout.e, pinout.e2, pinout.rs, pinout.rw, pinout.drive].into_iter().flatten();
        let taps = single.chain(pinout.data.iter().chain(&pinout.input).copied());
        Levels { pinout, values: taps.map(|tap| (tap, Level::Unknown)).collect() }
    }

    pub fn signals(&self) -> Vec<SignalRef> {
        let mut signals: Vec<SignalRef> = self.values.iter().map(|(tap, _)| tap.signal).collect();
        signals.sort();
        signals.dedup();
        signals
    }

    pub fn change(&mut self, signal: SignalRef, value: SignalValueRef) {
        let SignalValueRef::BitVec(bits) = value else { return };
        for (tap, level) in self.values.iter_mut().filter(|(tap, _)| tap.signal == signal) {
            *level = match bits.get_bit(tap.position).as_ascii() {
                '0' | 'l' => Level::Low,
                '1' | 'h' => Level::High,
                'z' => Level::Floating,
                _ => Level::Unknown,
            };
        }
    }

    /// A pin that the waveform lacks is grounded.
    fn get(&self, tap: Option<Tap>) -> Level {
        self.values.iter().find(|(other, _)| Some(*other) == tap).map_or(Level::Low, |(_, level)| *level)
    }

    /// The byte on `lines`, unless none of them has a definite level.
    fn byte(&self, lines: &[Tap]) -> Option<u8> {
        let levels = || lines.iter().rev().map(|&tap| self.get(Some(tap)));
        let driven = levels().any(|level| matches!(level, Level::Low | Level::High));
        driven.then(|| levels().fold(0, |byte, level| byte << 1 | u8::from(level != Level::Low)))
    }

    /// The pins, and what the LCD was recorded to put on the data lines.
    pub fn pins(&self) -> (Pins, Option<u8>) {
        let Pinout { e, e2, rs, rw, drive, ref data, ref input, .. } = *self.pinout;
        let rw = self.get(rw) != Level::Low;
        let driving = if drive.is_some() { self.get(drive) == Level::High } else { !rw };
        let pins = Pins {
            e: self.get(e) == Level::High,
            e2: self.get(e2) == Level::High,
            rs: self.get(rs) != Level::Low,
            rw,
            db: self.byte(data).filter(|_| driving),
        };
        let answer = if !input.is_empty() { self.byte(input) } else { self.byte(data).filter(|_| self.pinout.shared) };
        (pins, answer.filter(|_| rw))
    }

    /// Whether a pin that a pulse would latch is X.
    pub fn any_unknown(&self) -> bool {
        let Pinout { rs, rw, ref data, .. } = *self.pinout;
        let written = data.iter().filter(|_| self.get(rw) == Level::Low).map(|&tap| Some(tap));
        written.chain([rs, rw]).any(|tap| self.get(tap) == Level::Unknown)
    }
}
