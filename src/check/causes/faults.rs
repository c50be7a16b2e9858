//! The faults that could lie between a sound driver and the pins, each with the writes as they would be without it.

use super::cause::Cause;
use super::outcome::Outcome;
use super::reading::{Reading, Undo};
use super::rerun::Rerun;
use crate::check::CauseId;
use crate::check::habits::{LOW_HALF, Likeness, Write};
use crate::check::pins::{Order, WireFault};
use crate::device::Bus;
use crate::model::Tape;
use anyhow::Result;

/// How far RS and the data may be from their pulse.
const MOST_BYTES_OFF: usize = 4;
/// A wake-up has at most so many single nibbles.
const MOST_SINGLES: usize = 6;

pub struct Fault {
    pub cause: Cause,
    /// The fault as a clause, for when it is only mentioned.
    pub clause: String,
    pub bus: Bus,
    /// The first writes as they were meant. For a stuck line that is a guess.
    pub writes: Vec<Write>,
    /// How to have the whole recording back, where that can be done.
    pub undo: Option<Undo>,
}

impl Fault {
    fn new(cause: Cause, clause: impl Into<String>, bus: Bus, writes: Vec<Write>) -> Fault {
        Fault { cause, clause: clause.into(), bus, writes, undo: None }
    }

    /// What the model makes of `rerun` without this fault.
    pub fn undone(&self, rerun: &Rerun) -> Result<Outcome> {
        match self.undo {
            Some(undo) => Outcome::of(&Rerun { reading: Reading { bus: self.bus, undo }, ..*rerun }),
            None => Outcome::with_writes(rerun, self.bus, &self.writes),
        }
    }
}

/// Wires that are crossed or stuck. `ascending` says that the data lines are one vector declared as in `[0:7]`.
pub fn in_the_wires(tape: &Tape, bus: Bus, ascending: bool) -> Vec<Fault> {
    let (writes, mut faults) = (Reading::plain(bus).writes(tape), Vec::new());
    let exact = |(cause, clause): (Cause, String), undo: Undo| Fault {
        undo: Some(undo),
        ..Fault::new(cause, clause, bus, Reading { bus, undo }.writes(tape))
    };
    // Grounding R/W would also turn a sound driver's polls into writes.
    if !Likeness::of(bus, &writes).starts() {
        let message = "RS and E are swapped: the pulses come on RS. Change the two over.";
        let swapped = (Cause::new(CauseId::RsESwapped, message), "RS and E may be swapped".to_owned());
        faults.push(exact(swapped, Undo::SwapRsAndE));
        faults.push(exact((Cause::rw_always_high(), "R/W may be stuck high".to_owned()), Undo::GroundRw));
    }
    for fault in WireFault::all(bus, &writes) {
        let guessed = |(cause, clause): (Cause, String)| Fault::new(cause, clause, bus, fault.undone(bus, &writes));
        faults.push(match fault {
            WireFault::Misordered(order) => exact(misordered(bus, order, ascending), Undo::Reorder(order)),
            WireFault::StuckRs { high: true } if tape.is_rs_steady() => guessed(stuck("RS", true)),
            WireFault::StuckRs { high: false } if tape.is_rs_steady() => {
                guessed((Cause::rs_always_low(), stuck("RS", false).1))
            }
            WireFault::StuckLine { line, high } if tape.steady() >> (line + tape.lines - bus.width()) & 1 == 1 => {
                guessed(stuck(&format!("DB{}", line + 8 - bus.width()), high))
            }
            // It moves later on.
            _ => continue,
        });
    }
    faults
}

/// The right values at the wrong time or place.
pub fn in_the_sending(tape: &Tape, bus: Bus) -> Vec<Fault> {
    let writes = Reading::plain(bus).writes(tape);
    let mut faults = mistimed(bus, &writes);
    match bus {
        Bus::Four => faults.extend(low_nibble_first(&writes)),
        Bus::Eight => faults.push(low_half(&writes)),
    }
    faults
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
    (Cause::new(CauseId::DataReversed, format!("The data lines are {what}")), clause)
}

fn stuck(line: &str, high: bool) -> (Cause, String) {
    let (level, hint) = match high {
        true => ("high", "a missing pin assignment or an open wire, which the pull-up holds high"),
        false => ("low", "a port bit that nothing drives, or a short"),
    };
    let message =
        format!("{line} is stuck {level}: it never moves, and the bytes make sense only if it does. Look for {hint}.");
    (Cause::new(CauseId::LineStuck, message), format!("{line} never moves, so it may be stuck {level}"))
}

fn low_half(writes: &[Write]) -> Fault {
    let message = "The nibbles are on DB0 to DB3, but on four lines an LCD takes them from DB4 to DB7. Move them up, and drive \
        the lower four high: {nibble, 4'b1111} in Verilog, or nibble & \"1111\" in VHDL.";
    let nibbles = writes.iter().map(|&(rs, db)| (rs, db & LOW_HALF)).collect();
    Fault::new(Cause::new(CauseId::LowHalf, message), "the nibbles may be on DB0 to DB3", Bus::Four, nibbles)
}

/// One for each length that the wake-up may have, since its single nibbles have no order.
fn low_nibble_first(writes: &[Write]) -> impl Iterator<Item = Fault> {
    (0..=MOST_SINGLES.min(writes.len())).rev().map(|singles| {
        let mut writes = writes.to_vec();
        writes[singles..].chunks_exact_mut(2).for_each(<[Write]>::reverse);
        let message = "The low nibble of each byte comes first, but an LCD takes the high one first. Send bits 7 to 4, then 3 to 0.";
        Fault::new(Cause::new(CauseId::NibbleOrder, message), "the low nibble may come first", Bus::Four, writes)
    })
}

/// RS, the data or both reach the pins some pulses away from their own.
fn mistimed(bus: Bus, writes: &[Write]) -> Vec<Fault> {
    let mut faults = Vec::new();
    for lag in 1..=(MOST_BYTES_OFF * 8 / bus.width()) as isize {
        let pulses = if lag == 1 { "one pulse".to_owned() } else { format!("{lag} pulses") };
        for (rs_lag, data_lag, what) in [
            (0, lag, format!("The data comes {pulses} after its RS")),
            (-lag, 0, format!("RS comes {pulses} before its data")),
            (lag, 0, format!("RS comes {pulses} after its data")),
            (lag, lag, format!("RS and the data come {pulses} after their E")),
        ] {
            let fix = "Set RS and the data together before E rises, and change them only after it has fallen.";
            let message =
                format!("{what}, so the LCD takes other values than were meant. It takes them as E falls. {fix}");
            // Before the first pulse, RS was low.
            let meant = |at: usize| {
                let rs = at.checked_add_signed(rs_lag).map_or(Some(false), |at| Some(writes.get(at)?.0))?;
                Some((rs, writes.get(at.checked_add_signed(data_lag)?)?.1))
            };
            let clause = format!("it may be that {}", what.replace("The ", "the "));
            faults.push(Fault::new(
                Cause::new(CauseId::PinTiming, message),
                clause,
                bus,
                (0..).map_while(meant).collect(),
            ));
        }
    }
    faults
}
