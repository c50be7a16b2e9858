//! Faults in the wires. One is claimed only if the model finds something wrong as things are, which undoing it cures.

use super::cause::Cause;
use super::outcome::Outcome;
use super::reading::{Reading, Undo};
use super::rerun::Rerun;
use crate::check::habits::{Likeness, Write, best};
use crate::check::pins::{Order, WIRE_FAULT, WireFault};
use crate::device::Bus;
use crate::model::Tape;
use anyhow::Result;

/// The lowest so many lines have about an even chance to move for each different character, beyond the first few.
const RESTLESS_LINES: usize = 5;
const FEW_CHARACTERS: u16 = 2;
/// The likeliest suspects, which are played into the model.
const MOST_PLAYED: usize = 3;
/// E that stays high over this many changes of the other pins is stuck.
const HELD_CHANGES: usize = 3;

pub enum Finding {
    /// With how to read the tape so as to undo it, and what that gives; `None` if the values cannot be had back.
    Fault(Cause, Option<(Reading, Box<Outcome>)>),
    /// A wire could be at fault, but so could the driver; or only the text looks odd.
    Doubt(String),
    Nothing,
}

struct Suspect {
    cause: Cause,
    /// The fault as a clause, for when it is only mentioned.
    clause: String,
    reading: Reading,
    /// For a stuck line, what the first writes are guessed to have been.
    guess: Option<Vec<Write>>,
    gain: f32,
}

/// `found` is what the model has against `rerun` as it is. `ascending` says that the data lines are one vector
/// declared as in `[0:7]`.
pub fn find(rerun: &Rerun, found: &Outcome, buses: &[Bus], ascending: bool) -> Result<Finding> {
    let as_it_is = rerun.reading.likeness(rerun.tape);
    let all = buses.iter().flat_map(|&bus| suspects(rerun.tape, bus, &as_it_is, ascending));
    let mut doubt = None;
    for suspect in best(all, MOST_PLAYED, |suspect| suspect.gain) {
        let is_likelier = suspect.gain >= WIRE_FAULT;
        if found.mistakes.causes.is_empty() && !is_likelier {
            break;
        }
        let undone = suspect.undone(rerun)?;
        if !undone.bears_out_a_guess() {
            continue;
        }
        // Where the values can be had back, a second mistake of the driver's may show behind the first.
        let is_cured =
            undone.mistakes.causes.is_empty() || suspect.guess.is_none() && !undone.mistakes.scrambled && is_likelier;
        // A guess at a stuck line can make sense of nearly any odd bytes, so oddness alone does not count for it.
        let is_needed = found.is_worse_than(&undone) || suspect.guess.is_none() && !found.is_like_a_driver_s();
        if is_likelier && is_cured && is_needed && !found.overrules(&undone) {
            return Ok(Finding::Fault(
                suspect.cause,
                suspect.guess.is_none().then(|| (suspect.reading, undone.into())),
            ));
        }
        if is_likelier || is_cured {
            doubt.get_or_insert(suspect.clause);
        }
    }
    if let Some(cause) = stuck_enable(rerun.tape) {
        return Ok(Finding::Fault(cause, None));
    }
    Ok(doubt.map_or(Finding::Nothing, Finding::Doubt))
}

impl Suspect {
    fn undone(&self, rerun: &Rerun) -> Result<Outcome> {
        match &self.guess {
            Some(writes) => Outcome::with_writes(rerun, self.reading.bus, writes),
            None => Outcome::of(&Rerun { reading: self.reading, ..*rerun }),
        }
    }
}

/// Each fault that could have given `tape`, and that leaves a start-up when it is undone.
fn suspects(tape: &Tape, bus: Bus, as_it_is: &Likeness, ascending: bool) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    let mut add = |(cause, clause): (Cause, String), undo: Undo, guess: Option<Vec<Write>>, more: f32| {
        let reading = Reading { bus, undo };
        let undone = guess.as_ref().map_or_else(|| reading.likeness(tape), |writes| Likeness::of(bus, writes));
        let gain = undone.gain_over(as_it_is);
        if undone.starts() && gain > 0.0 {
            suspects.push(Suspect { cause, clause, reading, guess, gain: (gain + more).max(0.0) });
        }
    };
    // Grounding R/W would also turn a sound driver's polls into writes.
    if !as_it_is.starts() {
        let swapped = Cause::new("rs-e-swapped", "RS and E are swapped: the pulses come on RS. Change the two over.");
        add((swapped, "RS and E may be swapped".to_owned()), Undo::SwapRsAndE, None, 0.0);
        add((Cause::rw_always_high(), "R/W may be stuck high".to_owned()), Undo::GroundRw, None, 0.0);
    }
    let writes = Reading::plain(bus).writes(tape);
    for fault in WireFault::all(bus, &writes) {
        let guess = || Some(fault.undone(bus, &writes));
        match fault {
            WireFault::Misordered(order) => add(misordered(bus, order, ascending), Undo::Reorder(order), None, 0.0),
            WireFault::StuckRs { high: true } if tape.is_rs_steady() => {
                add(stuck("RS", true), Undo::Nothing, guess(), 0.0)
            }
            WireFault::StuckRs { high: false } if tape.is_rs_steady() => {
                add((Cause::rs_always_low(), "RS may be stuck low".to_owned()), Undo::Nothing, guess(), 0.0)
            }
            WireFault::StuckLine { line, high } if tape.steady() >> (line + tape.lines - bus.width()) & 1 == 1 => {
                let name = format!("DB{}", line + 8 - bus.width());
                let chances =
                    if line < RESTLESS_LINES { as_it_is.characters.saturating_sub(FEW_CHARACTERS) } else { 0 };
                // On eight lines a low DB7 spoils only addresses, just as a driver does that forgets to add 0x80.
                let more = if (line, high) == (7, false) { f32::NEG_INFINITY } else { chances.into() };
                add(stuck(&name, high), Undo::Nothing, guess(), more);
            }
            // It moves later on.
            _ => {}
        }
    }
    suspects
}

fn misordered(bus: Bus, order: Order, ascending: bool) -> (Cause, String) {
    let (width, first) = (bus.width(), 8 - bus.width());
    let moved = (0..width).filter(|&line| usize::from(order[line]) != line);
    let moved = Vec::from_iter(
        moved.map(|line| format!("DB{}'s values are on DB{}", first + line, first + usize::from(order[line]))),
    );
    let reversed = format!("reversed: DB7 has DB{first}'s values, and so on.");
    let what = match ((0..width).all(|line| usize::from(order[line]) == width - 1 - line), ascending) {
        (true, true) => format!(
            "{reversed} The vector's range ascends, which puts bit {} of each value on DB{first}; declare it from high to low.",
            width - 1
        ),
        (true, false) => format!("{reversed} Turn them round, in the pin assignments or the wiring."),
        (false, _) => format!("out of order: {}. Correct the pin assignments or the wiring.", moved.join(", ")),
    };
    let clause = format!("the data lines may be out of order, as if {}", moved.join(" and "));
    (Cause::new("data-reversed", format!("The data lines are {what}")), clause)
}

fn stuck(line: &str, high: bool) -> (Cause, String) {
    let (level, hint) = match high {
        true => ("high", "a missing pin assignment or an open wire, which the pull-up holds high"),
        false => ("low", "a port bit that nothing drives, or a short"),
    };
    let message =
        format!("{line} is stuck {level}: it never moves, and the bytes make sense only if it does. Look for {hint}.");
    (Cause::new("line-stuck", message), format!("{line} never moves, so it may be stuck {level}"))
}

fn stuck_enable(tape: &Tape) -> Option<Cause> {
    let held = tape.opening.iter().rev().take_while(|sample| sample.pins.e);
    let fix = "The LCD takes each byte as E falls: raise E for each one, and lower it again.";
    (tape.pulses <= 1 && held.count() >= HELD_CHANGES).then(|| {
        Cause::new("e-stuck-high", format!("E stays high while the data changes, so nothing is written. {fix}"))
    })
}
