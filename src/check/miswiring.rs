//! Faults in the wires: each is a change that, once undone, makes a senseless start-up valid.

use super::cause::Cause;
use super::sense::{Sense, with_free_lines, writes};
use super::tape::{Sample, Tape};
use crate::device::Bus;
use crate::model::Pins;

/// A way to put the wires right.
#[derive(Clone, Copy)]
enum Undo {
    Nothing,
    SwapRsAndE,
    GroundRw,
    /// For each data line from the lowest, the one that carries its value.
    Reorder([u8; 8]),
}

/// How a tape is read.
#[derive(Clone, Copy)]
pub struct Reading {
    pub bus: Bus,
    undo: Undo,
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
            Undo::Reorder(from) => sample.with_data(|db| from.iter().rfold(0, |byte, line| byte << 1 | db >> line & 1)),
        }
    }

    fn writes(self, tape: &Tape) -> Vec<(bool, u8)> {
        writes(tape.opening.iter().map(|&sample| self.apply(tape, sample)))
    }

    pub fn sense(self, tape: &Tape) -> Sense {
        Sense::of(self.bus, self.writes(tape))
    }
}

/// The widths that `tape` can be read with, the likelier first.
pub fn buses(tape: &Tape, given: Option<Bus>) -> Vec<Bus> {
    let starts = |bus: Bus| Reading::plain(bus).sense(tape).starts;
    match (given, tape.lines) {
        (Some(bus), _) => vec![bus],
        (None, 4) => vec![Bus::Four],
        // Four lines win if the lower ones carry nothing, or if only they make sense of the start-up.
        _ if tape.steady() & 0x0F == 0x0F && tape.pulses > 1 || starts(Bus::Four) && !starts(Bus::Eight) => {
            vec![Bus::Four, Bus::Eight]
        }
        _ => vec![Bus::Eight, Bus::Four],
    }
}

pub struct Miswiring {
    pub cause: Cause,
    /// `None` if what was meant cannot be had back.
    pub reading: Option<Reading>,
}

/// `ascending` says that the data lines are one vector declared as in `[0:7]`.
pub fn find(tape: &Tape, buses: &[Bus], ascending: bool) -> Option<Miswiring> {
    let as_it_is = Reading::plain(buses[0]).sense(tape);
    // Grounding R/W would also turn a sound driver's polls into writes.
    let undos = |bus: Bus| {
        [Undo::SwapRsAndE, Undo::GroundRw]
            .into_iter()
            .filter(|_| !as_it_is.starts)
            .chain(orders(bus.width()).into_iter().map(Undo::Reorder))
            .map(move |undo| Reading { bus, undo })
    };
    // Of equals the first is taken, which is the simplest.
    let best = buses
        .iter()
        .flat_map(|&bus| undos(bus))
        .map(|reading| (reading, reading.sense(tape)))
        .filter(|found| found.1.is_convincing());
    let best = best
        .min_by_key(|found| -found.1.score())
        .filter(|found| found.1.order >= as_it_is.order + if as_it_is.starts { 10 } else { 4 });
    let best = best.filter(|found| !as_it_is.starts || found.1.junk == 0 && found.1.switches_on());
    let stuck =
        buses.iter().filter_map(|&bus| stuck_line(tape, Reading::plain(bus), &as_it_is)).min_by_key(|found| -found.1);
    let lost = |cause: Cause| Miswiring { cause, reading: None };
    match best {
        Some((reading, sense)) if stuck.as_ref().is_none_or(|stuck| stuck.1 <= sense.score()) => {
            Some(Miswiring { cause: explain(reading, ascending), reading: Some(reading) })
        }
        _ => stuck.map(|found| found.0).or_else(|| stuck_enable(tape)).map(lost),
    }
}

/// Reversed; then with the halves changed over, or with two lines crossed; and for four lines every other order.
fn orders(width: usize) -> Vec<[u8; 8]> {
    let order = |from: &dyn Fn(usize) -> usize| {
        std::array::from_fn(|line| if line < width { from(line) as u8 } else { line as u8 })
    };
    let mut orders = vec![order(&|line| width - 1 - line), order(&|line| line ^ (width / 2))];
    for (a, b) in (0..width).flat_map(|a| (0..a).map(move |b| (a, b))) {
        orders.push(order(&|line| {
            if line == a {
                b
            } else if line == b {
                a
            } else {
                line
            }
        }));
    }
    let is_order = |digits: &usize| (0..4).fold(0, |seen, line| seen | 1 << (digits >> (2 * line) & 3)) == 0x0F;
    orders.extend(
        (0..256)
            .filter(|digits| width == 4 && is_order(digits) && *digits != 0xE4)
            .map(|digits| order(&|line| digits >> (2 * line) & 3)),
    );
    orders
}

fn explain(Reading { bus, undo }: Reading, ascending: bool) -> Cause {
    let (width, first) = (bus.width(), 8 - bus.width());
    let (id, message) = match undo {
        Undo::SwapRsAndE => {
            ("rs-e-swapped", "RS and E are swapped: the pulses come on RS. Change the two over.".to_owned())
        }
        Undo::Reorder(from) if (0..width).all(|line| usize::from(from[line]) == width - 1 - line) => {
            let fix = match ascending {
                true => format!(
                    "The vector's range ascends, which puts bit {} of each value on DB{first}; declare it from high to low.",
                    width - 1
                ),
                false => "Turn them round, in the pin assignments or the wiring.".to_owned(),
            };
            ("data-reversed", format!("The data lines are reversed: DB7 has DB{first}'s values, and so on. {fix}"))
        }
        Undo::Reorder(from) => {
            let moved = (0..width).filter(|&line| usize::from(from[line]) != line);
            let moved: Vec<String> = moved
                .map(|line| format!("DB{}'s values are on DB{}", first + line, first + usize::from(from[line])))
                .collect();
            (
                "data-reversed",
                format!(
                    "The data lines are out of order: {}. Correct the pin assignments or the wiring.",
                    moved.join(", ")
                ),
            )
        }
        _ => return Cause::rw_always_high(),
    };
    Cause::new(id, message)
}

/// A line that never moves, where the traffic makes far more sense if it did; and how much sense.
fn stuck_line(tape: &Tape, reading: Reading, as_it_is: &Sense) -> Option<(Cause, i32)> {
    let (writes, first) = (reading.writes(tape), 8 - reading.bus.width());
    let (steady, high) =
        (tape.steady() >> (tape.lines - reading.bus.width()), tape.ever[0] >> (tape.lines - reading.bus.width()));
    let freed = (0..reading.bus.width()).filter(|line| steady >> line & 1 == 1).map(|line| {
        (format!("DB{}", first + line), high >> line & 1 == 1, with_free_lines(reading.bus, &writes, 1 << line))
    });
    let instructions = writes.iter().take(if first == 0 { 6 } else { 12 }).map(|write| (false, write.1));
    let select =
        writes.iter().all(|write| write.0).then(|| ("RS".to_owned(), true, Sense::of(reading.bus, instructions)));
    // A few usual instructions can always be made into better ones.
    let is_suspect = as_it_is.junk > 0 || writes.iter().any(|write| write.0);
    let is_better = |sense: &Sense| is_suspect && sense.is_convincing() && sense.order >= (as_it_is.order + 4).max(12);
    let (line, high, sense) =
        freed.chain(select).filter(|found| is_better(&found.2)).min_by_key(|found| -found.2.score())?;
    let (level, hint) = if high {
        ("high", "a missing pin assignment or an open wire, which the pull-up holds high")
    } else {
        ("low", "a port bit that nothing drives, or a short")
    };
    Some((
        Cause::new(
            "line-stuck",
            format!("{line} is stuck {level}: it never moves, and the start-up needs it to. Look for {hint}."),
        ),
        sense.score(),
    ))
}

fn stuck_enable(tape: &Tape) -> Option<Cause> {
    let held = tape.opening.iter().rev().take_while(|sample| sample.pins.e).count();
    let fix = "The LCD takes each byte as E falls: raise E for each one, and lower it again.";
    (tape.pulses <= 1 && held > 2).then(|| {
        Cause::new("e-stuck-high", format!("E stays high while the data changes, so nothing is written. {fix}"))
    })
}
