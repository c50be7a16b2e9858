//! Are these the bytes that were meant? Three faults put the right values at the wrong time or place, and each is named only
//! if undoing it makes sense of the traffic. If nothing does, all that can be said is that the bytes are garbled.

use super::cause::Cause;
use super::outcome::Outcome;
use super::reading::Reading;
use super::rerun::Rerun;
use super::wires::Finding;
use crate::check::habits::{LOW_HALF, Likeness, Write, best};
use crate::device::Bus;
use anyhow::Result;

/// How far RS and the data may be from their pulse.
const MOST_BYTES_OFF: usize = 4;
/// A wake-up has at most so many single nibbles.
const MOST_SINGLES: usize = 6;
/// The likeliest suspects, which are played into the model.
const MOST_PLAYED: usize = 3;
/// The bytes that are set beside a usual start-up.
const SHOWN_BYTES: usize = 7;

/// A fault, and the writes as they would be without it.
struct Suspect {
    cause: Cause,
    /// The fault as a clause, for when it is only mentioned.
    clause: String,
    bus: Bus,
    writes: Vec<Write>,
}

/// `found` is what there is against `rerun` as it is. `buses` are the widths that it can be read with.
pub fn find(rerun: &Rerun, found: &Outcome, buses: &[Bus]) -> Result<Finding> {
    if !found.leaves_room_for_a_fault() && found.mistakes.causes.is_empty() {
        return Ok(Finding::Nothing);
    }
    let mut suspects = Vec::from_iter(low_half(rerun));
    for &bus in buses {
        let writes = Reading::plain(bus).writes(rerun.tape);
        suspects.extend(mistimed(bus, &writes));
        suspects.extend(low_nibble_first(&writes).filter(|_| bus == Bus::Four));
    }
    let mut doubt = None;
    let oddness = |Suspect { bus, writes, .. }: &Suspect| Likeness::of(*bus, writes).oddness(&[]);
    for Suspect { cause, clause, bus, writes } in best(suspects, MOST_PLAYED, |suspect| -oddness(suspect)) {
        let undone = Outcome::with_writes(rerun, bus, &writes)?;
        let makes_sense = undone.has_text() && !undone.mistakes.scrambled && undone.bears_out_a_guess();
        if makes_sense && found.is_dearer_than(&undone) && !found.overrules(&undone) {
            return Ok(Finding::Fault(cause, None));
        }
        if makes_sense && found.is_worse_than(&undone) {
            doubt.get_or_insert(clause);
        }
    }
    Ok(doubt.map_or(Finding::Nothing, Finding::Doubt))
}

fn low_half(rerun: &Rerun) -> Option<Suspect> {
    let eight = (rerun.tape.lines == 8).then(|| Reading::plain(Bus::Eight).writes(rerun.tape))?;
    let message = "The nibbles are on DB0 to DB3, but on four lines an LCD takes them from DB4 to DB7. Move them up, and drive \
        the lower four high: {nibble, 4'b1111} in Verilog, or nibble & \"1111\" in VHDL.";
    let writes = eight.iter().map(|&(rs, db)| (rs, db & LOW_HALF)).collect();
    Some(Suspect {
        cause: Cause::new("low-half", message),
        clause: "the nibbles may be on DB0 to DB3".to_owned(),
        bus: Bus::Four,
        writes,
    })
}

/// One suspect for each length that the wake-up may have, since its single nibbles have no order.
fn low_nibble_first(writes: &[Write]) -> impl Iterator<Item = Suspect> {
    (0..=MOST_SINGLES.min(writes.len())).rev().map(|singles| {
        let mut writes = writes.to_vec();
        writes[singles..].chunks_exact_mut(2).for_each(<[Write]>::reverse);
        let message = "The low nibble of each byte comes first, but an LCD takes the high one first. Send bits 7 to 4, then 3 to 0.";
        Suspect { cause: Cause::new("nibble-order", message), clause: "the low nibble may come first".to_owned(), bus: Bus::Four, writes }
    })
}

/// RS, the data or both reach the pins some pulses away from their own.
fn mistimed(bus: Bus, writes: &[Write]) -> Vec<Suspect> {
    let mut suspects = Vec::new();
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
            suspects.push(Suspect {
                cause: Cause::new("pin-timing", message),
                clause: format!("it may be that {}", what.replace("The ", "the ")),
                bus,
                writes: (0..).map_while(meant).collect(),
            });
        }
    }
    suspects
}

/// For traffic that nothing explains.
pub fn garbled(rerun: &Rerun) -> Cause {
    let bus = rerun.reading.bus;
    let digits = bus.width() / 4;
    let spelt = |&(rs, db): &Write| format!("{db:0digits$X}{}", if rs { "*" } else { "" });
    let first = Vec::from_iter(rerun.reading.writes(rerun.tape).iter().take(SHOWN_BYTES * 8 / bus.width()).map(spelt));
    let marks = if first.iter().any(|write| write.ends_with('*')) { " (* is with RS high)" } else { "" };
    let usual = if bus == Bus::Four { "3 3 3 2 2 8 0 8 0 1 0 6 0 C" } else { "30 30 30 38 08 01 06 0C" };
    Cause::new(
        "garbled",
        format!(
            "The bytes at the pins are not a driver's, and we cannot say why. In hex they begin {}{marks}, where a usual \
             start-up is {usual}, with RS low until the text. Compare them with what the driver means to send, and look at \
             what lies between: the bits' order and polarity, slices, registers on the way, the pin assignments, and whether \
             these are the LCD's pins.",
            first.join(" ")
        ),
    )
}
