//! Faults in the wires: each is a change that, once undone, makes a senseless start-up valid.

use super::cause::Cause;
use crate::check::pins::{Likeness, WireFault, Write, best, reorder, writes};
use crate::device::Bus;
use crate::model::{Pins, Sample, Tape};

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
            Undo::Reorder(from) => sample.with_data(|db| reorder(db, from)),
        }
    }

    /// The first writes on either E. A pulse whose rise was not recorded is left out.
    fn writes(self, tape: &Tape) -> Vec<Write> {
        let pins =
            Vec::from_iter(tape.opening.iter().map(|&sample| self.apply(tape, sample).pins).skip_while(|pins| pins.e));
        writes(&pins).take(128).collect()
    }

    fn likeness(self, tape: &Tape) -> Likeness {
        Likeness::of(self.bus, &self.writes(tape))
    }
}

/// The widths that `tape` can be read with, the likelier first.
pub fn buses(tape: &Tape, given: Option<Bus>) -> Vec<Bus> {
    let [four, eight] =
        [Bus::Four, Bus::Eight].map(|bus| Reading::plain(if tape.lines == 4 { Bus::Four } else { bus }).likeness(tape));
    match (given, tape.lines) {
        (Some(bus), _) => vec![bus],
        (None, 4) => vec![Bus::Four],
        // Four lines win if the lower ones carry nothing, or if they make more sense.
        // Wake-ups alone are 0x30 on eight lines too.
        _ if tape.steady() & 0x0F == 0x0F && tape.pulses > 1 && tape.ever[0] != 0x30
            || four.starts() && four.total > eight.total =>
        {
            vec![Bus::Four, Bus::Eight]
        }
        _ => vec![Bus::Eight, Bus::Four],
    }
}

pub struct Miswiring {
    pub cause: Cause,
    /// `None` if the values cannot be had back.
    pub reading: Option<Reading>,
}

/// `ascending` says that the data lines are one vector declared as in `[0:7]`.
pub fn find(tape: &Tape, buses: &[Bus], ascending: bool) -> Option<Miswiring> {
    let as_it_is = Reading::plain(buses[0]).likeness(tape);
    let mut found = Vec::new();
    for &bus in buses {
        let undone = |cause: Cause, undo: Undo| Miswiring { cause, reading: Some(Reading { bus, undo }) };
        let swapped = Cause::new("rs-e-swapped", "RS and E are swapped: the pulses come on RS. Change the two over.");
        // Grounding R/W would also turn a sound driver's polls into writes.
        let controls = [(swapped, Undo::SwapRsAndE), (Cause::rw_always_high(), Undo::GroundRw)]
            .into_iter()
            .filter(|_| !as_it_is.starts());
        found.extend(controls.map(|(cause, undo)| (undone(cause, undo), Reading { bus, undo }.likeness(tape))));
        for (fault, likeness) in WireFault::all(bus, &Reading::plain(bus).writes(tape)) {
            let shift = tape.lines - bus.width();
            let miswiring = match fault {
                WireFault::Order(from) => undone(misordered(bus, from, ascending), Undo::Reorder(from)),
                // The model tells of an RS that stays low; and a line may move later on.
                WireFault::Stuck(None, false) => continue,
                WireFault::Stuck(Some(line), _) if tape.steady() >> (line + shift) & 1 == 0 => continue,
                WireFault::Stuck(line, high) => {
                    Miswiring { cause: stuck(line.map(|line| line + 8 - bus.width()), high), reading: None }
                }
            };
            found.push((miswiring, likeness));
        }
    }
    // Text alone proves nothing, and a few usual instructions can always be made into better ones.
    let order = |likeness: &Likeness| likeness.instructions - likeness.junk;
    let is_suspect = as_it_is.junk > 0.0 || as_it_is.text > 0.0 || !as_it_is.starts();
    let (likeliest, likeness) =
        best(found.into_iter().filter(|one| one.1.starts()), 1, |one| one.1.total).pop().unzip();
    let needed =
        if as_it_is.starts() && likeliest.as_ref().is_some_and(|one| one.reading.is_some()) { 8.0 } else { 4.0 };
    let is_better = likeness
        .is_some_and(|likeness| order(&likeness) >= order(&as_it_is) + needed && likeness.total > as_it_is.total);
    likeliest
        .filter(|_| is_suspect && is_better)
        .or_else(|| stuck_enable(tape).map(|cause| Miswiring { cause, reading: None }))
}

fn misordered(bus: Bus, from: [u8; 8], ascending: bool) -> Cause {
    let (width, first) = (bus.width(), 8 - bus.width());
    let moved = (0..width).filter(|&line| usize::from(from[line]) != line);
    let moved = Vec::from_iter(
        moved.map(|line| format!("DB{}'s values are on DB{}", first + line, first + usize::from(from[line]))),
    );
    let reversed = format!("reversed: DB7 has DB{first}'s values, and so on.");
    let what = match ((0..width).all(|line| usize::from(from[line]) == width - 1 - line), ascending) {
        (true, true) => format!(
            "{reversed} The vector's range ascends, which puts bit {} of each value on DB{first}; declare it from high to low.",
            width - 1
        ),
        (true, false) => format!("{reversed} Turn them round, in the pin assignments or the wiring."),
        (false, _) => format!("out of order: {}. Correct the pin assignments or the wiring.", moved.join(", ")),
    };
    Cause::new("data-reversed", format!("The data lines are {what}"))
}

fn stuck(line: Option<usize>, high: bool) -> Cause {
    let (level, hint) = match high {
        true => ("high", "a missing pin assignment or an open wire, which the pull-up holds high"),
        false => ("low", "a port bit that nothing drives, or a short"),
    };
    let line = line.map_or("RS".to_owned(), |line| format!("DB{line}"));
    Cause::new(
        "line-stuck",
        format!("{line} is stuck {level}: it never moves, and the start-up needs it to. Look for {hint}."),
    )
}

fn stuck_enable(tape: &Tape) -> Option<Cause> {
    let held = tape.opening.iter().rev().take_while(|sample| sample.pins.e).count();
    let fix = "The LCD takes each byte as E falls: raise E for each one, and lower it again.";
    (tape.pulses <= 1 && held > 2).then(|| {
        Cause::new("e-stuck-high", format!("E stays high while the data changes, so nothing is written. {fix}"))
    })
}
