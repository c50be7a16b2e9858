//! How a tape is read: at which width, and with which fault in the wires undone.

use crate::check::habits::{LOW_HALF, Likeness, Write, writes};
use crate::check::pins::{Order, most, reorder};
use crate::device::Bus;
use crate::model::{Pins, Sample, Tape};

/// A way to put the wires, or the bench, right.
#[derive(Clone, Copy)]
pub enum Undo {
    Nothing,
    SwapRsAndE,
    GroundRw,
    Reorder(Order),
    /// Each poll finds the LCD ready.
    AnswerReady,
}

#[derive(Clone, Copy)]
pub struct Reading {
    pub bus: Bus,
    pub undo: Undo,
}

impl Reading {
    /// With the wires as they are.
    pub fn plain(bus: Bus) -> Reading {
        Reading { bus, undo: Undo::Nothing }
    }

    pub fn apply(self, tape: &Tape, sample: Sample) -> Sample {
        // Eight recorded lines may be a 4-bit bus on the upper four.
        let sample = sample.with_data(|db| db >> (tape.lines - self.bus.width()));
        let pins = sample.pins;
        match self.undo {
            Undo::Nothing => sample,
            Undo::SwapRsAndE => Sample { pins: Pins { e: pins.rs, rs: pins.e, ..pins }, ..sample },
            Undo::GroundRw => Sample { pins: Pins { rw: false, db: sample.lines, ..pins }, answer: None, ..sample },
            Undo::AnswerReady => Sample { answer: (pins.rw && !pins.rs).then_some(0), ..sample },
            Undo::Reorder(order) => sample.with_data(|db| reorder(db, order)),
        }
    }

    /// The first writes. A pulse whose rise was not recorded is left out.
    pub fn writes(self, tape: &Tape) -> Vec<Write> {
        let pins = tape.opening.iter().map(|&sample| self.apply(tape, sample).pins).skip_while(|pins| pins.e);
        let lines = u8::MAX >> (8 - self.bus.width());
        writes(&Vec::from_iter(pins)).take(most::WRITES).map(|(rs, db)| (rs, db & lines)).collect()
    }

    pub fn likeness(self, tape: &Tape) -> Likeness {
        Likeness::of(self.bus, &self.writes(tape))
    }
}

/// The widths that `tape` can be read with, the likelier first.
pub fn buses(tape: &Tape, given: Option<Bus>) -> Vec<Bus> {
    if let Some(bus) = given.or((tape.lines == 4).then_some(Bus::Four)) {
        return vec![bus];
    }
    let [four, eight] = [Bus::Four, Bus::Eight].map(|bus| Reading::plain(bus).likeness(tape));
    // Lower lines that stand still may carry nothing; but one letter, sent again and again, also leaves them so.
    let is_still = tape.steady() & LOW_HALF == LOW_HALF && tape.pulses > 1;
    let is_open = is_still && tape.ever[0] & LOW_HALF == LOW_HALF;
    let is_four = match is_still {
        true => four.total > eight.total || four.total == eight.total && is_open,
        // Lower lines that move are part of the bytes, unless the driver puts the LCD into 4-bit mode and goes on in nibbles.
        false => !eight.carries_bytes() && four.starts() && four.gain_over(&eight) > 0.0,
    };
    if is_four { vec![Bus::Four, Bus::Eight] } else { vec![Bus::Eight, Bus::Four] }
}
