//! What the model, and drivers' habits, have against one way of reading a tape.

use super::instructions::{Mistakes, mistakes};
use super::reading::Reading;
use super::rerun::{Rerun, look_alike};
use crate::check::habits::{Likeness, Points, Write};
use crate::device::{Bus, Rom};
use crate::model::{EVERY_WAIT, Lcd, Pins, Sample, Tape};
use anyhow::Result;

/// What each cause costs an explanation: most drivers are right, and few have two mistakes.
const EACH_CAUSE: Points = 2.0;
/// What a fault on the way to the pins costs: a little more than a mistake in the driver does.
const FAULT: Points = EACH_CAUSE + 0.5;
/// So many points left over are too many to name a mistake; and to call the traffic sound, if the model finds none.
const TOO_ODD_TO_BLAME: Points = 4.0;
const TOO_ODD_TO_PASS: Points = 7.0;
/// A reading that was picked from many, as when a fault is undone or the pins are guessed, can look well by luck. So less may be left.
const TOO_ODD_FOR_A_GUESS: Points = 2.5;

pub struct Outcome {
    /// The module at the end, with every wait and with none.
    pub real: Lcd,
    pub patient: Lcd,
    pub mistakes: Mistakes,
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
        Ok(Outcome { mistakes: mistakes(&patient, rerun), real, patient, likeness, starts_late })
    }

    /// Of the start of `rerun`, with `writes` on `bus` in place of its own.
    pub fn with_writes(rerun: &Rerun, bus: Bus, writes: &[Write]) -> Result<Outcome> {
        Outcome::of(&Rerun { tape: &rewritten(rerun.tape, bus, writes), reading: Reading::plain(bus), ..*rerun })
    }

    pub fn loses_writes(&self) -> bool {
        !look_alike(&self.real, &self.patient)
    }

    pub fn has_text(&self) -> bool {
        self.patient.ports().any(|port| port.symptoms.any_text)
    }

    /// The wires carry bytes: a Function Set that suits the bus comes before the data, and that is mostly text or glyph rows.
    /// This is a fact, which no oddness outweighs.
    fn carries_bytes(&self) -> bool {
        // On four lines any stray nibble of 2 is a Function Set of sorts.
        let is_taken = self.patient.ports().any(|port| port.symptoms.any_whole_function_set);
        // The European ROM has dots for every code.
        let is_text = self.likeness.is_mostly_text() || self.patient.config().rom == Rom::A02;
        (is_taken && self.likeness.is_set_up() || self.starts_late) && is_text
    }

    fn ids(&self) -> Vec<&'static str> {
        let ids = self.mistakes.causes.iter().map(|cause| cause.id);
        // That accounts for a start-up that is missing.
        ids.chain(self.starts_late.then_some("never-initialised")).collect()
    }

    /// How much is taken on trust by saying that it is a driver with these mistakes.
    fn cost(&self) -> Points {
        self.likeness.oddness(&self.ids()) + EACH_CAUSE * self.mistakes.causes.len() as Points
    }

    /// Lost writes are one more mistake.
    fn cost_with_waits(&self) -> Points {
        self.cost() + if self.loses_writes() { EACH_CAUSE } else { 0.0 }
    }

    /// Whether it makes enough sense to show that the fault which was undone for it is real.
    pub fn bears_out_a_guess(&self) -> bool {
        self.cost() < TOO_ODD_FOR_A_GUESS
    }

    /// Whether next to nothing is left over beside its mistakes. A missing start-up or text is not set aside, since wrong pins give that too.
    pub fn is_usual(&self) -> bool {
        let mut telling = self.ids();
        telling.retain(|&id| id != "no-text" && (id != "never-initialised" || self.starts_late));
        self.likeness.oddness(&telling) < TOO_ODD_FOR_A_GUESS
    }

    /// Whether, its mistakes aside, the traffic is what a driver would send.
    pub fn is_a_driver_s(&self) -> bool {
        self.carries_bytes() || self.is_like_a_driver_s()
    }

    /// The same by its habits alone, which is a guess.
    pub fn is_like_a_driver_s(&self) -> bool {
        match self.mistakes.causes[..] {
            [] => self.cost() < TOO_ODD_TO_PASS,
            // The first cause is the one that is being named.
            _ => self.cost() - EACH_CAUSE < TOO_ODD_TO_BLAME,
        }
    }

    /// Whether a fault on the way to the pins might explain it better than the driver does.
    pub fn leaves_room_for_a_fault(&self) -> bool {
        self.cost_with_waits() > FAULT
    }

    /// Whether a fault that is undone in `undone` does.
    pub fn is_dearer_than(&self, undone: &Outcome) -> bool {
        undone.cost_with_waits() + FAULT < self.cost_with_waits()
    }

    /// Whether the wires carry bytes and a slip in the driver explains them as well as the fault that is undone in `undone`.
    /// That fault is then only mentioned.
    pub fn overrules(&self, undone: &Outcome) -> bool {
        let ids = self.ids();
        // Behind scrambled bytes the model seeks no second mistake, and the waits mean nothing.
        let has_second = if self.mistakes.scrambled { !self.likeness.has_display_on() } else { self.loses_writes() };
        // Odd instructions have no say in this, since a driver may send any that do no harm.
        let is_one_slip = ids.is_empty() || ids.len() == 1 && !has_second && self.likeness.odd_text(&ids) == 0.0;
        let has_data = self.patient.ports().any(|port| port.symptoms.any_data);
        self.carries_bytes() && has_data && (is_one_slip || !self.mistakes.scrambled && !self.is_dearer_than(undone))
    }

    /// Whether something is wrong here that is right in `other`.
    pub fn is_worse_than(&self, other: &Outcome) -> bool {
        let is_cured = |id: &str| other.mistakes.causes.iter().all(|left| left.id != id);
        self.mistakes.causes.iter().any(|cause| is_cured(cause.id)) || self.loses_writes() && !other.loses_writes()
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
