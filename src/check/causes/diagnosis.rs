//! The causes, in the order in which they are sought. The search stops where the evidence ends.
//!
//! 1. Did the bench answer? If not, the rest is judged as if it had.
//! 2. Are these the bytes that were meant? A fault in the wires is a guess. It is named if the model's facts leave room for it.
//! 3. The driver: its waits, then what it sent. A mistake is named if the wires carry bytes, or else look like a driver's.

use super::backpack;
use super::cause::Cause;
use super::instructions::Mistakes;
use super::outcome::Outcome;
use super::rerun::{Rerun, look_alike};
use super::wires::Finding;
use super::{meant, waits, wires};
use crate::device::Bus;
use crate::model::Lcd;
use anyhow::Result;

/// The causes, the root first; and what is only worth a warning.
pub type Diagnosis = (Vec<Cause>, Vec<String>);

fn only(cause: Cause) -> Diagnosis {
    (vec![cause], Vec::new())
}

/// `found` is what there is against `rerun`, which can be read with `buses`. `ascending` says that the data lines are one
/// vector declared as in `[0:7]`.
pub fn of_pins(rerun: &Rerun, found: &Outcome, buses: &[Bus], ascending: bool) -> Result<Diagnosis> {
    // The wires are told by the start-up.
    let wires = if rerun.initialised { Finding::Nothing } else { wires::find(rerun, found, buses, ascending)? };
    match wires {
        Finding::Fault(cause, None) => Ok(only(cause)),
        Finding::Fault(cause, Some((reading, mended))) => {
            let (rest, warnings) = of_driver(&Rerun { reading, ..*rerun }, &mended)?;
            Ok(([vec![cause], rest].concat(), warnings))
        }
        Finding::Doubt(clause) => Ok(with_doubt(of_traffic(rerun, found)?, &clause)),
        Finding::Nothing => of_bytes(rerun, found, buses),
    }
}

fn with_doubt((mut causes, mut warnings): Diagnosis, clause: &str) -> Diagnosis {
    match causes.first_mut() {
        Some(first) => first.message += &format!(" If the driver is right, check the wires: {clause}."),
        None => warnings.insert(0, format!("if the text is not what was meant, check the wires: {clause}")),
    }
    (causes, warnings)
}

/// `heard` is the module behind the backpack, and `found` is what there would be had every byte been acknowledged.
pub fn of_backpack(rerun: &Rerun, found: &Outcome, heard: &Lcd, bus: &backpack::Found) -> Result<Diagnosis> {
    let unanswered = bus.unanswered.clone().filter(|_| bus.is_absent || !look_alike(heard, &found.real));
    // A driver may rightly give up when nothing answers, and then what it has not sent is no second mistake.
    let gave_up = bus.is_absent && !found.patient.ports().any(|port| port.symptoms.any_data);
    let (rest, warnings) = match &bus.fatal {
        Some(cause) => only(cause.clone()),
        None if gave_up => Diagnosis::default(),
        None => {
            let (mut causes, warnings) = of_bytes(rerun, found, &[Bus::Four])?;
            // In garbled port bytes, the backlight's bit means no more than the rest.
            if causes.iter().all(|cause| cause.id != "garbled") {
                causes.extend(bus.dark.clone());
            }
            (causes, warnings)
        }
    };
    Ok((unanswered.into_iter().chain(rest).collect(), warnings))
}

fn of_bytes(rerun: &Rerun, found: &Outcome, buses: &[Bus]) -> Result<Diagnosis> {
    match if rerun.initialised { Finding::Nothing } else { meant::find(rerun, found, buses)? } {
        Finding::Fault(cause, _) => Ok(only(cause)),
        Finding::Doubt(clause) => Ok(with_doubt(of_traffic(rerun, found)?, &clause)),
        Finding::Nothing if found.is_a_driver_s() && !found.is_like_a_driver_s() => {
            Ok(with_doubt(of_driver(rerun, found)?, "some of the bytes are ones that few drivers send"))
        }
        Finding::Nothing => of_traffic(rerun, found),
    }
}

/// For bytes that are taken as they are.
fn of_traffic(rerun: &Rerun, found: &Outcome) -> Result<Diagnosis> {
    if found.is_a_driver_s() { of_driver(rerun, found) } else { Ok(only(meant::garbled(rerun))) }
}

fn of_driver(rerun: &Rerun, found: &Outcome) -> Result<Diagnosis> {
    let Mistakes { causes: mistakes, scrambled, warnings } = &found.mistakes;
    let mut causes = waits::too_short(rerun, &found.real, &found.patient, *scrambled)?;
    // With shortened delays, any text is cleared too soon.
    let is_hurried = causes.iter().any(|cause| cause.id == "bench-too-fast");
    causes.extend(mistakes.iter().filter(|cause| !(is_hurried && cause.id == "flicker")).cloned());
    Ok((causes, warnings.clone()))
}
