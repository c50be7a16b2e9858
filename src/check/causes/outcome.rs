//! What the model, and drivers' habits, have against one way of reading a tape.

use super::instructions::{Mistakes, mistakes};
use super::reading::Reading;
use super::rerun::{Rerun, look_alike};
use crate::check::CauseId;
use crate::check::habits::{Likeness, Points, Write};
use crate::device::{Bus, Rom};
use crate::model::{EVERY_WAIT, Lcd, Pins, Sample, Tape};
use anyhow::Result;

/// What each mistake costs an explanation: most drivers are right, and few have two mistakes.
pub const EACH_CAUSE: Points = 2.0;
/// A reading that was picked from many, as when a fault is undone or the pins are guessed, can look well by luck.
/// It is believed only if less than this is left unexplained.
const TOO_ODD_FOR_A_GUESS: Points = 2.5;

pub struct Outcome {
    /// The module at the end, with every wait and with none.
    pub real: Lcd,
    pub patient: Lcd,
    pub mistakes: Mistakes,
    loses_writes: bool,
    likeness: Likeness,
    /// The recording begins after the start-up.
    starts_late: bool,
}

impl Outcome {
    pub fn of(rerun: &Rerun) -> Result<Outcome> {
        Outcome::after(rerun, rerun.play(EVERY_WAIT)?)
    }

    /// `real` is what `rerun` has given with every wait.
    pub fn after(rerun: &Rerun, real: Lcd) -> Result<Outcome> {
        let patient = rerun.play(&[])?;
        let (likeness, starts_late) = (rerun.reading.likeness(rerun.tape), rerun.initialised);
        let loses_writes = !look_alike(&real, &patient);
        Ok(Outcome { mistakes: mistakes(&patient, rerun), loses_writes, real, patient, likeness, starts_late })
    }

    /// Of the start of `rerun`, with `writes` on `bus` in place of its own.
    pub fn with_writes(rerun: &Rerun, bus: Bus, writes: &[Write]) -> Result<Outcome> {
        Outcome::of(&Rerun { tape: &rewritten(rerun.tape, bus, writes), reading: Reading::plain(bus), ..*rerun })
    }

    pub fn has_text(&self) -> bool {
        self.patient.ports().any(|port| port.symptoms.any_text)
    }

    /// A fact: a Function Set that suits the bus comes before the data, and that is mostly text or glyph rows.
    pub fn carries_bytes(&self) -> bool {
        // On four lines any stray nibble of 2 is a Function Set of sorts.
        let is_taken = self.patient.ports().any(|port| port.symptoms.any_whole_function_set);
        // The European ROM has dots for every code.
        let is_text = self.likeness.is_mostly_text() || self.patient.config().rom == Rom::A02;
        (is_taken && self.likeness.is_set_up() || self.starts_late) && is_text
    }

    /// A fact: the wires carry bytes, and one mistake in the driver, or none, accounts for all the text.
    /// Odd instructions have no say in this, since a driver may send any that do no harm.
    pub fn is_one_slip_at_most(&self) -> bool {
        let ids = self.ids();
        // Behind scrambled bytes the model seeks no second mistake, and the waits mean nothing.
        let has_second = if self.mistakes.scrambled { !self.likeness.has_display_on() } else { self.loses_writes };
        let is_one_slip = ids.is_empty() || ids.len() == 1 && !has_second && self.likeness.odd_text(&ids) == 0.0;
        self.carries_bytes() && self.patient.ports().any(|port| port.symptoms.any_data) && is_one_slip
    }

    /// A fact: the wires carry text that is like a driver's, and the module shows it. Odd instructions have no say here either.
    pub fn is_faultless(&self) -> bool {
        self.is_one_slip_at_most() && self.ids().is_empty() && !self.loses_writes && self.likeness.odd_text(&[]) == 0.0
    }

    fn ids(&self) -> Vec<CauseId> {
        let ids = self.mistakes.causes.iter().map(|cause| cause.id);
        // That accounts for a start-up that is missing.
        ids.chain(self.starts_late.then_some(CauseId::NeverInitialised)).collect()
    }

    /// How much is taken on trust by saying that it is a driver with these mistakes.
    pub fn cost(&self) -> Points {
        self.likeness.oddness(&self.ids()) + EACH_CAUSE * self.mistakes.causes.len() as Points + self.cost_of_waits()
    }

    /// Lost writes are one more mistake.
    pub fn cost_of_waits(&self) -> Points {
        if self.loses_writes { EACH_CAUSE } else { 0.0 }
    }

    /// Whether it makes enough sense to show that the fault which was undone for it is real.
    pub fn bears_out_a_guess(&self) -> bool {
        !self.mistakes.scrambled && self.cost() - self.cost_of_waits() < TOO_ODD_FOR_A_GUESS
    }

    /// Whether next to nothing is left over beside its mistakes. A missing start-up or text is not set aside, since wrong pins give that too.
    pub fn is_usual(&self) -> bool {
        let mut telling = self.ids();
        telling.retain(|&id| id != CauseId::NoText && (id != CauseId::NeverInitialised || self.starts_late));
        self.likeness.oddness(&telling) < TOO_ODD_FOR_A_GUESS
    }

    /// Whether something that is wrong in `other` is right here.
    pub fn cures_part_of(&self, other: &Outcome) -> bool {
        other.ids().iter().any(|id| !self.ids().contains(id)) || other.loses_writes && !self.loses_writes
    }
}

/// It has no answers, since those came over the same wires.
fn rewritten(tape: &Tape, bus: Bus, writes: &[Write]) -> Tape {
    let (mut new, mut index, mut was_writing) = (Tape::new(bus.width()), 0, false);
    for sample in tape.opening.iter().skip_while(|sample| sample.pins.e) {
        index += usize::from(was_writing && !sample.pins.e);
        was_writing = sample.pins.e && !sample.pins.rw;
        let (rs, db) = writes.get(index).or(writes.last()).copied().unwrap_or_default();
        let pins =
            if sample.pins.rw { Pins { db: None, ..sample.pins } } else { Pins { rs, db: Some(db), ..sample.pins } };
        new.push(Sample { pins, answer: None, lines: pins.db, ..*sample });
        if index == writes.len() {
            break;
        }
    }
    new
}
