//! Are the bytes at the pins the ones that the driver meant? There are three kinds of answer: yes, no because of some
//! fault, or we cannot say. Facts rule some out, the rest are given a cost on one scale, and the cheapest is named.
//!
//! A cost is the points that must be taken on trust: each mistake, each fault, and each byte that few drivers send.

use super::cause::Cause;
use super::faults::Fault;
use super::outcome::{EACH_CAUSE, Outcome};
use super::rerun::Rerun;
use crate::check::CauseId;
use crate::check::habits::{Likeness, Points, Write, best};
use crate::device::Bus;
use crate::model::Tape;
use anyhow::Result;

/// What a fault on the way to the pins costs: a little more than a mistake in the driver does.
const FAULT: Points = EACH_CAUSE + 0.5;
/// What it costs to give up: as much as three mistakes.
const GARBLED: Points = 3.0 * EACH_CAUSE;

/// The likeliest faults, which are played into the model.
const MOST_PLAYED: usize = 6;
/// E that stays high over this many changes of the other pins is stuck.
const HELD_CHANGES: usize = 3;
/// The bytes that are set beside a usual start-up.
const SHOWN_BYTES: usize = 7;

pub enum Explanation {
    /// The wires are right, and any mistake is the driver's.
    AsSent,
    /// With what the model makes of the traffic once that is undone.
    Fault(Box<(Fault, Outcome)>),
    /// E is stuck, or we cannot say what is wrong.
    NoBytes(Cause),
}

/// The best explanation of `rerun`, against which the model has `found`; and a fault that is worth a mention beside it.
pub fn explain(rerun: &Rerun, found: &Outcome, mut faults: Vec<Fault>) -> Result<(Explanation, Option<String>)> {
    let no_bytes = |cause: Cause| (GARBLED + found.cost_of_waits(), Explanation::NoBytes(cause));
    let as_sent = (found.cost(), Explanation::AsSent);
    // Of two that cost the same, the first is taken.
    let (own_cost, mut options) = match stuck_enable(rerun.tape) {
        Some(cause) => (GARBLED, vec![no_bytes(cause)]),
        None if found.carries_bytes() => (found.cost(), vec![as_sent]),
        None => (found.cost(), vec![no_bytes(garbled(rerun)), as_sent]),
    };

    let (mut mentions, is_faultless) = (Vec::new(), found.is_faultless());
    // With less than one mistake to explain, no fault could win or cure anything. And right text is doubted only on
    // evidence of another kind: a line that never moves.
    faults.retain(|fault| own_cost >= EACH_CAUSE && (fault.cause.id == CauseId::LineStuck || !is_faultless));
    for fault in likeliest(faults) {
        let undone = fault.undone(rerun)?;
        if !undone.bears_out_a_guess() || !undone.has_text() && fault.undo.is_none() {
            continue;
        }
        let cost = undone.cost() + FAULT;
        if cost < own_cost || undone.cures_part_of(found) {
            mentions.push((cost, fault.clause.clone()));
        }
        if !found.is_one_slip_at_most() {
            options.push((cost, Explanation::Fault(Box::new((fault, undone)))));
        }
    }
    Ok((cheapest(options).expect("there is always an explanation with no fault"), cheapest(mentions)))
}

fn cheapest<T>(options: Vec<(Points, T)>) -> Option<T> {
    best(options, 1, |option| -option.0).pop().map(|option| option.1)
}

/// The faults that leave a start-up when they are undone, and the fewest odd bytes.
fn likeliest(faults: Vec<Fault>) -> impl Iterator<Item = Fault> {
    let heard = faults.into_iter().map(|fault| (Likeness::of(fault.bus, &fault.writes), fault));
    let starting = heard.filter(|(likeness, _)| likeness.starts());
    best(starting, MOST_PLAYED, |(likeness, _)| -likeness.oddness(&[])).into_iter().map(|(_, fault)| fault)
}

fn stuck_enable(tape: &Tape) -> Option<Cause> {
    let held = tape.opening.iter().rev().take_while(|sample| sample.pins.e);
    let fix = "The LCD takes each byte as E falls: raise E for each one, and lower it again.";
    (tape.pulses <= 1 && held.count() >= HELD_CHANGES).then(|| {
        Cause::new(CauseId::EStuckHigh, format!("E stays high while the data changes, so nothing is written. {fix}"))
    })
}

/// For traffic that nothing explains.
fn garbled(rerun: &Rerun) -> Cause {
    let bus = rerun.reading.bus;
    let digits = bus.width() / 4;
    let spelt = |&(rs, db): &Write| format!("{db:0digits$X}{}", if rs { "*" } else { "" });
    let first = Vec::from_iter(rerun.reading.writes(rerun.tape).iter().take(SHOWN_BYTES * 8 / bus.width()).map(spelt));
    let marks = if first.iter().any(|write| write.ends_with('*')) { " (* is with RS high)" } else { "" };
    let usual = if bus == Bus::Four { "3 3 3 2 2 8 0 8 0 1 0 6 0 C" } else { "30 30 30 38 08 01 06 0C" };
    Cause::new(
        CauseId::Garbled,
        format!(
            "The bytes at the pins are not a driver's, and we cannot say why. In hex they begin {}{marks}, where a usual \
             start-up is {usual}, with RS low until the text. Compare them with what the driver means to send, and look at \
             what lies between: the bits' order and polarity, slices, registers on the way, the pin assignments, and whether \
             these are the LCD's pins.",
            first.join(" ")
        ),
    )
}
